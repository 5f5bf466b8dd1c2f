/**
 * What part of the plane is on screen. Both axes share one scale, so that a ball is round.
 *
 * @typedef {{left: number, right: number, bottom: number, top: number}} Box
 * @typedef {{x: number, y: number, scale: number}} View The centre, and pixels a unit.
 * @typedef {{width: number, height: number, unit: number}} Size `unit` scales marks and type.
 */
import { edgeOf, project } from "./projection.js";

export const LEGEND_HEIGHT = 30;
const MARGIN = 54;
const RIM_MARGIN = 20;
const BLANK = { left: 0, right: 100, bottom: 0, top: 100 };
// Easing out any further would shrink the points to a speck.
const WIDEST = 2.6;

function boxOf(points) {
  const box = { left: Infinity, right: -Infinity, bottom: Infinity, top: -Infinity };
  for (const { x, y } of points) {
    [box.left, box.right] = [Math.min(box.left, x), Math.max(box.right, x)];
    [box.bottom, box.top] = [Math.min(box.bottom, y), Math.max(box.top, y)];
  }
  return box;
}

const spanOf = (box) => Math.max(box.right - box.left, box.top - box.bottom);
const spots = (scene) => [...scene.facilities, ...scene.clients].map((at) => project(scene, at));

/** The box that holds every point of the scene. */
export function homeBox(scene) {
  const points = spots(scene);
  const junctions = scene.roads?.junctions ?? [];
  for (let at = 0; at < junctions.length; at += 2)
    points.push({ x: junctions[at], y: junctions[at + 1] });
  if (!points.length) return BLANK;
  const box = boxOf(points);
  const pad = spanOf(box) > 0 ? 0 : scene.kind === "globe" ? 1 : 50;
  return {
    left: box.left - pad,
    right: box.right + pad,
    bottom: box.bottom - pad,
    top: box.top + pad,
  };
}

function inSight(view, size, point, margin) {
  const { x, y } = toScreen(view, size, point);
  return (
    Math.min(x, y, size.width - x, size.height - LEGEND_HEIGHT * size.unit - y) >=
    margin * size.unit
  );
}

export const holdsScene = (view, size, scene) =>
  spots(scene).every((point) => inSight(view, size, point, 0));

/** A small pane cannot spare the full margin. */
const marginOf = ({ width, height, unit }) => Math.min(MARGIN, Math.min(width, height) / unit / 11);

export function fit(box, size, margin = marginOf(size)) {
  const width = Math.max(40, size.width - 2 * margin * size.unit);
  const height = Math.max(40, size.height - (2 * margin + LEGEND_HEIGHT) * size.unit);
  return {
    x: (box.left + box.right) / 2,
    y: (box.bottom + box.top) / 2,
    scale: Math.min(width / (box.right - box.left), height / (box.top - box.bottom)),
  };
}

/** The home view, eased out to hold the balls being tested. */
export function frameBalls(home, size, scene, balls = []) {
  const resting = fit(home, size);
  let view = resting;
  // Points need a wider margin than rims do, since crowds spread out and carry labels.
  const pad = (1.5 * Math.max(0, marginOf(size) - RIM_MARGIN) * size.unit) / resting.scale;
  let held = [
    { x: home.left - pad, y: home.bottom - pad },
    { x: home.right + pad, y: home.top + pad },
  ];
  const tested = balls.filter((ball) => ball.label).sort((a, b) => a.radius - b.radius);
  for (const ball of tested) {
    const outline = edgeOf(scene, ball);
    if (outline.every((point) => inSight(view, size, point, RIM_MARGIN))) continue;
    held = [...held, ...outline];
    const wider = fit(boxOf(held), size, RIM_MARGIN);
    if (wider.scale * WIDEST < resting.scale) break;
    view = { ...wider, scale: Math.min(wider.scale, resting.scale) };
  }
  return view;
}

const middle = (size) => (size.height - LEGEND_HEIGHT * size.unit) / 2;

export const toScreen = (view, size, { x, y }) => ({
  x: size.width / 2 + (x - view.x) * view.scale,
  y: middle(size) - (y - view.y) * view.scale,
});

export const fromScreen = (view, size, { x, y }) => ({
  x: view.x + (x - size.width / 2) / view.scale,
  y: view.y - (y - middle(size)) / view.scale,
});

/** Zoom so that the plane under `pixel` stays under it. */
export function zoomed(view, size, pixel, factor) {
  const pivot = fromScreen(view, size, pixel);
  return {
    x: pivot.x + (view.x - pivot.x) / factor,
    y: pivot.y + (view.y - pivot.y) / factor,
    scale: view.scale * factor,
  };
}

export const mix = (from, to, share) => from + (to - from) * share;

export const between = (from, to, share) => ({
  x: mix(from.x, to.x, share),
  y: mix(from.y, to.y, share),
  scale: 1 / mix(1 / from.scale, 1 / to.scale, share),
});
