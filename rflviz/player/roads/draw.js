/** The roads, and the trips and balls that follow them, as SVG markup. */
import { mix, toScreen } from "../map/camera.js";
import { px } from "../map/marks.js";
import { covered, junction, tripPoints } from "./shapes.js";

/** More roads than this are too slow to draw afresh in every frame: see bitmap.js. */
const MOST_LIVE_ROADS = 2000;
const BALL_WIDTHS = { internal: 16, medium: 27, external: 38, kept: 22, dropped: 12 };
// The most roads in sight for each width.
const ROAD_WIDTHS = [
  [45, 9],
  [100, 5],
  [2000, 2.5],
  [20000, 1.2],
  [Infinity, 0.6],
];
const RIVER_WIDTH = 56;
const LEAST_STEP_PX = 7;

const at = ({ x, y }) => `${px(x)} ${px(y)}`;

export const isLarge = (roads) => roads.ends.length > 2 * MOST_LIVE_ROADS;

/** The width of a road, which narrows as more of them come into sight. */
export const roadWidth = (inSight, unit) => unit * ROAD_WIDTHS.find(([most]) => inSight <= most)[1];

/** Each road that may cross the map, as its two ends in pixels. `margin` widens the map. */
export function roadsInSight({ scene: { roads }, view, size }, margin = 0) {
  const found = [];
  for (let end = 0; end < roads.ends.length; end += 2) {
    const a = toScreen(view, size, junction(roads, roads.ends[end]));
    const b = toScreen(view, size, junction(roads, roads.ends[end + 1]));
    if (Math.max(a.x, b.x) < -margin || Math.min(a.x, b.x) > size.width + margin) continue;
    if (Math.max(a.y, b.y) < -margin || Math.min(a.y, b.y) > size.height + margin) continue;
    found.push({ a, b, road: end / 2 });
  }
  return found;
}

function river({ scene: { roads }, view, size, palette }) {
  const bends = Array.from({ length: roads.river.length / 2 }, (_, bend) =>
    at(toScreen(view, size, junction({ junctions: roads.river }, bend))),
  );
  if (!bends.length) return "";
  return `<path d="M${bends.join("L")}" fill="none" stroke="${palette.accent}" opacity="0.16"
    stroke-width="${px(RIVER_WIDTH * size.unit)}" stroke-linejoin="round"/>`;
}

export function allRoads(frame) {
  const lines = roadsInSight(frame).map(({ a, b }) => `M${at(a)}L${at(b)}`);
  return `${river(frame)}<path class="rv-roads" d="${lines.join("")}" fill="none" stroke="${frame.palette.road}"
    stroke-width="${px(roadWidth(lines.length, frame.size.unit))}" stroke-linecap="round" opacity="0.75"/>`;
}

/** The path of a trip between two marks, as far as the share `reach` of it. */
export function trip({ scene, layers, view, size }, i, j, from, to, reach) {
  const way = tripPoints(scene, layers, i, j).map((point) => toScreen(view, size, point));
  if (!way.length) return "";
  const least = way.length > 40 ? LEAST_STEP_PX : 0;
  const points = [from];
  for (const point of way) {
    const last = points.at(-1);
    if (Math.hypot(point.x - last.x, point.y - last.y) > least) points.push(point);
  }
  points.push(to);
  const legs = reach * (points.length - 1);
  const [last, next] = [points[Math.floor(legs)], points[Math.ceil(legs)]];
  const tip = { x: mix(last.x, next.x, legs % 1), y: mix(last.y, next.y, legs % 1) };
  return `M${[...points.slice(0, Math.ceil(legs)), tip].map(at).join("L")}`;
}

/** A ball as a band along the roads that it covers. A larger kind of ball has a wider band. */
export function spread({ scene, view, size }, ball, colour) {
  const width = BALL_WIDTHS[ball.style] * size.unit;
  const centre = toScreen(view, size, junction(scene.roads, scene.clients[ball.centre].at));
  const [lines, cells] = [[], new Set()];
  for (const piece of covered(scene, ball)) {
    const [from, to] = [piece.from, piece.to].map((end) => toScreen(view, size, end));
    // Specks that the band already hides are most of a large ball, and slow to draw.
    if (Math.hypot(to.x - from.x, to.y - from.y) < width / 4) {
      const cell = [to.x - centre.x, to.y - centre.y]
        .map((v) => Math.round(v / (0.6 * width)))
        .join();
      if (cells.has(cell) && isLarge(scene.roads)) continue;
      cells.add(cell);
    }
    lines.push(`M${at(from)}L${at(to)}`);
  }
  return `<path class="rv-ball" d="${lines.join("")}" fill="none" stroke="${colour}" stroke-linecap="round"
    stroke-width="${px(width)}" opacity="${ball.quiet ? 0.12 : 0.3}"/>`;
}
