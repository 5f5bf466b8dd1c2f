import assert from "node:assert/strict";
import { test } from "node:test";

import { covered, tips, tripPoints } from "../../rflviz/player/roads/shapes.js";

// Junction 1 is a fork: 0 lies to its west, 2 to its east and 3 to its north.
const scene = {
  roads: { junctions: [0, 0, 4, 0, 8, 0, 4, 4], ends: [0, 1, 1, 2, 1, 3], river: [] },
  facilities: [{ at: 0 }],
  clients: [{ at: 2 }, { at: 3 }, { at: 0 }],
};
const pairs = (points) => points.map(({ x, y }) => `${x},${y}`).join(" ");

test("a trip goes on along the path that its branch meets", () => {
  const layers = { trips: [0, 3, 2, 1, 0, 0, 2, 3, 1] };
  assert.equal(pairs(tripPoints(scene, layers, 0, 0)), "0,0 4,0 8,0");
  assert.equal(pairs(tripPoints(scene, layers, 0, 1)), "0,0 4,0 4,4");
  assert.equal(pairs(tripPoints(scene, layers, 0, 2)), "0,0");
  assert.deepEqual(tripPoints(scene, {}, 0, 0), []);
});

test("a ball stops on each road where its radius runs out", () => {
  const reach = [0, 1, 0, 2, 1, 2, 2, 4, 1, 3, 2, 10];
  assert.equal(pairs(covered(scene, { reach, radius: 1 }).map(({ to }) => to)), "2,0");
  assert.equal(pairs(tips(scene, { reach, radius: 3 })), "4,0.5 6,0");
});
