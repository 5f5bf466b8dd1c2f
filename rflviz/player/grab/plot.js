/** The pictures of a grab, as pieces of SVG markup. Every place and height arrives as a share of the plot. */
import { escapeXml } from "../dom.js";
import { px } from "../map/marks.js";
import { textWidth } from "../theme.js";

/** Lengths in em. `EDGE` leaves room for the knob at either end. */
export const EDGE = 0.7;
const BARS_HEIGHT = 7;
const PLOT_HEIGHT = 5;
const ROW = 1.15;
const TYPE = 0.88;

const words = (text, x, y, em, colour, anchor = "start") =>
  `<text x="${px(x)}" y="${px(y)}" font-size="${px(TYPE * em)}" font-weight="600"
    text-anchor="${anchor}" fill="${colour}">${escapeXml(text)}</text>`;

const rule = (x1, y1, x2, y2, colour, width, extra = "") =>
  `<path d="M${px(x1)} ${px(y1)}L${px(x2)} ${px(y2)}" stroke="${colour}" stroke-width="${width}"
    stroke-linecap="round" ${extra}/>`;

const box = (x, y, width, height, colour, opacity = 1) =>
  `<rect x="${px(x)}" y="${px(y)}" width="${px(width)}" height="${px(height)}" fill="${colour}"
    opacity="${opacity}"/>`;

const knob = (x, y, em, palette) =>
  `<circle class="rv-knob" cx="${px(x)}" cy="${px(y)}" r="${px(0.58 * em)}" fill="${palette.accent}"
    stroke="${palette.paper}" stroke-width="2"/>`;

const cropped = (markup, width, top, bottom) =>
  `<svg y="${top}" width="${width}" height="${bottom - top}"
    viewBox="0 ${top} ${width} ${bottom - top}">${markup}</svg>`;

/** A dashed line across the plot. Its name has a plate, to be read over any fill. */
function level(label, left, right, y, em, palette) {
  const width = textWidth(label, TYPE * em) + 0.5 * em;
  const middle = right - 0.5 * em - width / 2;
  return (
    rule(left, y, right, y, palette.ink, 1.5, 'stroke-dasharray="5 4"') +
    box(middle - width / 2, y - 0.55 * em, width, 1.1 * em, palette.paper) +
    words(label, middle, y + 0.32 * em, em, palette.ink, "middle")
  );
}

/** Labels under the strip. One that would touch another drops a row. */
function labelRows(labels, width, em) {
  const placed = [];
  for (const { text, x, colour } of labels) {
    const half = textWidth(text, TYPE * em) / 2;
    const middle = Math.max(half, Math.min(width - half, x));
    const touches = (row) =>
      placed.some((one) => one.row === row && Math.abs(one.x - middle) < one.half + half + em / 2);
    let row = 0;
    while (touches(row)) row += 1;
    placed.push({ text, x: middle, half, row, colour });
  }
  return placed;
}

function legend(series, palette, em) {
  let x = EDGE * em;
  const entries = series.map(({ label, colour }) => {
    const entry =
      box(x, 0.2 * em, 0.7 * em, 0.7 * em, palette[colour]) +
      words(label, x + 0.9 * em, 0.85 * em, em, palette.ink);
    x += 1.6 * em + textWidth(label, TYPE * em);
    return entry;
  });
  return entries.join("");
}

/** Stacked columns, one a stop, which meet halfway between stops. */
function columns({ stops, series }, xOf, yOf, palette) {
  const floors = stops.map(() => 0);
  const edge = (at) => xOf(((stops[at - 1] ?? stops[0]).at + (stops[at] ?? stops.at(-1)).at) / 2);
  const bands = series.map(({ colour, heights }) => {
    const outline = heights.map((height, at) => {
      const [low, high] = [yOf(floors[at]), yOf((floors[at] += height))];
      return `M${px(edge(at))} ${px(low)}V${px(high)}H${px(edge(at + 1))}V${px(low)}Z`;
    });
    return `<path d="${outline.join("")}" fill="${palette[colour]}"/>`;
  });
  return bands.join("");
}

function curves({ stops, series }, chosen, xOf, yOf, palette) {
  const lines = series.map(({ colour, heights }) => {
    const points = heights.map((height, at) => `${px(xOf(stops[at].at))},${px(yOf(height))}`);
    const [x, y] = points[chosen].split(",");
    return `<polyline points="${points.join(" ")}" fill="none" stroke="${palette[colour]}"
      stroke-width="3" stroke-linejoin="round"/><circle cx="${x}" cy="${y}" r="4.5" fill="${palette[colour]}"/>`;
  });
  return lines.join("");
}

/**
 * The track with its knob, under a plot of the series if there are any.
 * @param {import("../types.js").Grab} grab
 */
export function strip(grab, chosen, { width, em, palette }) {
  const { stops, series = [], ticks = [], levels = [], zones = [] } = grab;
  const named = series.filter(({ label }) => label);
  const top = named.length ? 1.4 * em : 0.2 * em;
  const floor =
    top + (series.length ? PLOT_HEIGHT * em * (grab.bars ? 0.7 : levels.length ? 1.6 : 1) : 0);
  const track = floor + 0.7 * em;
  const xOf = (share) => EDGE * em + share * (width - 2 * EDGE * em);
  const yOf = (share) => floor - share * (floor - top);
  const here = xOf(stops[chosen].at);
  const labels = labelRows(
    [
      ...ticks.map(({ at, label }) => ({ text: label, x: xOf(at), colour: palette.soft })),
      ...zones
        .filter(({ label }) => label)
        .map(({ start, end, label }) => ({
          text: label,
          x: xOf((start + end) / 2),
          colour: palette.bad,
        })),
    ],
    width,
    em,
  );
  const pieces = [
    legend(named, palette, em),
    grab.stacked
      ? columns({ stops, series }, xOf, yOf, palette)
      : cropped(curves({ stops, series }, chosen, xOf, yOf, palette), width, top, track),
    rule(xOf(0), track, xOf(1), track, palette.border, 0.3 * em),
    ...zones.map(({ start, end }) =>
      rule(xOf(start), track, xOf(end), track, palette.bad, 0.3 * em),
    ),
    ...ticks.map(({ at }) =>
      rule(xOf(at), top, xOf(at), track + 0.5 * em, palette.ink, 1, 'stroke-dasharray="2 4"'),
    ),
    ...levels.map(({ at, label }) => level(label, xOf(0), xOf(1), yOf(at), em, palette)),
    series.length ? rule(here, top, here, track, palette.ink, 2) : "",
    knob(here, track, em, palette),
    ...labels.map(({ text, x, row, colour }) =>
      words(text, x, track + (1.5 + ROW * row) * em, em, colour, "middle"),
    ),
  ];
  const rows = Math.max(0, ...labels.map(({ row }) => row + 1));
  return { pieces, height: track + (0.75 + ROW * rows) * em };
}

/**
 * Bars that are cut by a line at the chosen stop's height.
 * @param {import("../types.js").Grab} grab
 */
export function cutBars({ bars, stops }, chosen, { width, em, palette }) {
  const height = BARS_HEIGHT * em;
  const yOf = (share) => height - EDGE * em - share * (height - 2 * EDGE * em);
  const [left, right, level] = [EDGE * em, width - 2.2 * EDGE * em, stops[chosen].at];
  const pitch = (right - left) / bars.length;
  const part = (colour, low, high) => {
    const outline = bars.map(
      (bar, at) =>
        `M${px(left + at * pitch)} ${px(yOf(low(bar)))}V${px(yOf(high(bar)))}h${px(0.8 * pitch)}V${px(yOf(low(bar)))}Z`,
    );
    return `<path d="${outline.join("")}" fill="${colour}"/>`;
  };
  const cut = (bar) => Math.min(bar, level);
  const pieces = [
    box(left, yOf(level), right - left, yOf(0) - yOf(level), palette.accent, 0.18),
    part(palette.client, () => 0, cut),
    part(palette.attack, cut, (bar) => bar),
    rule(left, yOf(level), width - EDGE * em, yOf(level), palette.accent, 3),
    knob(width - EDGE * em, yOf(level), em, palette),
  ];
  return { pieces, height };
}
