/** The visual language: each kind of client has its own shape as well as its own colour. */
import { escapeXml, short } from "../dom.js";
import LOOK from "../look.js";
import { textWidth } from "../theme.js";

const FULL_HEIGHT = 480;

export const px = (value) => Math.round(value * 10) / 10;

export const circle = ({ x, y }, r) =>
  `M${px(x - r)} ${px(y)}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;

export const polygon = (points) => `M${points.map(({ x, y }) => `${px(x)} ${px(y)}`).join("L")}Z`;

/** A function that outlines the named shape at a spot. */
function outliner(shape) {
  const corners = LOOK.corners[shape]?.split(" ").map((pair) => pair.split(",").map(Number));
  if (!corners) return circle;
  return ({ x, y }, r) => polygon(corners.map(([dx, dy]) => ({ x: x + r * dx, y: y + r * dy })));
}

export const CLIENT_MARKS = LOOK.marks;

export const BALL_DASHES = {
  internal: [],
  medium: [9, 6],
  external: [1, 6],
  kept: [],
  dropped: [6, 5],
};

export function clientMarks(letter, spots, radius, palette) {
  const { colour, shape, opacity = 1 } = CLIENT_MARKS[letter];
  const outlineAt = outliner(shape);
  const outline = spots.map((spot) => outlineAt(spot, px(radius))).join("");
  return `<path class="rv-dots" d="${outline}" fill="${palette[colour]}" opacity="${opacity}"
    stroke="${palette.paper}" stroke-width="${px(radius / 3)}" paint-order="stroke"/>`;
}

/** Less supply than this is only a trace. */
export const TRACE = 0.005;

export const supplyText = (units) => (units < TRACE ? "≈0" : short(units, units < 1 ? 2 : 3));

/** Marks shrink as the map fills up. */
export function markSizes(scene, { height, unit }) {
  // A short map is as crowded as one with more clients.
  const squeeze = Math.max(1, (FULL_HEIGHT * unit) / height) ** 2;
  const [n, m] = [scene.facilities.length, scene.clients.length * squeeze];
  return {
    client: unit * (m <= 20 ? 7.5 : m <= 120 ? 5.5 : m <= 400 ? 4 : m <= 2000 ? 2.4 : 1.6),
    stocked: unit * (n <= 12 ? 14 : n <= 60 ? 13 : 11),
    empty: unit * (n <= 12 ? 10 : n <= 60 ? 7 : n <= 300 ? 4.5 : 3),
  };
}

/** Half the width and height of a facility's square, which widens to hold its number. */
export function facilityExtent(units, sizes) {
  if (!units) return { across: sizes.empty, up: sizes.empty };
  const needed = textWidth(supplyText(units), sizes.stocked * 1.1, 700) / 2 + sizes.stocked / 4;
  return { across: Math.max(sizes.stocked, needed), up: sizes.stocked };
}

export const rectangle = ({ x, y }, { across, up }, style) =>
  `<rect x="${px(x - across)}" y="${px(y - up)}" width="${px(2 * across)}" height="${px(2 * up)}" ${style}/>`;

/** Text centred on a spot, with a halo that keeps it readable over lines. */
export function label(text, { x, y }, size, colour, halo, weight = 600) {
  const stroke = halo ? `stroke="${halo}" stroke-width="${px(size / 4)}" paint-order="stroke"` : "";
  return `<text x="${px(x)}" y="${px(y + size * 0.35)}" font-size="${px(size)}" font-weight="${weight}"
    text-anchor="middle" fill="${colour}" stroke-linejoin="round" ${stroke}>${escapeXml(text)}</text>`;
}
