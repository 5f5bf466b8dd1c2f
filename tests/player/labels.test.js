import { SIZE, sceneOf, seeded } from "./support.js";

import assert from "node:assert/strict";
import { test } from "node:test";

import { LEGEND_HEIGHT, fit, homeBox, toScreen } from "../../rflviz/player/map/camera.js";
import { wantedLabels } from "../../rflviz/player/map/labels.js";
import { layOut } from "../../rflviz/player/map/panes.js";

const row = (length) => Array.from({ length }, (_, at) => [100 * at, 0]);
const texts = (scene, layers = {}, showCosts = false) =>
  wantedLabels({ scene, layers, showCosts }, scene.clients, 20).map(({ text }) => text);

/** A map laid out, with the centre of each mark and label in pixels. */
function laidOut(scene, layers) {
  const view = fit(homeBox(scene), SIZE);
  const { labels, offsets, sizes } = layOut(
    { scene, layers },
    SIZE,
    homeBox(scene),
    () => view,
  ).placement;
  const moved = (from, by) => ({ x: from.x + by.x, y: from.y + by.y });
  const spot = (kind, at) => moved(toScreen(view, SIZE, scene[kind][at]), offsets[kind][at]);
  return {
    labels: labels.map((label) => ({ ...label, ...moved(spot(label.kind, label.index), label) })),
    dots: scene.clients.map((_, at) => spot("clients", at)),
    radius: sizes.client,
  };
}

const pairs = (items) => items.flatMap((a, at) => items.slice(at + 1).map((b) => [a, b]));

test("a small map names every place", () => {
  assert.deepEqual(texts(sceneOf(row(2), row(3))), [
    "F1",
    "F2",
    "client 1",
    "client 2",
    "client 3",
  ]);
});

test("a large map names only its stocked facilities and its callers", () => {
  const layers = { supply: { 4: 2 }, clients: "..a".padEnd(40, ".") };
  assert.deepEqual(texts(sceneOf(row(30), row(40)), layers), ["F5", "client 3"]);
  assert.deepEqual(texts(sceneOf(row(30), row(40)), { clients: "a".repeat(40) }), []);
});

test("tags come first, then stocked facilities, and a client's tag replaces its name", () => {
  const layers = { supply: { 1: 1 }, facility_tags: { 2: "1 → 2" }, client_tags: { 0: "pick" } };
  assert.deepEqual(texts(sceneOf(row(3), row(1)), layers), ["pick", "F3\n1 → 2", "F2", "F1"]);
});

test("costs show when they are asked for, in their currency", () => {
  const scene = sceneOf(row(1), [], { currency: "EUR" });
  assert.deepEqual(texts(scene, {}, true), ["F1\ncost 10 EUR"]);
});

test("clients on one spot get one count in place of their names", () => {
  assert.deepEqual(texts(sceneOf([], [...Array(3).fill([5, 5]), [90, 5]])), ["×3", "client 4"]);
});

test("a long name is put on one line, and cut between whole characters", () => {
  const scene = sceneOf(row(2), []);
  [scene.facilities[0].id, scene.facilities[1].id] = ["North\n depot", "𠮷".repeat(30)];
  assert.deepEqual(texts(scene), ["North depot", `${"𠮷".repeat(21)}…`]);
});

test("on seeded maps, labels lie on the map and clear of each other", () => {
  for (let seed = 0; seed < 30; seed++) {
    const random = seeded(seed);
    const points = (length) => Array.from({ length }, () => [100 * random(), 60 * random()]);
    const { labels } = laidOut(sceneOf(points(15), points(60)), { supply: { 0: 2, 7: 1.5 } });
    assert.ok(["F1", "F8"].every((name) => labels.some(({ text }) => text === name)));
    for (const { x, y, across, up } of labels) {
      assert.ok(x >= across && x + across <= SIZE.width, `seed ${seed}`);
      assert.ok(y >= up && y + up <= SIZE.height - LEGEND_HEIGHT, `seed ${seed}`);
    }
    for (const [a, b] of pairs(labels)) {
      const gaps = [Math.abs(a.x - b.x) - a.across - b.across, Math.abs(a.y - b.y) - a.up - b.up];
      assert.ok(Math.max(...gaps) > -1e-6, `seed ${seed}: ${a.text} covers ${b.text}`);
    }
  }
});

test("a crowd on one spot is spread until no dot hides another", () => {
  const { dots, radius } = laidOut(sceneOf(row(2), Array(25).fill([50, 0])), {});
  for (const [a, b] of pairs(dots)) assert.ok(Math.hypot(a.x - b.x, a.y - b.y) >= 2 * radius);
});
