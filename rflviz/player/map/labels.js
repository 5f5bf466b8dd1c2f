/** Which labels a step asks for. Where they go is for arrange.js. */
import { short } from "../dom.js";
import { append } from "../groups.js";

const MOST_LABELS = 80;
const MOST_COUNTS = 12; // on a map too full to spread its crowds
const MOST_NAMED = 16;
const MOST_NAMED_WHEN_BUSY = 6;
const MOST_CLIENTS_NAMED = 10;

/** The id c1 is shown as "client 1", as in the captions, so that it is not taken for the class C1. */
export const nameOf = (kind, id) =>
  kind === "clients" ? id.replace(/^c(\d+)$/i, "client $1") : id;

/** A tag that starts with a sign says what to add or to take away. */
export const toneOfTag = (tag) => ({ "+": "good", "−": "bad" })[tag?.[0]];

/** Clients whose true spots are too near to tell apart, or are the same when `reach` is 0. */
function crowds(scene, spots, reach) {
  const found = new Map();
  scene.clients.forEach((client, j) => {
    const near = (first) =>
      Math.hypot(spots[first].x - spots[j].x, spots[first].y - spots[j].y) < reach;
    const key = reach ? ([...found.keys()].find(near) ?? j) : `${client.x} ${client.y}`;
    append(found, key, j);
  });
  return [...found.values()].filter((members) => members.length > 1);
}

function countLabels(scene, spots, reach) {
  const same = (a, b) =>
    scene.clients[a].x === scene.clients[b].x && scene.clients[a].y === scene.clients[b].y;
  const worthIt = (members) =>
    members.length >= 8 || members.some((a) => members.some((b) => a < b && same(a, b)));
  return crowds(scene, spots, reach)
    .filter(worthIt)
    .sort((a, b) => b.length - a.length)
    .map((members) => ({
      kind: "clients",
      index: members[0],
      members,
      text: `×${members.length}`,
      tone: "soft",
    }));
}

function brief(name) {
  const letters = [...name.replace(/\s+/g, " ")];
  return letters.length > 22 ? `${letters.slice(0, 21).join("")}…` : letters.join("");
}

/** Where there is no room for a name and a tag, the tag stays. */
function facilityLabels({ scene, layers, showCosts, needsCosts, halved }) {
  const few = scene.facilities.length <= MOST_NAMED;
  const labels = scene.facilities.map((facility, index) => {
    const own = layers.facility_tags?.[index];
    const price = `cost ${short(facility.cost, 4)} ${scene.currency}`.trim();
    const tag = own ?? (needsCosts || (showCosts && few) ? price : "");
    const name = brief(facility.id);
    const rank = (own || needsCosts ? 2 : 0) + (layers.supply?.[index] ? 1 : 0);
    const text = needsCosts && !few ? tag : [name, tag].filter(Boolean).join("\n");
    const spare = own ?? (needsCosts ? short(facility.cost, 4) : name);
    const tone = rank > (halved ? 1 : 0) ? "ink" : "soft";
    return { kind: "facilities", index, text, brief: spare, tone, rank };
  });
  // Beside balls, or in half the room, the names of many empty sites only get in the way.
  const busy = (halved || layers.balls) && scene.facilities.length > MOST_NAMED_WHEN_BUSY;
  return labels.filter(({ rank }) => (few && !busy) || rank).sort((a, b) => b.rank - a.rank);
}

/** Name all the clients of a small map, and the few callers of a large one. */
function clientLabels({ scene, layers, halved }, counted) {
  const callers = scene.clients.flatMap((_, j) => (layers.clients?.[j] === "a" ? [j] : []));
  // A step that follows one client, or has half the room, is clearer without the others' names.
  const spare = layers.client_tags || halved ? [] : callers;
  const named = scene.clients.length <= MOST_CLIENTS_NAMED ? [...scene.clients.keys()] : spare;
  if (named.length > MOST_CLIENTS_NAMED) return [];
  return named
    .filter((index) => !layers.client_tags?.[index] && !counted.has(index))
    .map((index) => ({
      kind: "clients",
      index,
      text: brief(nameOf("clients", scene.clients[index].id)),
      tone: "soft",
    }));
}

/** The most important first. Clients at `spots` within `reach` of each other count as a crowd. */
export function wantedLabels(frame, spots, reach) {
  const { scene, layers } = frame;
  // Beside a ball, the size of a loose crowd would be taken for the ball's own count.
  const near = frame.halved || layers.balls ? 0 : reach;
  const counts = countLabels(scene, spots, near).slice(0, reach ? Infinity : MOST_COUNTS);
  const tags = Object.entries(layers.client_tags ?? {});
  return [
    ...tags.map(([index, text]) => ({ kind: "clients", index, text, tone: "ball" })),
    ...facilityLabels(frame),
    ...counts,
    ...clientLabels(frame, new Set(counts.flatMap(({ members }) => members))),
  ].slice(0, MOST_LABELS);
}

/** What to say, once, of the balls whose rims are not named: they are past the edge, say. */
export function ballNotes(unnamed, all) {
  const those = (wanted) => unnamed.filter(({ state }) => state === wanted);
  const names = (balls) =>
    balls
      .toSorted((a, b) => a.radius - b.radius)
      .map(({ label }) => label)
      .filter(Boolean)
      .join(", ");
  const past = those("past");
  const ringed = names(those("shapeless").filter(({ quiet }) => !quiet));
  const crowded = names(those("crowded"));
  const innermost = crowded === names(all).split(", ")[0];
  const which = past.length === 1 ? "One ball is" : `${past.length} balls are`;
  return [
    past.length && `${which} larger than the view${names(past) && `: ${names(past)}`}`,
    names(those("speck")) && `Too small to draw: ${names(those("speck"))}`,
    crowded && (innermost ? `Inner rim: ${crowded}` : `From the inside: ${names(all)}`),
    ringed && `${ringed} ball: the ringed points`,
  ].filter(Boolean);
}
