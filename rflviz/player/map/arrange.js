/** Where marks and labels go, so that none hides another. Everything here is in pixels. */
import { textWidth } from "../theme.js";
import { LEGEND_HEIGHT, mix, toScreen } from "./camera.js";
import { wantedLabels } from "./labels.js";
import { facilityExtent, markSizes } from "./marks.js";
import { project, rim } from "./projection.js";
import { Occupancy, bounds, claimSpot, nearestFree, spotsAround } from "./occupancy.js";

const MOST_CLIENTS_SPREAD = 400;
const MOST_FACILITIES_SPREAD = 60;
const MOST_LINES = 2000; // more are solid ink, and slow
const MOST_LINES_AVOIDED = 30;
const DOTS_A_LINE = 60;
const STILL = { x: 0, y: 0 };

function placeMarks({ scene, layers, view, size }, taken, sizes) {
  const put = (kind, extentOf, most) => {
    const spreads = scene[kind].length <= most;
    const spots = scene[kind].map((place) => toScreen(view, size, project(scene, place)));
    const boxes = spots.map((spot, index) => {
      const wanted = { ...spot, ...extentOf(index) };
      const near = Math.abs(spot.x) < 3 * size.width && Math.abs(spot.y) < 3 * size.height;
      const box = spreads && near ? nearestFree(taken, wanted) : wanted;
      if (near && (spreads || (layers.supply?.[index] && kind === "facilities"))) taken.add(box);
      return box;
    });
    const offsets = boxes.map((box, at) =>
      spreads ? { x: box.x - spots[at].x, y: box.y - spots[at].y } : STILL,
    );
    return { spots, boxes, offsets };
  };
  const padded = ({ across, up }) => ({ across: across + 1, up: up + 1 });
  const dot = { across: sizes.client * 1.15, up: sizes.client * 1.15, round: true };
  const square = (i) => padded(facilityExtent(layers.supply?.[i], sizes));
  return {
    facilities: put("facilities", square, MOST_FACILITIES_SPREAD),
    clients: put("clients", () => dot, MOST_CLIENTS_SPREAD),
  };
}

function reserveControls(taken, size) {
  const corner = (across, y, up) => ({
    x: size.width - across * size.unit,
    y,
    across: across * size.unit,
    up: up * size.unit,
  });
  taken.add(corner(24, 56 * size.unit, 56)); // the zoom buttons
  taken.add(corner(85, size.height - (LEGEND_HEIGHT + 10) * size.unit, 10)); // the scale bar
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

function placeLabels(frame, taken, marks, sizes, type) {
  const { scene, layers, size } = frame;
  const lines = underLines(layers.links ?? [], marks);
  const reach = scene.clients.length <= MOST_CLIENTS_SPREAD ? sizes.client * 3.6 : 0;
  return wantedLabels(frame, marks.clients.spots, reach).flatMap((item) => {
    const mark = marks[item.kind].boxes[item.index];
    const beside = item.members ? bounds(item.members.map((j) => marks.clients.boxes[j])) : mark;
    for (const text of [item.text, item.brief].filter(Boolean)) {
      const extent = textExtent(text, type);
      const spots = [...spotsAround(beside, extent, size.unit)];
      const clear = spots.filter((spot) => !lines.blocker({ ...spot, ...extent }));
      // A stocked facility's label matters more than the few clients that it would cover.
      const forced = item.rank ? spots.map((spot) => ({ ...spot, overDots: true })) : [];
      const spot = claimSpot(taken, size, extent, [...clear, ...spots, ...forced]);
      if (!spot) continue;
      const offset = { x: spot.x - mark.x, y: spot.y - mark.y };
      return [{ ...item, ...spot, ...extent, ...offset, text, mark }];
    }
    return [];
  });
}

/** Places on a rim, working outward from its top. Each carries its index on the rim. */
const alongRim = (points) =>
  points.map((_, turn) => {
    const index = turn % 2 ? (turn + 1) / 2 : (points.length - turn / 2) % points.length;
    return { ...points[index], index };
  });

/** Each ball's label, as an index on its rim. A rim in sight is named even if that covers a mark. */
function placeRimLabels({ scene, layers, view, size }, taken, type) {
  return (layers.balls ?? []).map(({ label, centre, radius }) => {
    if (!label) return null;
    const points = rim(scene, scene.clients[centre], radius).map((at) => toScreen(view, size, at));
    const within = (space) => claimSpot(space, size, textExtent(label, type), alongRim(points));
    return (within(taken) ?? within(new Occupancy()))?.index ?? null;
  });
}

/**
 * Lay out one step.
 * @returns offsets of the marks from their true spots, the labels, each ball's label place, and
 * the stride: one client in so many has its lines drawn.
 */
export function arrange(frame) {
  const { scene, layers, size } = frame;
  const [taken, sizes, type] = [new Occupancy(), markSizes(scene, size), 14 * size.unit];
  const marks = placeMarks(frame, taken, sizes);
  reserveControls(taken, size);
  const rimLabels = placeRimLabels(frame, taken, type);
  const labels = placeLabels(frame, taken, marks, sizes, type);
  const spread = marks.clients.offsets.some(({ x, y }) => Math.hypot(x, y) > 2 * sizes.client);
  const offsets = { facilities: marks.facilities.offsets, clients: marks.clients.offsets };
  const stride = Math.ceil((layers.links?.length || 1) / 3 / MOST_LINES);
  return { sizes, type, offsets, labels, rimLabels, spread, stride };
}
