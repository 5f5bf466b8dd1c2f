import { SIZE, sceneOf, seeded } from "./support.js";

import assert from "node:assert/strict";
import { test } from "node:test";

import { caught } from "../../rflviz/player/gestures/lasso.js";
import { fit, homeBox } from "../../rflviz/player/map/camera.js";
import { draw, markSpots } from "../../rflviz/player/map/draw.js";
import { tween } from "../../rflviz/player/map/motion.js";
import { layOut, paneAt } from "../../rflviz/player/map/panes.js";
import { DARK, LIGHT } from "../../rflviz/player/theme.js";

const CORNERS = [0, 100].map((at) => [at, at]);

function frameOf(scene, layers, more = {}) {
  const home = homeBox(scene);
  return layOut({ scene, layers, palette: LIGHT, ...more }, SIZE, home, (size) => fit(home, size));
}

test("on seeded crowds, each spread dot stays on its side of each rim", () => {
  const norms = { euclidean: Math.hypot, manhattan: (x, y) => Math.abs(x) + Math.abs(y) };
  for (let seed = 0; seed < 20; seed++) {
    const random = seeded(seed);
    const metric = seed % 2 ? "manhattan" : "euclidean";
    // Whole coordinates put some clients exactly on a rim.
    const clients = Array.from({ length: 40 }, () =>
      [0, 1].map(() => 46 + Math.floor(8 * random())),
    );
    const balls = [2, 4, 6].map((radius) => ({ centre: 0, radius, style: "internal" }));
    const frame = frameOf(sceneOf([...CORNERS, [50, 50]], clients, { metric }), { balls });
    const { offsets } = frame.placement;
    clients.forEach(([x, y], j) => {
      const [dx, dy] = [x - clients[0][0], y - clients[0][1]];
      const moved = [offsets.clients[j].x, -offsets.clients[j].y].map(
        (by) => by / frame.view.scale,
      );
      const [truly, drawn] = [norms[metric](dx, dy), norms[metric](dx + moved[0], dy + moved[1])];
      for (const { radius } of balls) assert.equal(drawn < radius, truly <= radius, `seed ${seed}`);
    });
    assert.ok(frame.placement.spread);
  }
});

test("balls larger than the view have no fill, and one note names them", () => {
  const ball = (radius, label) => ({ centre: 0, radius, style: label, label });
  const balls = [ball(20, "internal"), ball(900, "medium"), ball(999, "external")];
  const frame = frameOf(sceneOf(CORNERS, [[50, 50]]), { balls });
  const fills = [...draw(frame).matchAll(/fill-opacity="([\d.]+)"/g)].map(([, fill]) => fill > 0);
  assert.deepEqual(fills, [true, false, false]);
  assert.deepEqual(
    frame.placement.notes.map(({ text }) => text),
    ["2 balls are larger than the view: medium, external"],
  );
});

test("a retired number has the contrast of body text, in both themes", () => {
  const linear = (value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4);
  const channel = (colour, at) => linear(parseInt(colour.slice(1 + 2 * at, 3 + 2 * at), 16) / 255);
  const light = (colour) =>
    [0.2126, 0.7152, 0.0722].reduce((sum, weight, at) => sum + weight * channel(colour, at), 0.05);
  for (const palette of [LIGHT, DARK]) {
    const frame = frameOf(sceneOf(CORNERS, []), { supply: { 0: 8 }, removed: [0] }, { palette });
    const [site] = draw(frame).match(/<g class="rv-site" opacity="1">(?:(?!<g).)*>8</s);
    const [face, ink] = [...site.matchAll(/fill="(#\w+)"/g)].map(([, colour]) => light(colour));
    assert.ok(Math.max(face / ink, ink / face) > 7);
  }
});

test("two maps share a camera, and stack when the points lie wide", () => {
  const layers = { title: "Free", beside: { title: "Fixed" } };
  const tall = frameOf(
    sceneOf(
      [],
      [
        [0, 0],
        [10, 100],
      ],
    ),
    layers,
  );
  assert.deepEqual(markSpots(tall), markSpots(tall.beside));
  assert.equal(paneAt(tall, { x: 800, y: 100 }).pane, tall.beside);
  const wide = frameOf(
    sceneOf(
      [],
      [
        [0, 0],
        [100, 10],
      ],
    ),
    layers,
  );
  assert.equal(paneAt(wide, { x: 800, y: 100 }).pane, wide);
  assert.equal(paneAt(wide, { x: 100, y: 400 }).pane, wide.beside);
});

test("a new answer moves supply and lines from their old values", () => {
  const scene = sceneOf(CORNERS, [[50, 50]]);
  const from = frameOf(scene, { supply: { 0: 4 }, links: [0, 0, 1] });
  const to = frameOf(scene, { supply: { 1: 2 }, links: [1, 0, 1] });
  const { layers } = tween(from, to, 0.5, true);
  assert.deepEqual(layers, { supply: { 0: 2, 1: 1 }, links: [0, 0, 0.5, 1, 0, 0.5] });
  assert.equal(tween(from, to, 1, true), to);
});

test("the planner sees a price at each facility, however many there are", () => {
  const random = seeded(1);
  const sites = Array.from({ length: 40 }, () => [100 * random(), 60 * random()]);
  const { labels } = frameOf(sceneOf(sites, []), {}, { needsCosts: true }).placement;
  assert.equal(labels.filter(({ text }) => text.endsWith("10")).length, 40);
});

test("a lasso takes the clients that it loops round or passes over", () => {
  const at = (x, y, kind = "clients") => ({ x, y, kind });
  const marks = [at(50, 20), at(50, 25, "facilities"), at(50, -4), at(10, 60), at(200, 0)];
  assert.deepEqual(caught(marks, [at(0, 0), at(100, 0), at(100, 100)], 5), [marks[0], marks[2]]);
  assert.deepEqual(caught(marks, [at(0, 0), at(100, 0)], 5), [marks[2]]);
});
