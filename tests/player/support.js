/** What the player's tests share. Import it before any module that measures text. */
import assert from "node:assert/strict";

export const SIZE = { width: 900, height: 560, unit: 1 };

// Node has no canvas, so here every letter is 9 pixels wide in 16-pixel type.
const ruler = { measureText: (text) => ({ width: 9 * text.length }) };
globalThis.document = { createElement: () => ({ getContext: () => ruler }) };

/** A scene from [x, y] pairs. Its places are named F1, F2, … and c1, c2, … */
export function sceneOf(facilities, clients, changes = {}) {
  return {
    kind: "plane",
    metric: "euclidean",
    model: "scrfl",
    facilities: facilities.map(([x, y], at) => ({ id: `F${at + 1}`, x, y, cost: 10 })),
    clients: clients.map(([x, y], at) => ({ id: `c${at + 1}`, x, y })),
    unit: "",
    currency: "",
    revision: 0,
    ...changes,
  };
}

/** Numbers in [0, 1) that repeat for a seed, by Park and Miller's generator. */
export function seeded(seed) {
  let state = 123_457 * (seed + 1);
  return () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
}

export function assertNear(actual, expected, tolerance = 1e-6) {
  assert.ok(Math.abs(actual - expected) <= tolerance, `${actual} is not ${expected}`);
}
