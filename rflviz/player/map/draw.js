/** One frame of the map as SVG markup. The screen, the saved pictures and the GIF all use it. */
import { append } from "../groups.js";
import { allRoads, isLarge, trip } from "../roads/draw.js";
import { grid } from "./backdrop.js";
import { drawBalls } from "./balls.js";
import { mix, toScreen } from "./camera.js";
import { toneOfTag } from "./labels.js";
import {
  CLIENT_MARKS,
  TRACE,
  circle,
  clientMarks,
  facilityExtent,
  label,
  polygon,
  px,
  rectangle,
  supplyText,
} from "./marks.js";
import { clamp, project } from "./projection.js";

const STALE_OPACITY = 0.3;

/** Where each mark is drawn. */
export function markSpots({ scene, view, size, placement }) {
  const of = (kind) =>
    scene[kind].map((place, index) => {
      const [spot, offset] = [
        toScreen(view, size, project(scene, place)),
        placement.offsets[kind][index],
      ];
      return { x: spot.x + offset.x, y: spot.y + offset.y };
    });
  return { facilities: of("facilities"), clients: of("clients") };
}

function links(frame, spots) {
  const { scene, layers, size, palette, hover, placement, reach = 1 } = frame;
  const lines = layers.links ?? [];
  // A trip lies on a grey road, and needs more ink to stand out from it.
  const onRoads = scene.roads && !isLarge(scene.roads);
  const thin = (lines.length > 1500 ? 0.35 : lines.length > 150 ? 0.7 : 1) * (onRoads ? 1.6 : 1);
  const groups = new Map();
  for (let at = 0; at < lines.length; at += 3) {
    const [i, j, share] = [lines[at], lines[at + 1], lines[at + 2]];
    const [from, to] = [spots.facilities[i], spots.clients[j]];
    const lit = hover?.index === (hover?.kind === "clients" ? j : i);
    if (j % placement.stride && !(lit && hover.kind === "clients")) continue;
    const line = scene.roads
      ? trip(frame, i, j, from, to, reach)
      : `M${px(from.x)} ${px(from.y)}L${px(mix(from.x, to.x, reach))} ${px(mix(from.y, to.y, reach))}`;
    append(
      groups,
      `${layers.clients?.[j] ?? "."} ${Math.ceil(share * 10 - 0.01)} ${lit ? 1 : 0}`,
      line,
    );
  }
  return [...groups]
    .map(([key, paths]) => {
      const [letter, tenths, lit] = key.split(" ");
      const colour = palette[letter === "." ? "accent" : CLIENT_MARKS[letter].colour];
      const usual = onRoads ? 0.9 : 0.5 + 0.025 * tenths;
      const opacity = lit === "1" ? 1 : hover ? 0.15 : letter === "f" ? 0.2 : usual;
      const width =
        (0.5 + 0.35 * tenths) * size.unit * (lit === "1" ? 1.2 * Math.max(1, thin) : thin);
      return `<path d="${paths.join("")}" stroke="${colour}" stroke-width="${px(width)}" opacity="${opacity}" fill="none" stroke-linejoin="round"/>`;
    })
    .join("");
}

/** Supply that is `removed` turns pale, and its number stays as easy to read. */
function facility({ layers, palette, placement, size, stale }, index, spot, removed) {
  const units = layers.supply?.[index];
  const extent = facilityExtent(units, placement.sizes);
  const full = units >= TRACE && !removed;
  const face = full ? palette.ink : units && removed ? palette.line : palette.paper;
  const edge = full ? palette.paper : removed ? palette.soft : palette.ink;
  const dashes = removed ? `stroke-dasharray="${px(3 * size.unit)}"` : "";
  let drawn = rectangle(
    spot,
    extent,
    `fill="${face}" rx="2" stroke="${edge}" stroke-width="${px(1.6 * size.unit)}" ${dashes}`,
  );
  const change = toneOfTag(layers.facility_tags?.[index]);
  if (change) {
    const around = { across: extent.across + 2 * size.unit, up: extent.up + 2 * size.unit };
    const stroke = `stroke="${palette[change]}" stroke-width="${px(3 * size.unit)}"`;
    drawn += rectangle(spot, around, `fill="none" rx="4" ${stroke}`);
  }
  if (units && layers.used) {
    const across = ((extent.across - 1) * (layers.used[index] ?? 0)) / units;
    const gauge = { x: spot.x - extent.across + 1 + across, y: spot.y + extent.up * 0.78 };
    drawn += rectangle(gauge, { across, up: extent.up * 0.22 }, `fill="${palette.attack}"`);
  }
  const ink = full ? palette.paper : palette.ink;
  if (units) drawn += label(supplyText(units), spot, placement.sizes.stocked * 1.1, ink);
  return `<g class="rv-site" opacity="${stale && units ? STALE_OPACITY : 1}">${drawn}</g>`;
}

function facilities(frame, spots) {
  const removed = new Set(frame.layers.removed);
  const stocked = (index) => Boolean(frame.layers.supply?.[index]);
  const drawn = (wanted) =>
    spots
      .map((spot, i) => (stocked(i) === wanted ? facility(frame, i, spot, removed.has(i)) : ""))
      .join("");
  return { empty: drawn(false), stocked: drawn(true) };
}

function clients({ layers, palette, placement, stale }, spots, wanted = (_) => true) {
  const groups = new Map(Object.keys(CLIENT_MARKS).map((letter) => [letter, []]));
  spots.forEach(
    (spot, j) => wanted(j) && append(groups, stale ? "." : (layers.clients?.[j] ?? "."), spot),
  );
  return [...groups]
    .map(([letter, members]) => clientMarks(letter, members, placement.sizes.client, palette))
    .join("");
}

function rings({ layers, palette, placement, size }, spots, colour = palette.ball) {
  const { sizes } = placement;
  const dots = (layers.ringed_clients ?? []).map((j) =>
    circle(spots.clients[j], px(sizes.client * 1.9)),
  );
  const squares = (layers.ringed_facilities ?? []).map((i) => {
    const { across, up } = facilityExtent(layers.supply?.[i], sizes);
    const grown = { across: across + 5 * size.unit, up: up + 5 * size.unit };
    return rectangle(spots.facilities[i], grown, `rx="${px(5 * size.unit)}"`);
  });
  return `<g fill="${colour}" opacity="0.55"><path d="${dots.join("")}"/>${squares.join("")}</g>`;
}

/** A line from a mark to its label, where there was no room beside it. */
function leaders({ placement, palette }, spots) {
  const lines = placement.labels
    .filter(({ far }) => far)
    .map(({ kind, index, x, y, across, up, mark }) => {
      const anchor = spots[kind][index];
      const [dx, dy] = [x - clamp(x, -across, across), y - clamp(y, -up, up)];
      const along = (share) => `${px(anchor.x + share * dx)} ${px(anchor.y + share * dy)}`;
      return `M${along(Math.min(mark.across / Math.abs(dx), mark.up / Math.abs(dy)))}L${along(1)}`;
    });
  return `<path d="${lines.join("")}" stroke="${palette.soft}" stroke-width="1.2" fill="none"/>`;
}

function labels({ placement, palette, stale }, spots) {
  const drawn = [...placement.labels, ...placement.notes].flatMap(
    ({ kind, index, text, tone, x, y, across, up, overDots }) => {
      const anchor = kind ? spots[kind][index] : { x: 0, y: 0 };
      const centre = { x: anchor.x + x, y: anchor.y + y };
      const plate = overDots
        ? rectangle(centre, { across, up }, `rx="4" fill="${palette.paper}" opacity="0.6"`)
        : "";
      const lines = text.split("\n").map((line, row, { length }) => {
        const spot = { ...centre, y: centre.y + (row - (length - 1) / 2) * placement.type * 1.1 };
        const colour = palette[(kind === "facilities" && toneOfTag(line)) || tone];
        return label(line, spot, placement.type, colour, palette.paper);
      });
      return [plate, ...lines];
    },
  );
  return `<g opacity="${stale ? 0.6 : 1}">${drawn.join("")}</g>`;
}

/** The loop that the pointer is drawing, with a ring on each client in it and their count. */
export function loop({ lasso, palette, placement, size }) {
  if (!lasso) return "";
  const { path, clients } = lasso;
  const held = clients.map((mark) => circle(mark, px(placement.sizes.client * 1.7))).join("");
  const above = { x: path.at(-1).x, y: path.at(-1).y - 36 * size.unit };
  return `<g class="rv-lasso" fill="${palette.attack}" fill-opacity="0.1" stroke="${palette.attack}" stroke-width="2.5">
    <path d="${polygon(path)}" stroke-dasharray="7 5"/><path d="${held}"/></g>
    ${label(String(clients.length), above, 22 * size.unit, palette.attack, palette.paper)}`;
}

export function crosshair({ cursor, palette, size }) {
  if (!cursor) return "";
  const r = 16 * size.unit;
  const cross = `M${cursor.x - 1.5 * r} ${cursor.y}h${r}m${r} 0h${r}M${cursor.x} ${cursor.y - 1.5 * r}v${r}m0 ${r}v${r}`;
  return `<path d="${circle(cursor, r)}${cross}" fill="none" stroke="${palette.accent}" stroke-width="2.5"/>`;
}

/** A veil over the map, and over that the things that are lit, drawn again. */
function spotlight(frame, spots) {
  const { lit, layers, size, palette, placement } = frame;
  if (!lit) return "";
  const has = { clients: new Set(lit.clients), facilities: new Set(lit.facilities) };
  const shown = (layers.balls ?? []).map(({ style }) => lit.balls?.includes(style));
  const part = {
    ...frame,
    layers: {
      ...layers,
      balls: layers.balls?.filter((_, at) => shown[at]),
      ringed_clients: [...has.clients].filter((j) => spots.clients[j]),
      ringed_facilities: [...has.facilities].filter((i) => spots.facilities[i]),
    },
    placement: {
      ...placement,
      labels: placement.labels.filter(({ kind, index }) => has[kind].has(index)),
      notes: [],
      knobs: [],
      rimLabels: placement.rimLabels.filter((_, at) => shown[at]),
    },
  };
  const { rims, names } = drawBalls(part);
  return `<g class="rv-spotlight">
    <rect width="${size.width}" height="${size.height}" fill="${palette.paper}" opacity="0.7"/>
    ${rims}${lit.links ? links(frame, spots) : ""}${rings(part, spots, palette.accent)}
    ${clients(frame, spots.clients, (j) => has.clients.has(j))}
    ${part.layers.ringed_facilities.map((i) => facility(frame, i, spots.facilities[i], layers.removed?.includes(i))).join("")}
    ${labels(part, spots)}${names}</g>`;
}

/** One pane, as the same number of sheets every time, from the lowest. */
export function sheets(frame) {
  const { roads } = frame.scene;
  const spots = markSpots(frame);
  const { rims, names } = drawBalls(frame);
  const { empty, stocked } = facilities(frame, spots.facilities);
  const dimmed = (markup) => `<g opacity="${frame.stale ? STALE_OPACITY : 1}">${markup}</g>`;
  return [
    !roads ? grid(frame) : isLarge(roads) ? "" : allRoads(frame),
    dimmed(rims),
    dimmed(`<g class="rv-links">${links(frame, spots)}</g>`),
    dimmed(rings(frame, spots)),
    leaders(frame, spots),
    empty,
    clients(frame, spots.clients),
    stocked,
    labels(frame, spots),
    dimmed(names),
    spotlight(frame, spots),
  ];
}

/** One pane. What surrounds it is in panes.js. */
export const draw = (frame) => sheets(frame).join("");
