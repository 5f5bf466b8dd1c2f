/** Balls on the screen: their rims, which side of them a pixel is on, and their picture. */
import { spread } from "../roads/draw.js";
import { textWidth } from "../theme.js";
import { LEGEND_HEIGHT, fromScreen, toScreen } from "./camera.js";
import { BALL_DASHES, circle, label, polygon, px, rectangle } from "./marks.js";
import { distance, edgeOf, groundScale, project, unproject } from "./projection.js";

// A place that lies on a rim is in the ball, whatever the last digit says.
const TIE = 1 + 1e-9;
const MOST_FILLED = 0.7;
const SAMPLES = [0.02, 0.26, 0.5, 0.74, 0.98];
const LEAST_RADIUS = 3;
export const KNOB = 11;

/** Whether a ball is too small for a rim that dots could be seen inside. None is then drawn. */
export const isSpeck = ({ scene, view }, { centre, radius }) =>
  radius * view.scale < LEAST_RADIUS * groundScale(scene, project(scene, scene.clients[centre]));

export function rimPixels(frame, ball) {
  const { scene, view, size } = frame;
  return isSpeck(frame, ball) ? [] : edgeOf(scene, ball).map((at) => toScreen(view, size, at));
}

/** The distance from a ball's centre to what lies under a pixel. */
export const distanceTo = ({ scene, view, size }, { centre }, pixel) =>
  distance(scene, scene.clients[centre], unproject(scene, fromScreen(view, size, pixel)));

/** About how many pixels inside its rim a pixel is. Outside, it is negative. */
export function depthIn(frame, ball, pixel) {
  const { scene, view, size } = frame;
  const perPixel = groundScale(scene, fromScreen(view, size, pixel)) / view.scale;
  const slant = scene.metric === "manhattan" ? Math.SQRT2 : 1;
  return (ball.radius - distanceTo(frame, ball, pixel)) / perPixel / slant;
}

/** The balls that have a rim to be on one side of. */
export const rimmed = (frame) =>
  (frame.layers.balls ?? []).filter((ball) => {
    const centre = frame.scene.clients[ball.centre];
    return Number.isFinite(distance(frame.scene, centre, centre)) && !isSpeck(frame, ball);
  });

/** A function that says how far a pixel is from the nearest rim, on the side where `place` truly is. */
export function clearanceFor(frame, place, within) {
  const { scene, view, size } = frame;
  const spot = toScreen(view, size, project(scene, place));
  const sides = rimmed(frame)
    .filter((ball) => Math.abs(depthIn(frame, ball, spot)) < within)
    .map((ball) => {
      const inside = distance(scene, scene.clients[ball.centre], place) <= ball.radius * TIE;
      return { ball, sign: inside ? 1 : -1 };
    });
  return (pixel) => Math.min(...sides.map(({ ball, sign }) => sign * depthIn(frame, ball, pixel)));
}

/** The share of the view that a ball covers. */
export function cover(frame, ball) {
  const { width, height, unit } = frame.size;
  const pixels = SAMPLES.flatMap((across) =>
    SAMPLES.map((down) => ({ x: across * width, y: down * (height - LEGEND_HEIGHT * unit) })),
  );
  return pixels.filter((pixel) => depthIn(frame, ball, pixel) > 0).length / pixels.length;
}

/** A ball on a globe may go round the back, and come into view again from the other side. */
function outline({ scene, view, size }, points) {
  const turns = scene.kind === "globe" ? [0, -360, 360] : [0];
  return turns
    .map((turn) => points.map(({ x, y }) => ({ x: x + turn * view.scale, y })))
    .filter(
      (copy, at) => !at || (copy.some(({ x }) => x > 0) && copy.some(({ x }) => x < size.width)),
    )
    .map(polygon)
    .join("");
}

function knob({ x, y }, { size: { unit }, palette }) {
  const arrow = (side) =>
    `M${px(x + side * 2 * unit)} ${px(y - 4 * unit)}l${side * 5 * unit} ${4 * unit}l${-side * 5 * unit} ${4 * unit}z`;
  return `<path class="rv-rim-knob" d="${circle({ x, y }, px(KNOB * unit))}" fill="${palette.accent}"
    stroke="${palette.paper}" stroke-width="2"/><path d="${arrow(1)}${arrow(-1)}" fill="${palette.paper}"/>`;
}

/** The rims, and apart from them their labels, which go on top of the marks. */
export function drawBalls(frame) {
  const { layers, size, palette, placement } = frame;
  let [rims, names] = ["", ""];
  (layers.balls ?? []).forEach((ball, index) => {
    const points = rimPixels(frame, ball);
    const colour = ball.style === "kept" ? palette.c3 : palette.ball;
    const dashes = BALL_DASHES[ball.style].map((length) => length * size.unit).join(" ") || "none";
    const tint = cover(frame, ball) > MOST_FILLED ? 0 : ball.quiet ? 0.03 : 0.07;
    if (frame.scene.roads) rims += spread(frame, ball, colour);
    else if (points.length)
      rims += `<path class="rv-ball" data-ball="${index}" d="${outline(frame, points)}" fill="${colour}" fill-opacity="${tint}"
      stroke="${colour}" stroke-width="${px((ball.quiet ? 1.6 : 3) * size.unit)}" stroke-dasharray="${dashes}"
      stroke-opacity="${ball.quiet ? 0.6 : 1}" stroke-linecap="round"/>`;
    const [named, held] = [points[placement.rimLabels[index]], points[placement.knobs[index]]];
    if (named) {
      const plate = {
        across: textWidth(ball.label, placement.type) / 2 + 3,
        up: placement.type * 0.55,
      };
      names += rectangle(named, plate, `rx="4" fill="${palette.paper}" opacity="0.85"`);
      names += label(ball.label, named, placement.type, colour);
    }
    if (held) names += knob(held, frame);
  });
  return { rims, names };
}
