import assert from "node:assert/strict";
import { test } from "node:test";

import {
  between,
  fit,
  frameBalls,
  fromScreen,
  holdsScene,
  homeBox,
  toScreen,
  zoomed,
} from "../../rflviz/player/map/camera.js";
import { project, rim, unproject } from "../../rflviz/player/map/projection.js";
import { SIZE, assertNear, sceneOf } from "./support.js";

const SQUARE = sceneOf([[0, 0]], [[100, 100]]);
const GLOBE = { kind: "globe", metric: "great-circle" };
const resting = (scene) => fit(homeBox(scene), SIZE);
const framed = (balls) => frameBalls(homeBox(SQUARE), SIZE, SQUARE, balls);
const ball = (radius, label = "medium") => ({ centre: 0, radius, label });

test("the home view holds a wide, a tall, a tiny and a distant map, with no room to spare", () => {
  for (const [from, to] of [
    [0, [1000, 1]],
    [0, [0, 1000]],
    [0, [1e-6, 1e-6]],
    [1e12, [1e12 + 50, 1e12 + 20]],
  ]) {
    const scene = sceneOf([[from, from]], [to]);
    const view = resting(scene);
    assert.ok(holdsScene(view, SIZE, scene));
    assert.ok(!holdsScene({ ...view, scale: 1.5 * view.scale }, SIZE, scene));
  }
});

test("an empty map and a single point still get a finite view", () => {
  for (const scene of [sceneOf([], []), sceneOf([[3, 4]], []), sceneOf([[3, 4]], [], GLOBE)]) {
    const view = resting(scene);
    assert.ok(Object.values(view).every(Number.isFinite) && view.scale > 0);
    assert.ok(holdsScene(view, SIZE, scene));
  }
});

test("north is up, and both axes share one scale", () => {
  const [from, to] = [SQUARE.facilities[0], SQUARE.clients[0]].map((place) =>
    toScreen(resting(SQUARE), SIZE, place),
  );
  assert.ok(to.x > from.x);
  assertNear(to.x - from.x, from.y - to.y);
});

test("a pixel leads back to the place that is drawn there", () => {
  const scene = sceneOf([[-70, -55]], [[25, 71]], GLOBE);
  const view = resting(scene);
  const pixel = toScreen(view, SIZE, project(scene, scene.clients[0]));
  const { x, y } = unproject(scene, fromScreen(view, SIZE, pixel));
  assertNear(x, 25);
  assertNear(y, 71);
});

test("zooming keeps the place under the pointer", () => {
  const [view, pixel] = [resting(SQUARE), { x: 123, y: 456 }];
  const closer = zoomed(view, SIZE, pixel, 3);
  const after = toScreen(closer, SIZE, fromScreen(view, SIZE, pixel));
  assertNear(closer.scale, 3 * view.scale);
  assertNear(after.x, pixel.x);
  assertNear(after.y, pixel.y);
});

test("the view eases out to hold a named ball, and the points too", () => {
  const view = framed([ball(60)]);
  const outline = { ...SQUARE, facilities: rim(SQUARE, SQUARE.clients[0], 60) };
  assert.ok(!holdsScene(resting(SQUARE), SIZE, outline));
  assert.ok(holdsScene(view, SIZE, outline) && holdsScene(view, SIZE, SQUARE));
});

test("it stays for a ball that is in sight, has no name, or would shrink the map to a speck", () => {
  for (const balls of [undefined, [ball(1)], [ball(60, "")], [ball(5000)]]) {
    assert.deepEqual(framed(balls), resting(SQUARE));
  }
  assert.deepEqual(framed([ball(5000), ball(60)]), framed([ball(60)]));
});

test("a glide changes the width in sight at an even pace", () => {
  const halfway = between({ x: 0, y: 0, scale: 1 }, { x: 10, y: -4, scale: 1 / 3 }, 0.5);
  assert.deepEqual(halfway, { x: 5, y: -2, scale: 1 / 2 });
});

test("a rim lies at the ball's radius, in each metric", () => {
  const centre = { x: 10, y: 60 };
  const radians = (degrees) => (degrees * Math.PI) / 180;
  const haversine = ({ x, y }) =>
    Math.sin(radians(y - 60) / 2) ** 2 +
    Math.cos(radians(60)) * Math.cos(radians(y)) * Math.sin(radians(x - 10) / 2) ** 2;
  for (const [scene, distance] of [
    [{ kind: "plane", metric: "euclidean" }, ({ x, y }) => Math.hypot(x - 10, y - 60)],
    [{ kind: "plane", metric: "manhattan" }, ({ x, y }) => Math.abs(x - 10) + Math.abs(y - 60)],
    [GLOBE, (place) => 2 * 6371.0088 * Math.asin(Math.sqrt(haversine(place)))],
  ]) {
    const points = rim(scene, centre, 900);
    assert.ok(points.length > 30);
    for (const point of points) assertNear(distance(unproject(scene, point)), 900);
  }
});
