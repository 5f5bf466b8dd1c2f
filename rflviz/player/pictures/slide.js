/** A step as a 16:9 picture for slides: the map and its chart, with the words beside them. */
import { escapeXml } from "../dom.js";
import { arrange } from "../map/arrange.js";
import { coasts, groundColour, planeTransform } from "../map/backdrop.js";
import { frameBalls, homeBox } from "../map/camera.js";
import { draw } from "../map/draw.js";
import { FONT, textWidth } from "../theme.js";

export const SLIDE = { width: 1280, height: 720 };
export const CHART = { width: 860, height: 300 };
export const UNIT = 1.2;
const LEFT = CHART.width + 24;
const COLUMN = SLIDE.width - LEFT - 24;

/** The map's frame for one step, ready for `draw` and `tween`. */
export function slideFrame({ scene, outlines, palette }, step) {
  const size = {
    width: CHART.width,
    height: SLIDE.height - (step.chart ? CHART.height : 0),
    unit: UNIT,
  };
  const view = frameBalls(homeBox(scene), size, scene, step.layers.balls);
  const frame = { scene, outlines, palette, layers: step.layers, size, view };
  return { ...frame, placement: arrange(frame) };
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
  const code = ({ number, text, numbers, verdict, lit }) =>
    paragraph(
      `${number}. ${text}${numbers ? `\n${numbers} (${verdict ?? "?"})` : ""}`,
      17,
      lit ? 700 : 400,
      lit ? "accent" : "soft",
    );
  return [
    paragraph(step.headline, 28, 700),
    paragraph(step.text, 21, 400),
    ...(step.code ?? []).map(code),
    ...(step.figures ?? []).map(({ label, value }) => paragraph(`${label}: ${value}`, 18, 600)),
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

function words(step, palette, scale = 1) {
  let [markup, y] = ["", 18];
  for (const { text, size, weight, tone } of paragraphs(step)) {
    for (const line of text.split("\n").flatMap((part) => wrap(part, size * scale, weight))) {
      y += size * scale * 1.3;
      markup += `<text x="${LEFT}" y="${y.toFixed(1)}" font-size="${size * scale}" font-weight="${weight}"
        fill="${palette[tone]}">${escapeXml(line)}</text>`;
    }
    y += size * scale * 0.5;
  }
  return y > SLIDE.height && scale > 0.5 ? words(step, palette, scale - 0.1) : markup;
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

/** The whole picture as an SVG document. `chart` is the chart's own SVG, if the step has one. */
export function slide(frame, step, chart = "") {
  const { palette, outlines, view, size } = frame;
  const picture = step.listing
    ? listing(step.listing, palette)
    : `
    <rect width="${size.width}" height="${size.height}" fill="${groundColour(outlines, palette)}"/>
    <g transform="${planeTransform(view, size)}">${coasts(outlines, palette)}</g>${draw(frame)}`;
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${SLIDE.width}" height="${SLIDE.height}"
    viewBox="0 0 ${SLIDE.width} ${SLIDE.height}" font-family="${FONT}">
    <rect width="${SLIDE.width}" height="${SLIDE.height}" fill="${palette.paper}"/>
    <svg width="${size.width}" height="${size.height}">${picture}</svg>
    <g transform="translate(0 ${size.height})">${chart}</g>
    <rect x="${size.width}" width="${SLIDE.width - size.width}" height="${SLIDE.height}" fill="${palette.panel}"/>
    ${words(step, palette)}</svg>`;
}
