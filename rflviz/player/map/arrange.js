/** Where marks and labels go, so that none hides another. Everything here is in pixels. */
import { short } from "../dom.js";
import { textWidth } from "../theme.js";
import { LEGEND_HEIGHT, toScreen } from "./camera.js";
import { facilityExtent, markSizes } from "./marks.js";
import { project, rim } from "./projection.js";

const MOST_TO_FAN = 400;
const MOST_LINES = 2000; // more are solid ink, and slow
const MOST_LABELS = 80;
const MOST_COUNTS = 12; // on a map too full to fan
const MOST_NAMED = 16;
const MOST_CLIENTS_NAMED = 10;
const STILL = { x: 0, y: 0 };

/** The rectangles taken so far, in a coarse grid. */
class Room {
  #cells = new Map();

  *#cellsUnder({ x, y, across, up }) {
    for (let column = (x - across) >> 5; column <= (x + across) >> 5; column++) {
      for (let row = (y - up) >> 5; row <= (y + up) >> 5; row++) yield column * 65536 + row;
    }
  }

  take(box) {
    for (const key of this.#cellsUnder(box)) {
      if (!this.#cells.has(key)) this.#cells.set(key, []);
      this.#cells.get(key).push(box);
    }
  }

  blocker(box) {
    for (const key of this.#cellsUnder(box)) {
      const found = this.#cells.get(key)?.find((other) => overlap(box, other));
      if (found) return found;
    }
    return null;
  }
}

function overlap(a, b) {
  const [dx, dy] = [Math.abs(a.x - b.x), Math.abs(a.y - b.y)];
  if (a.round && b.round) return Math.hypot(dx, dy) < a.up + b.up;
  return dx < a.across + b.across && dy < a.up + b.up;
}

/** The nearest free place for a mark, looking first away from whatever is in its way. */
function nudge(room, box) {
  const blocker = room.blocker(box);
  if (!blocker) return box;
  const away = Math.atan2(box.y - blocker.y, box.x - blocker.x);
  for (let ring = 1; ring <= 30; ring++) {
    const tries = Math.min(36, 6 * ring);
    for (let turn = 0; turn < tries; turn++) {
      const angle = away + ((turn % 2 ? 1 : -1) * Math.ceil(turn / 2) * 2 * Math.PI) / tries;
      const reach = ring * box.up * 0.7;
      const moved = {
        ...box,
        x: box.x + reach * Math.cos(angle),
        y: box.y + reach * Math.sin(angle),
      };
      if (!room.blocker(moved)) return moved;
    }
  }
  return box;
}

/** Clients whose true spots are too near to tell apart, or are the same when `reach` is 0. */
function crowds(scene, spots, reach) {
  const found = new Map();
  scene.clients.forEach((client, j) => {
    const near = (first) =>
      Math.hypot(spots[first].x - spots[j].x, spots[first].y - spots[j].y) < reach;
    const key = reach ? ([...found.keys()].find(near) ?? j) : `${client.x} ${client.y}`;
    if (!found.has(key)) found.set(key, []);
    found.get(key).push(j);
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

function facilityLabels(scene, layers, showCosts) {
  const few = scene.facilities.length <= MOST_NAMED;
  const labels = scene.facilities.map((facility, index) => {
    const tag =
      layers.facility_tags?.[index] ??
      (showCosts && few ? `cost ${short(facility.cost, 4)} ${scene.currency}`.trim() : "");
    const name = brief(facility.id);
    const rank = 2 * Boolean(layers.facility_tags?.[index]) + Boolean(layers.supply?.[index]);
    const text = tag ? `${name}\n${tag}` : name;
    return { kind: "facilities", index, text, brief: name, tone: rank ? "ink" : "soft", rank };
  });
  return labels.filter(({ rank }) => few || rank).sort((a, b) => b.rank - a.rank);
}

/** Name all the clients of a small map, and the few callers of a large one. */
function clientLabels(scene, layers, counted) {
  const callers = scene.clients.flatMap((_, j) => (layers.clients?.[j] === "a" ? [j] : []));
  const named = scene.clients.length <= MOST_CLIENTS_NAMED ? [...scene.clients.keys()] : callers;
  if (named.length > MOST_CLIENTS_NAMED) return [];
  return named
    .filter((index) => !layers.client_tags?.[index] && !counted.has(index))
    .map((index) => ({
      kind: "clients",
      index,
      text: brief(scene.clients[index].id),
      tone: "soft",
    }));
}

/** Take the first free place among `spots` that lies wholly on the map. */
function settle(room, size, extent, spots) {
  const floor = size.height - LEGEND_HEIGHT * size.unit;
  for (const spot of spots) {
    const box = { ...spot, ...extent };
    const inside =
      box.x > box.across &&
      box.x < size.width - box.across &&
      box.y > box.up &&
      box.y < floor - box.up;
    if (inside && !room.blocker(box)) {
      room.take(box);
      return spot;
    }
  }
  return null;
}

function* around(anchor, extent, unit) {
  for (const gap of [2, 9, 17, 26, 36, 48]) {
    const across = anchor.across + extent.across + gap * unit;
    const up = anchor.up + extent.up + gap * unit;
    const ways = [
      [0, 1],
      [0, -1],
      [1, 0],
      [-1, 0],
      [0.8, 1],
      [-0.8, 1],
      [0.8, -1],
      [-0.8, -1],
    ];
    for (const [dx, dy] of ways)
      yield { x: anchor.x + dx * across, y: anchor.y + dy * up, far: gap > 9 };
  }
}

/** Places on a rim, working outward from its top. Each carries its index on the rim. */
const alongRim = (points) =>
  points.map((_, turn) => {
    const index = turn % 2 ? (turn + 1) / 2 : (points.length - turn / 2) % points.length;
    return { ...points[index], index };
  });

/**
 * Lay out one step.
 * @returns offsets of the marks from their true spots, the labels, each ball's label place, and
 * the stride: one client in so many has its lines drawn.
 */
export function arrange({ scene, layers, view, size, showCosts }) {
  const room = new Room();
  const sizes = markSizes(scene, size.unit);
  const screen = (point) => toScreen(view, size, point);
  const fanning = scene.clients.length <= MOST_TO_FAN;
  const put = (kind, extentOf, fan) => {
    const spots = scene[kind].map((place) => screen(project(scene, place)));
    const boxes = spots.map((spot, index) => {
      const wanted = { ...spot, ...extentOf(index) };
      const near = Math.abs(spot.x) < 3 * size.width && Math.abs(spot.y) < 3 * size.height;
      const box = fan && near ? nudge(room, wanted) : wanted;
      if (near && (fan || (layers.supply?.[index] && kind === "facilities"))) room.take(box);
      return box;
    });
    const offsets = boxes.map((box, at) =>
      fan ? { x: box.x - spots[at].x, y: box.y - spots[at].y } : STILL,
    );
    return { spots, boxes, offsets };
  };
  const padded = ({ across, up }) => ({ across: across + 1, up: up + 1 });
  const dot = { across: sizes.client * 1.15, up: sizes.client * 1.15, round: true };
  const marks = {
    facilities: put(
      "facilities",
      (i) => padded(facilityExtent(layers.supply?.[i], sizes)),
      scene.facilities.length <= 60,
    ),
    clients: put("clients", () => dot, fanning),
  };

  const type = 14 * size.unit;
  const extentOf = (text) => {
    const lines = text.split("\n");
    return {
      across: Math.max(...lines.map((line) => textWidth(line, type))) / 2 + 2,
      up: type * 0.58 * lines.length,
    };
  };
  const corner = (across, y, up) => ({
    x: size.width - across * size.unit,
    y,
    across: across * size.unit,
    up: up * size.unit,
  });
  room.take(corner(24, 56 * size.unit, 56)); // the zoom buttons
  room.take(corner(85, size.height - (LEGEND_HEIGHT + 10) * size.unit, 10)); // the scale bar
  const counts = fanning
    ? countLabels(scene, marks.clients.spots, sizes.client * 3.6)
    : countLabels(scene, marks.clients.spots, 0).slice(0, MOST_COUNTS);
  const wanted = [
    ...Object.entries(layers.client_tags ?? {}).map(([index, text]) => ({
      kind: "clients",
      index,
      text,
      tone: "ball",
    })),
    ...facilityLabels(scene, layers, showCosts),
    ...counts,
    ...clientLabels(scene, layers, new Set(counts.flatMap(({ members }) => members))),
  ];
  const labels = wanted.slice(0, MOST_LABELS).flatMap((item) => {
    const anchor = marks[item.kind].boxes[item.index];
    for (const text of [item.text, item.brief].filter(Boolean)) {
      const spot = settle(room, size, extentOf(text), around(anchor, extentOf(text), size.unit));
      if (spot)
        return [
          { ...item, ...spot, ...extentOf(text), text, x: spot.x - anchor.x, y: spot.y - anchor.y },
        ];
    }
    return [];
  });
  const rimLabels = (layers.balls ?? []).map(({ label, centre, radius }) => {
    if (!label) return null;
    const points = rim(scene, scene.clients[centre], radius).map(screen);
    return settle(room, size, extentOf(label), alongRim(points))?.index ?? null;
  });
  const fanned = marks.clients.offsets.some(({ x, y }) => Math.hypot(x, y) > 2 * sizes.client);
  const offsets = { facilities: marks.facilities.offsets, clients: marks.clients.offsets };
  const stride = Math.ceil((layers.links?.length || 1) / 3 / MOST_LINES);
  return { sizes, type, offsets, labels, rimLabels, fanned, stride };
}
