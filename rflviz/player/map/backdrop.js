/** What lies under and around the marks: coasts or a grid, the legend and the scale bar. */
import { short } from "../dom.js";
import { textWidth } from "../theme.js";
import { LEGEND_HEIGHT, toScreen } from "./camera.js";
import { CLIENT_MARKS, clientMarks, label, px, rectangle } from "./marks.js";
import { groundScale, mercator } from "./projection.js";

const TYPE = 14;

/** The largest of 1, 2, 5, 10, 20, … that is at most `limit`. */
function roundLength(limit) {
  const power = 10 ** Math.floor(Math.log10(limit));
  return power * ([5, 2].find((digit) => digit * power <= limit) ?? 1);
}

/** Coasts and borders in plane units. They are drawn once, and moved by `planeTransform`. */
export function coasts(outlines, palette) {
  if (!outlines) return "";
  const trace = (lines, end) =>
    lines
      .map(
        (flat) => `M${flat.map((v, at) => (at % 2 ? mercator(v).toFixed(4) : v)).join(" ")}${end}`,
      )
      .join("");
  const stroke = `stroke="${palette.border}" vector-effect="non-scaling-stroke" stroke-linejoin="round"`;
  return `<path d="${trace(outlines.land, "Z")}" fill="${palette.land}" fill-rule="evenodd" ${stroke}/>
    <path d="${trace(outlines.lakes, "Z")}" fill="${palette.sea}" ${stroke}/>
    <path d="${trace(outlines.borders, "")}" fill="none" ${stroke}/>`;
}

export const groundColour = (outlines, palette) =>
  outlines?.land.length ? palette.sea : palette.paper;

export function planeTransform(view, size) {
  const { x, y } = toScreen(view, size, { x: 0, y: 0 });
  return `matrix(${view.scale} 0 0 ${-view.scale} ${x} ${y})`;
}

export function grid({ scene, view, size, palette }) {
  if (scene.kind !== "plane") return "";
  const spacing = roundLength((110 * size.unit) / view.scale) * view.scale;
  const origin = toScreen(view, size, { x: 0, y: 0 });
  let lines = "";
  for (let x = origin.x % spacing; x < size.width; x += spacing)
    lines += `M${px(x)} 0V${size.height}`;
  for (let y = origin.y % spacing; y < size.height; y += spacing)
    lines += `M0 ${px(y)}H${size.width}`;
  return `<path d="${lines}" stroke="${palette.grid}" fill="none"/>`;
}

/** The scale bar's words and its length in pixels, which is 0 where the map has no scale. */
function scaleOf({ scene, view, size }) {
  if (scene.kind === "sketch") return { text: "A sketch, not to scale", length: 0 };
  const perPixel = groundScale(scene, view) / view.scale;
  if (!perPixel)
    return { text: scene.roads ? "Distance is by road" : "Distances are not to scale", length: 0 };
  const length = roundLength(Math.min(110 * size.unit, size.width / 5) * perPixel);
  const unit = scene.kind === "globe" ? "km" : scene.unit;
  return { text: `${short(length)} ${unit}`, length: length / perPixel };
}

/** How far in from the right edge the scale bar reaches. */
export function scaleBarWidth(frame) {
  const { text, length } = scaleOf(frame);
  return textWidth(text, TYPE * frame.size.unit) + length + 20 * frame.size.unit;
}

export function scaleBar(frame) {
  const { whole, palette } = frame;
  const { text, length } = scaleOf(frame);
  const [x, y] = [whole.width - 12 * whole.unit, whole.height - (LEGEND_HEIGHT + 8) * whole.unit];
  const type = TYPE * whole.unit;
  const middle = { x: x - length - 6 - textWidth(text, type) / 2, y: y - 3 };
  const bar = `<path d="M${x} ${y - 5}v5h${px(-length)}v-5" fill="none" stroke="${palette.soft}"/>`;
  return (length ? bar : "") + label(text, middle, type, palette.soft, palette.paper);
}

export function legend(panes) {
  const { scene, whole: size, palette, placement } = panes[0];
  const { unit } = size;
  const y = size.height - (LEGEND_HEIGHT * unit) / 2;
  const square =
    (fill, dashes = "none") =>
    (spot) =>
      rectangle(
        spot,
        { across: 5.5 * unit, up: 5.5 * unit },
        `fill="${fill}" stroke="${palette.ink}" stroke-width="1.5" stroke-dasharray="${dashes}"`,
      );
  const letters = Object.keys(CLIENT_MARKS).filter((letter) =>
    panes.some(({ layers }) => (layers.clients ?? ".").includes(letter)),
  );
  const stocked = panes.some(({ layers }) => layers.supply);
  const setAside = panes.some(({ layers }) => layers.removed?.length);
  const shares = panes.some(({ layers }) => layers.links?.length && !layers.clients);
  const dash = (spot) =>
    rectangle(spot, { across: 7 * unit, up: 1.3 * unit }, `fill="${palette.accent}"`);
  // Where the strip is short, the entries that are most `spare` give way first.
  const entry = (text, spare, symbol = null) => ({ text, spare, symbol });
  const entries = [
    entry("facility", stocked ? 4 : 2, square(palette.paper)),
    stocked &&
      entry(scene.model === "urfl" ? "how far open" : "units in stock", 2, square(palette.ink)),
    setAside && entry("set aside", 1, square(palette.line, "2.5")),
    ...letters.map((letter) =>
      entry(CLIENT_MARKS[letter].name, ".f".includes(letter) ? 3 : 0, (spot) =>
        clientMarks(letter, [spot], 5 * unit, palette),
      ),
    ),
    shares && entry("share of a client's unit", 3.5, dash),
    placement.spread && entry("(dots moved apart)", 5),
    placement.stride > 1 && entry(`(lines for 1 client in ${placement.stride})`, 1),
  ].filter(Boolean);
  const type = TYPE * unit;
  const widthOf = ({ text, symbol }) => textWidth(text, type, 400) + (symbol ? 30 : 12) * unit;
  let room = size.width - 4 * unit;
  const kept = entries
    .toSorted((a, b) => a.spare - b.spare)
    .filter((one) => (room -= widthOf(one)) >= 0);
  let x = 10 * unit;
  const drawn = entries
    .filter((one) => kept.includes(one))
    .map(({ text, symbol }) => {
      const words = { x: x + (symbol ? 17 * unit : 0) + textWidth(text, type, 400) / 2, y };
      const spot = { x: x + 6 * unit, y };
      x += widthOf({ text, symbol });
      return (symbol?.(spot) ?? "") + label(text, words, type, palette.ink, null, 400);
    });
  const strip = { across: size.width / 2, up: (LEGEND_HEIGHT * unit) / 2 };
  return rectangle({ x: size.width / 2, y }, strip, `fill="${palette.paper}"`) + drawn.join("");
}
