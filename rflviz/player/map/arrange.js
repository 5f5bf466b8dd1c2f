/** Where marks and labels go, so that none hides another. Everything here is in pixels. */
import { isLarge } from "../roads/draw.js";
import { textWidth } from "../theme.js";
import { scaleBarWidth } from "./backdrop.js";
import { KNOB, cover, isSpeck, rimPixels, rimmed } from "./balls.js";
import { LEGEND_HEIGHT, mix } from "./camera.js";
import { ballNotes, wantedLabels } from "./labels.js";
import { markSizes } from "./marks.js";
import { Occupancy, bounds, claimSpot, onMap, spotsAround } from "./occupancy.js";
import { clamp } from "./projection.js";
import { MOST_CLIENTS_SPREAD, placeMarks } from "./spread.js";

const MOST_LINES = 2000; // more are solid ink, and slow
const MOST_LONG_TRIPS = 150;
const MOST_LINES_AVOIDED = 30;
const DOTS_A_LINE = 60;
const LEADER_PITCH = 5;

function reserveControls(taken, frame) {
  const { size, origin, whole } = frame;
  const { unit, width, height } = size;
  const [left, bottom] = [origin.x, origin.y + height];
  if (left + width < whole.width) return;
  if (!frame.halved)
    taken.add({ x: width - 24 * unit, y: 56 * unit, across: 24 * unit, up: 56 * unit }); // zoom buttons
  if (bottom >= whole.height - 1) {
    const across = scaleBarWidth(frame) / 2;
    taken.add({
      x: width - across,
      y: height - (LEGEND_HEIGHT + 12) * unit,
      across,
      up: 12 * unit,
    });
  }
}

function textExtent(text, type) {
  const lines = text.split("\n");
  return {
    across: Math.max(...lines.map((line) => textWidth(line, type))) / 2 + 2,
    up: type * 0.58 * lines.length,
  };
}

/** The space that the lines take, where they are few enough for labels to keep off them. */
function underLines(lines, marks) {
  const taken = new Occupancy();
  if (lines.length > 3 * MOST_LINES_AVOIDED) return taken;
  for (let at = 0; at < lines.length; at += 3) {
    const [from, to] = [marks.facilities.boxes[lines[at]], marks.clients.boxes[lines[at + 1]]];
    for (let dot = 0; dot < DOTS_A_LINE; dot++) {
      const [x, y] = ["x", "y"].map((axis) => mix(from[axis], to[axis], dot / DOTS_A_LINE));
      taken.add({ x, y, across: 1, up: 1 });
    }
  }
  return taken;
}

/** Points along the line that would lead from a mark to its label, between the two. */
function leaderTo(mark, box) {
  const [dx, dy] = [
    clamp(mark.x, box.x - box.across, box.x + box.across) - mark.x,
    clamp(mark.y, box.y - box.up, box.y + box.up) - mark.y,
  ];
  const count = Math.ceil(Math.hypot(dx, dy) / LEADER_PITCH);
  return Array.from({ length: count }, (_, at) => ({
    x: mark.x + (dx * at) / count,
    y: mark.y + (dy * at) / count,
    across: 0,
    up: 0,
    overDots: true,
  })).filter(({ x, y }) => Math.abs(x - mark.x) > mark.across || Math.abs(y - mark.y) > mark.up);
}

/** The `reachable` spots: first those that are `clear`. Most labels take the first, so it is lazy. */
function* inOrder(spots, reachable, clear, overDots) {
  for (const spot of spots) if (clear(spot) && reachable(spot)) yield spot;
  const rest = spots.filter(reachable);
  yield* rest;
  if (overDots) yield* rest.map((spot) => ({ ...spot, overDots: true }));
}

function placeLabels(frame, taken, marks, sizes, type) {
  const { scene, layers, size } = frame;
  const lines = underLines((!scene.roads && layers.links) || [], marks);
  for (const ball of rimmed(frame))
    for (const point of rimPixels(frame, ball))
      if (onMap(size, { ...point, across: 0, up: 0 })) lines.add({ ...point, across: 1, up: 1 });
  const reach = scene.clients.length <= MOST_CLIENTS_SPREAD ? sizes.client * 3.6 : 0;
  return wantedLabels(frame, marks.clients.spots, reach).flatMap((item) => {
    const mark = marks[item.kind].boxes[item.index];
    const beside = item.members ? bounds(item.members.map((j) => marks.clients.boxes[j])) : mark;
    for (const text of [item.text, item.brief].filter(Boolean)) {
      const extent = textExtent(text, type);
      const around = [...spotsAround(beside, extent, size.unit)];
      const leader = (spot) =>
        spot.far && !item.members ? leaderTo(mark, { ...spot, ...extent }) : [];
      // A line that ran through another label or square would seem to belong to that one.
      const reachable = (spot) => !leader(spot).some((point) => taken.blocker(point));
      const clear = (spot) => !lines.blocker({ ...spot, ...extent });
      // A stocked facility's label matters more than the few clients that it would cover.
      const insists = item.rank || item.tone === "ball";
      const spot =
        claimSpot(taken, size, extent, inOrder(around, reachable, clear, insists)) ??
        claimSpot(taken, size, extent, item.rank > 1 && text === item.brief ? around : []);
      if (!spot) continue;
      for (const point of leader(spot)) taken.add({ ...point, across: 1, up: 1 });
      const offset = { x: spot.x - mark.x, y: spot.y - mark.y };
      return [{ ...item, ...spot, ...extent, ...offset, text, mark }];
    }
    return [];
  });
}

/** Places on a rim, working outward from the one at `start`. Each carries its index on the rim. */
const alongRim = (points, start) =>
  points.map((_, turn) => {
    const step = turn % 2 ? (turn + 1) / 2 : points.length - turn / 2;
    const index = (Math.round(start * points.length) + step) % points.length;
    return { ...points[index], index };
  });

/** An index on each ball's rim for its label and its knob, and notes for what a rim cannot say. */
function placeOnRims(frame, taken, type) {
  const { layers, size, handles } = frame;
  const balls = layers.balls ?? [];
  const rims = balls.map((ball) => rimPixels(frame, ball));
  const claim = (points, extent, start, insists) => {
    const spots = alongRim(points, start);
    const forced = insists ? spots.map((spot) => ({ ...spot, overDots: true })) : [];
    return claimSpot(taken, size, extent, [...spots, ...forced])?.index ?? null;
  };
  const knob = { across: KNOB * size.unit, up: KNOB * size.unit };
  const knobs = rims.map((points) =>
    handles && !frame.scene.roads ? claim(points, knob, 0.25, true) : null,
  );
  const rimLabels = balls.map(({ label }, at) =>
    label ? claim(rims[at], textExtent(label, type), 0, false) : null,
  );
  const unnamed = balls.flatMap((ball, at) => {
    if (rimLabels[at] !== null) return [];
    if (isSpeck(frame, ball)) return [{ ...ball, state: "speck" }];
    const seen = rims[at].some((point) => onMap(size, { ...point, across: 0, up: 0 }));
    const past = !seen && cover(frame, ball) > 0.5;
    return [{ ...ball, state: !rims[at].length ? "shapeless" : past ? "past" : seen && "crowded" }];
  });
  return { knobs, rimLabels, notes: placeNotes(ballNotes(unnamed, balls), taken, size, type) };
}

/** Notes go as near the top left as there is room, in two lines if one is too wide. */
function placeNotes(texts, taken, size, type) {
  return texts.flatMap((whole) => {
    const cut = whole.indexOf(" ", whole.length / 2 - 4);
    const wide = textWidth(whole, type) > size.width - 70 * size.unit && cut > 0;
    const text = wide ? `${whole.slice(0, cut)}\n${whole.slice(cut + 1)}` : whole;
    const extent = textExtent(text, type);
    const rows = Array.from({ length: size.height / type }, (_, row) => extent.up + 6 + row * type);
    const spots = rows.flatMap((y) =>
      [extent.across + 8, size.width / 2, size.width - extent.across - 8].map((x) => ({ x, y })),
    );
    const forced = spots.map((spot) => ({ ...spot, overDots: true }));
    const spot = claimSpot(taken, size, extent, [...spots, ...forced]);
    return spot ? [{ ...spot, ...extent, text, tone: "ball" }] : [];
  });
}

/**
 * Lay out one step.
 * @returns offsets of the marks from their true spots, the labels, what goes on the rims,
 * and the stride: one client in so many has its lines drawn.
 */
export function arrange(frame) {
  const { scene, layers, size } = frame;
  const [taken, sizes, type] = [new Occupancy(), markSizes(scene, size), 14 * size.unit];
  const marks = placeMarks(frame, taken, sizes);
  reserveControls(taken, frame);
  const onRims = placeOnRims(frame, taken, type);
  const labels = placeLabels(frame, taken, marks, sizes, type);
  const spread = marks.clients.offsets.some(({ x, y }) => Math.hypot(x, y) > 2 * sizes.client);
  const offsets = { facilities: marks.facilities.offsets, clients: marks.clients.offsets };
  const most = scene.roads && isLarge(scene.roads) ? MOST_LONG_TRIPS : MOST_LINES;
  const stride = Math.ceil((layers.links?.length || 1) / 3 / most);
  return { sizes, type, offsets, labels, ...onRims, spread, stride };
}
