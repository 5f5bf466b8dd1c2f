/** What lies under and around the marks: coasts or a grid, the legend and the scale bar. */
import { short } from "../dom.js";
import { textWidth } from "../theme.js";
import { LEGEND_HEIGHT, fromScreen, toScreen } from "./camera.js";
import { CLIENT_MARKS, clientMarks, label, px, rectangle } from "./marks.js";
import { groundScale, mercator } from "./projection.js";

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

export function scaleBar({ scene, view, size, palette }) {
  const [x, y] = [size.width - 12 * size.unit, size.height - (LEGEND_HEIGHT + 8) * size.unit];
  const type = 12 * size.unit;
  const note = (text, right) =>
    label(
      text,
      { x: right - textWidth(text, type) / 2, y: y - 3 },
      type,
      palette.soft,
      palette.paper,
    );
  if (scene.kind === "sketch") return note("Sketch: near things are near, but not to scale", x);
  const perPixel =
    groundScale(scene, fromScreen(view, size, { x, y: size.height / 2 })) / view.scale;
  if (!perPixel) return note("Distances come from the table, not from the map", x);
  const length = roundLength(110 * size.unit * perPixel);
  const unit = scene.kind === "globe" ? "km" : scene.unit;
  return `<path d="M${x} ${y - 5}v5h${px(-length / perPixel)}v-5" fill="none" stroke="${palette.soft}"/>
    ${note(`${short(length)} ${unit}`, x - length / perPixel - 6)}`;
}

export function legend(panes) {
  const { scene, whole: size, palette, placement } = panes[0];
  const { unit } = size;
  const y = size.height - (LEGEND_HEIGHT * unit) / 2;
  const square = (fill) => (spot) =>
    rectangle(
      spot,
      { across: 5.5 * unit, up: 5.5 * unit },
      `fill="${fill}" stroke="${palette.ink}" stroke-width="1.5"`,
    );
  const letters = Object.keys(CLIENT_MARKS).filter((letter) =>
    panes.some(({ layers }) => (layers.clients ?? ".").includes(letter)),
  );
  const entries = [
    ["facility", square(palette.paper)],
    panes.some(({ layers }) => layers.supply) && [
      scene.model === "urfl" ? "how far open" : "units in stock",
      square(palette.ink),
    ],
    ...letters.map((letter) => [
      CLIENT_MARKS[letter].name,
      (spot) => clientMarks(letter, [spot], 5 * unit, palette),
    ]),
    placement.spread && ["(crowds spread out)", null],
    placement.stride > 1 && [`(lines for 1 client in ${placement.stride})`, null],
  ].filter(Boolean);
  const type = 13 * unit;
  let x = 12 * unit;
  const drawn = entries.map(([text, symbol]) => {
    const start = x + (symbol ? 18 * unit : 0);
    const width = textWidth(text, type);
    const spot = { x: x + 6 * unit, y };
    x = start + width + 14 * unit;
    if (start + width > size.width) return "";
    return (symbol?.(spot) ?? "") + label(text, { x: start + width / 2, y }, type, palette.soft);
  });
  const strip = { across: size.width / 2, up: (LEGEND_HEIGHT * unit) / 2 };
  return rectangle({ x: size.width / 2, y }, strip, `fill="${palette.paper}"`) + drawn.join("");
}
