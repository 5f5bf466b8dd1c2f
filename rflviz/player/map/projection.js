/** From a scene's coordinates to a flat plane, and back. A globe is drawn in Mercator. */
import LOOK from "../look.js";
import { tips } from "../roads/shapes.js";

const RADIAN = Math.PI / 180;
const KM_PER_DEGREE = 6371.0088 * RADIAN;
const RIM_POINTS = 192;

export const clamp = (value, low, high) => Math.min(high, Math.max(low, value));

export const mercator = (latitude) =>
  Math.asinh(Math.tan(clamp(latitude, -LOOK.latitude_limit, LOOK.latitude_limit) * RADIAN)) /
  RADIAN;

export const project = (scene, { x, y }) => ({ x, y: scene.kind === "globe" ? mercator(y) : y });

export const unproject = (scene, { x, y }) => ({
  x,
  y: scene.kind === "globe" ? Math.atan(Math.sinh(y * RADIAN)) / RADIAN : y,
});

/** The distance that one unit of the plane stands for at a point, or 0 where that is unknown. */
export function groundScale(scene, point) {
  if (scene.kind === "globe") return KM_PER_DEGREE * Math.cos(unproject(scene, point).y * RADIAN);
  return scene.metric === "matrix" || scene.roads ? 0 : 1;
}

/** The distance between two places, as `rim` draws it. Where a ball has no rim, it is NaN. */
export function distance({ kind, metric }, from, to) {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  if (metric === "euclidean") return Math.hypot(dx, dy);
  if (metric === "manhattan") return Math.abs(dx) + Math.abs(dy);
  if (metric !== "great-circle" || kind !== "globe") return NaN;
  const half = (degrees) => Math.sin((degrees * RADIAN) / 2) ** 2;
  const chord = half(dy) + Math.cos(from.y * RADIAN) * Math.cos(to.y * RADIAN) * half(dx);
  return (2 * KM_PER_DEGREE * Math.asin(Math.sqrt(Math.min(1, chord)))) / RADIAN;
}

/** A ball's rim, from its top. A matrix gives it no shape, so there the rim is empty. */
export function rim(scene, centre, radius) {
  if (scene.metric === "matrix") return [];
  return Array.from({ length: RIM_POINTS }, (_, index) => {
    const angle = (2 * Math.PI * index) / RIM_POINTS;
    const [across, up] = [Math.sin(angle), Math.cos(angle)];
    if (scene.kind === "globe") return sphereRim(centre, radius / KM_PER_DEGREE, across, up);
    const norm = scene.metric === "manhattan" ? Math.abs(across) + Math.abs(up) : 1;
    return { x: centre.x + (radius * across) / norm, y: centre.y + (radius * up) / norm };
  });
}

/** Where a ball ends: on its rim, or at the tips of the roads that it covers. */
export const edgeOf = (scene, ball) =>
  scene.roads ? tips(scene, ball) : rim(scene, scene.clients[ball.centre], ball.radius);

/** Going by latitude, not by bearing, keeps the outline whole when a ball holds a pole. */
function sphereRim(centre, degrees, across, up) {
  const north = Math.min(89.9, centre.y + degrees);
  const south = Math.max(-89.9, centre.y - degrees);
  const latitude = (north + south + (north - south) * up) / 2;
  const [from, to] = [centre.y * RADIAN, latitude * RADIAN];
  const reach = Math.cos(Math.min(180, degrees) * RADIAN);
  const cosine = (reach - Math.sin(from) * Math.sin(to)) / (Math.cos(from) * Math.cos(to));
  const width = Math.acos(clamp(cosine, -1, 1)) / RADIAN;
  return { x: centre.x + (across < 0 ? -width : width), y: mercator(latitude) };
}
