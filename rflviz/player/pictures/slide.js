/** A step as a 16:9 picture for slides: the map, with the words and the chart beside it. */
import { escapeXml } from "../dom.js";
import { coasts, groundColour, planeTransform } from "../map/backdrop.js";
import { frameBalls, homeBox } from "../map/camera.js";
import { draw } from "../map/draw.js";
import { layOut, panesOf, surround } from "../map/panes.js";
import { allRoads, isLarge } from "../roads/draw.js";
import { tableLines } from "../table.js";
import { FONT, textWidth } from "../theme.js";
import { grabPicture } from "./grab.js";

export const SLIDE = { width: 1280, height: 720 };
export const UNIT = 1.2;
const MAP = { width: 820, height: SLIDE.height, unit: UNIT };
const LEFT = MAP.width + 24;
const COLUMN = SLIDE.width - LEFT - 24;
export const CHART = { width: COLUMN + 24, height: 280 };

/** The map's frame for one step, ready for `tween` and `slide`. */
export function slideFrame(backdrop, { layers }) {
  const { scene, outlines } = layers.other_map ?? backdrop;
  const home = homeBox(scene);
  const viewFor = (size, balls) => frameBalls(home, size, scene, balls);
  return layOut({ ...backdrop, scene, outlines, layers }, MAP, home, viewFor);
}

function wrap(text, size, weight) {
  const lines = [];
  for (const word of text.split(" ")) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length && textWidth(longer, size, weight) <= COLUMN) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}

function paragraphs(step) {
  const paragraph = (text, size, weight, tone = "ink") => ({ text, size, weight, tone });
  const code = ({ number, text, verdict, lit, sides = [] }) =>
    paragraph(
      [`${number} ${text} ${verdict ?? ""}`.trim(), ...sides.map(({ words }) => words)].join("\n"),
      17,
      lit ? 700 : 400,
      lit ? "accent" : "soft",
    );
  return [
    paragraph(step.headline, 28, 700),
    paragraph(step.text, 21, 400),
    ...(step.code ?? []).map(code),
    ...(step.figures ?? []).map(({ label, value }) => paragraph(`${label}: ${value}`, 18, 600)),
    ...(step.table ? tableLines(step.table) : []).map((line) => paragraph(line, 17, 600)),
    ...(step.choices ?? []).map(({ label }) => paragraph(`○ ${label}`, 20, 600, "accent")),
    ...(step.checks ?? []).map(({ name, statement, sides, holds, lapsed }) =>
      paragraph(
        `${holds ? "✓" : "✗"} ${name}. ${statement}\n${sides}. ${lapsed ?? ""}`,
        17,
        400,
        holds ? "good" : "bad",
      ),
    ),
    ...(step.aside ? [paragraph(step.aside, 16, 400, "soft")] : []),
  ];
}

function words(step, palette, floor, scale = 1) {
  let [markup, y] = ["", 18];
  for (const { text, size, weight, tone } of paragraphs(step)) {
    for (const line of text.split("\n").flatMap((part) => wrap(part, size * scale, weight))) {
      y += size * scale * 1.3;
      markup += `<text x="${LEFT}" y="${y.toFixed(1)}" font-size="${size * scale}" font-weight="${weight}"
        fill="${palette[tone]}">${escapeXml(line)}</text>`;
    }
    y += size * scale * 0.5;
  }
  return y > floor && scale > 0.5 ? words(step, palette, floor, scale - 0.05) : markup;
}

function listing(text, palette) {
  return text
    .split("\n")
    .map(
      (line, row) =>
        `<text x="24" y="${56 + 40 * row}" font-size="26" xml:space="preserve"
      fill="${palette.ink}">${escapeXml(line)}</text>`,
    )
    .join("");
}

function pane(frame) {
  const { palette, outlines, view, size, origin, scene } = frame;
  const network = scene.roads && isLarge(scene.roads) ? allRoads(frame) : "";
  return `<svg x="${origin.x}" y="${origin.y}" width="${size.width}" height="${size.height}">
    <rect width="${size.width}" height="${size.height}" fill="${groundColour(outlines, palette)}"/>
    <g transform="${planeTransform(view, size)}">${coasts(outlines, palette)}</g>${network}${draw(frame)}</svg>`;
}

/** The whole picture as an SVG document. `chart` is the chart's own SVG, if the step has one. */
export function slide(frame, step, chart = "") {
  const { palette } = frame;
  const { grab } = step;
  const control = grab && grabPicture(grab, grab.start ?? 0, CHART.width, palette);
  let [below, floor] = ["", SLIDE.height - 12];
  for (const part of [chart && { markup: chart, height: CHART.height }, control].filter(Boolean))
    below += `<g transform="translate(${LEFT - 12} ${(floor -= part.height + 6)})">${part.markup}</g>`;
  const picture = step.listing
    ? listing(step.listing, palette)
    : panesOf(frame).map(pane).join("") + surround(frame);
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${SLIDE.width}" height="${SLIDE.height}"
    viewBox="0 0 ${SLIDE.width} ${SLIDE.height}" font-family="${FONT}">
    <rect width="${SLIDE.width}" height="${SLIDE.height}" fill="${palette.paper}"/>
    ${picture}
    <rect x="${MAP.width}" width="${SLIDE.width - MAP.width}" height="${SLIDE.height}" fill="${palette.panel}"/>
    ${below}${words(step, palette, floor)}</svg>`;
}
