/** The map as it will be once Python has caught up, so that an edit is drawn at once. */
import { withRoad } from "../roads/tool.js";

const PREFIX = { facilities: "F", clients: "c" };
const ONLY_ASKS = new Set([
  "download",
  "stop",
  "longer",
  "choose",
  "lasso",
  "stock",
  "pick",
  "pin",
  "game",
]);

export const changesMap = ({ op }) => !ONLY_ASKS.has(op);

export function freeId(scene, kind) {
  const taken = new Set(scene[kind].map(({ id }) => id));
  let number = taken.size + 1;
  while (taken.has(PREFIX[kind] + number)) number++;
  return PREFIX[kind] + number;
}

export function withEdit(scene, edit) {
  const { op, kind = "facilities", id, x, y, cost } = edit;
  const change = (fields) =>
    scene[kind].map((place) => (place.id === id ? { ...place, ...fields } : place));
  switch (op) {
    case "add":
      return { ...scene, [kind]: [...scene[kind], { id, x, y, cost }] };
    case "move":
      return { ...scene, [kind]: change({ x, y }) };
    case "cost":
      return { ...scene, [kind]: change({ cost }) };
    case "erase":
    case "lose":
      return { ...scene, [kind]: scene[kind].filter((place) => place.id !== id) };
    case "road":
      return withRoad(scene, edit);
    case "clear":
      return { ...scene, facilities: [], clients: [] };
    default:
      return scene;
  }
}

/** An earlier map's supply and lines, carried over by id to be shown dimmed on the new one. */
export function carryOver(layers, from, to) {
  const renumber = (kind) => {
    const now = new Map(to[kind].map(({ id }, index) => [id, index]));
    return from[kind].map(({ id }) => now.get(id));
  };
  const [facilities, clients] = [renumber("facilities"), renumber("clients")];
  const supply = Object.entries(layers.supply ?? {})
    .filter(([i]) => facilities[i] !== undefined)
    .map(([i, units]) => [facilities[i], units]);
  const links = [];
  for (let at = 0; at < (layers.links?.length ?? 0); at += 3) {
    const line = [
      facilities[layers.links[at]],
      clients[layers.links[at + 1]],
      layers.links[at + 2],
    ];
    if (!line.includes(undefined)) links.push(...line);
  }
  return {
    supply: layers.supply && Object.fromEntries(supply),
    links,
    title: layers.title,
    beside: layers.beside && carryOver(layers.beside, from, to),
  };
}
