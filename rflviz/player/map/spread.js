/** Moving marks apart so that none hides another, and never across a rim. All in pixels. */
import { clearanceFor } from "./balls.js";
import { toScreen } from "./camera.js";
import { facilityExtent } from "./marks.js";
import { FARTHEST_RING, nearestFree, onMap } from "./occupancy.js";
import { project } from "./projection.js";

export const MOST_CLIENTS_SPREAD = 400;
const MOST_FACILITIES_SPREAD = 60;
const MOST_STOCKED_SPREAD = 150;
const LEAST_CLEARANCE = 1;
// A small ball may have no room for all that it holds. Its marks then overlap, more and more.
const SQUEEZES = [0.6, 0.25, 0];

function settle(frame, taken, place, wanted) {
  const clearance = clearanceFor(frame, place, 2 * FARTHEST_RING * wanted.up);
  const stays = onMap(frame.size, wanted);
  const search = (scale, gap) =>
    nearestFree(
      taken,
      { ...wanted, scale },
      (box) => (!stays || onMap(frame.size, box)) && clearance(box) >= gap,
    );
  let found = search(1, 0.8 * wanted.up);
  for (const scale of [1, ...SQUEEZES]) found ??= search(scale, LEAST_CLEARANCE);
  return { ...wanted, ...found, scale: 1 };
}

/** For each kind of mark: the true `spots`, the `boxes` that are drawn, and the `offsets` between. */
export function placeMarks(frame, taken, sizes) {
  const { scene, layers, view, size } = frame;
  const put = (kind, extentOf, spreads, first = []) => {
    const spots = scene[kind].map((place) => toScreen(view, size, project(scene, place)));
    const boxes = spots.map((spot, index) => ({ ...spot, ...extentOf(index) }));
    for (const index of new Set([...first, ...boxes.keys()])) {
      const { x, y } = spots[index];
      if (!spreads(index) || Math.abs(x) > 3 * size.width || Math.abs(y) > 3 * size.height)
        continue;
      boxes[index] = settle(frame, taken, scene[kind][index], boxes[index]);
      taken.add(boxes[index]);
    }
    const offsets = boxes.map(({ x, y }, at) => ({ x: x - spots[at].x, y: y - spots[at].y }));
    return { spots, boxes, offsets };
  };
  const padded = ({ across, up }) => ({ across: across + 1, up: up + 1 });
  const dot = { across: sizes.client * 1.15, up: sizes.client * 1.15, round: true };
  const fewStocked = Object.keys(layers.supply ?? {}).length <= MOST_STOCKED_SPREAD;
  return {
    facilities: put(
      "facilities",
      (i) => padded(facilityExtent(layers.supply?.[i], sizes)),
      (i) =>
        scene.facilities.length <= MOST_FACILITIES_SPREAD || (fewStocked && layers.supply?.[i]),
    ),
    clients: put(
      "clients",
      () => dot,
      () => scene.clients.length <= MOST_CLIENTS_SPREAD,
      (layers.balls ?? []).map(({ centre }) => centre),
    ),
  };
}
