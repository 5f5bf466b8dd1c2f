/** Taken space on the map. A box is `{x, y, across, up}`: its centre and half its size, in pixels. */
import { LEGEND_HEIGHT } from "./camera.js";
import { append } from "../groups.js";

export const FARTHEST_RING = 30;

/** The rectangles taken so far, in a coarse grid. */
export class Occupancy {
  #cells = new Map();

  *#cellsUnder({ x, y, across, up }) {
    for (let column = (x - across) >> 5; column <= (x + across) >> 5; column++) {
      for (let row = (y - up) >> 5; row <= (y + up) >> 5; row++) yield column * 65536 + row;
    }
  }

  add(box) {
    for (const key of this.#cellsUnder(box)) append(this.#cells, key, box);
  }

  /** What is in the way of a box. One that is `overDots` may cover clients. */
  blocker(box) {
    const blocks = (other) => !(box.overDots && other.round) && overlap(box, other);
    for (const key of this.#cellsUnder(box)) {
      const found = this.#cells.get(key)?.find(blocks);
      if (found) return found;
    }
    return null;
  }
}

/** Box `a` may carry a `scale` below 1, and then needs only that share of the usual gap. */
function overlap(a, b) {
  const [dx, dy, scale] = [Math.abs(a.x - b.x), Math.abs(a.y - b.y), a.scale ?? 1];
  if (a.round && b.round) return Math.hypot(dx, dy) < scale * (a.up + b.up);
  return (
    dx < scale * a.across + Math.sqrt(scale) * b.across &&
    dy < scale * a.up + Math.sqrt(scale) * b.up
  );
}

export const onMap = (size, { x, y, across, up }) =>
  x > across &&
  x < size.width - across &&
  y > up &&
  y < size.height - LEGEND_HEIGHT * size.unit - up;

export function bounds(boxes) {
  const span = (at, reach) => {
    const low = Math.min(...boxes.map((box) => box[at] - box[reach]));
    const high = Math.max(...boxes.map((box) => box[at] + box[reach]));
    return { [at]: (low + high) / 2, [reach]: (high - low) / 2 };
  };
  return { ...span("x", "across"), ...span("y", "up") };
}

/** The nearest free place that is `allowed`, if any, looking first away from what is in the way. */
export function nearestFree(taken, box, allowed) {
  const blocker = taken.blocker(box);
  if (!blocker && allowed(box)) return box;
  const away = blocker ? Math.atan2(box.y - blocker.y, box.x - blocker.x) : 0;
  for (let ring = 1; ring <= FARTHEST_RING; ring++) {
    const tries = Math.min(36, 6 * ring);
    for (let turn = 0; turn < tries; turn++) {
      const angle = away + ((turn % 2 ? 1 : -1) * Math.ceil(turn / 2) * 2 * Math.PI) / tries;
      const reach = ring * box.up * 0.7 * Math.max(0.2, box.scale);
      const moved = {
        ...box,
        x: box.x + reach * Math.cos(angle),
        y: box.y + reach * Math.sin(angle),
      };
      if (allowed(moved) && !taken.blocker(moved)) return moved;
    }
  }
  return null;
}

/** Take the first free place among `spots` that lies wholly on the map. */
export function claimSpot(taken, size, extent, spots) {
  for (const spot of spots) {
    const box = { ...spot, ...extent };
    if (onMap(size, box) && !taken.blocker(box)) {
      taken.add(box);
      return spot;
    }
  }
  return null;
}

/** Places for a label, best first. One at a corner can seem a neighbour's, so it gets a line. */
export function* spotsAround(anchor, extent, unit) {
  for (const gap of [2, 9, 17, 26, 36, 48]) {
    const across = anchor.across + extent.across + gap * unit;
    const up = anchor.up + extent.up + gap * unit;
    const at = (dx, dy) => ({ x: anchor.x + dx * across, y: anchor.y + dy * up, far: gap > 2 });
    yield* [at(0, 1), at(0, -1), at(1, 0), at(-1, 0)];
    if (gap > 9) yield* [at(0.7, 1), at(-0.7, 1), at(0.7, -1), at(-0.7, -1)];
  }
}
