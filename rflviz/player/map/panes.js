/**
 * One map, or two that share a camera. A frame is the first pane, and holds the other as `beside`.
 * Each pane has its own `size`, and its `origin` within the `whole`.
 */
import { textWidth } from "../theme.js";
import { arrange } from "./arrange.js";
import { legend, scaleBar } from "./backdrop.js";
import { LEGEND_HEIGHT, fit } from "./camera.js";
import { label, rectangle } from "./marks.js";

export const panesOf = (frame) => [frame, frame.beside].filter(Boolean);

/** A title is as tall as the legend, so that a lower pane's covers the strip that the upper spares. */
function rooms(layers, whole, home) {
  const title = layers.title ? LEGEND_HEIGHT * whole.unit : 0;
  const room = (x, y, width, height) => ({
    origin: { x, y: y + title },
    size: { ...whole, width, height: height - title },
  });
  const { width, height } = whole;
  if (!layers.beside) return [room(0, 0, width, height)];
  const half = (height - title) / 2;
  const abreast = [0, width / 2].map((x) => room(x, 0, width / 2, height));
  const stacked = [0, half].map((y) => room(0, y, width, half + title));
  const scale = (panes) => fit(home, panes[0].size).scale;
  const widest = Math.max(
    ...[layers, layers.beside].map((side) => textWidth(side.title ?? "", 14)),
  );
  const cramped = (widest + 16) * whole.unit > width / 2;
  return cramped || scale(stacked) >= scale(abreast) ? stacked : abreast;
}

/** The frame that shows `content`. `viewFor` gives the camera for a pane's size and its balls. */
export function layOut(content, whole, home, viewFor) {
  const sides = [content.layers, content.layers.beside].filter(Boolean);
  const spaces = rooms(content.layers, whole, home);
  const view = viewFor(
    spaces[0].size,
    sides.flatMap(({ balls }) => balls ?? []),
  );
  const [first, beside] = sides.map((layers, at) => {
    const pane = { ...content, ...spaces[at], layers, whole, view, halved: sides.length > 1 };
    return { ...pane, placement: arrange(pane) };
  });
  return { ...first, beside };
}

const sameBut = (spared, one, other) =>
  Object.keys({ ...one, ...other }).every((key) => key === spared || one[key] === other[key]);

/** Whether `layOut` would place both alike. Rings around clients move nothing. */
export const sameLayout = (one, other) =>
  sameBut("layers", one, other) && sameBut("ringed_clients", one.layers, other.layers);

/** The pane under a pixel of the whole, and that pixel within it. */
export function paneAt(frame, { x, y }) {
  const pane = panesOf(frame).findLast(({ origin }) => x >= origin.x && y >= origin.y) ?? frame;
  return { pane, pixel: { x: x - pane.origin.x, y: y - pane.origin.y } };
}

function title({ layers, origin, size, palette }, _, panes) {
  if (!layers.title) return "";
  const up = (LEGEND_HEIGHT * size.unit) / 2;
  const middle = { x: origin.x + size.width / 2, y: origin.y - up };
  const fits =
    (size.width - 16 * size.unit) /
    Math.max(...panes.map((pane) => textWidth(pane.layers.title ?? "", 1)));
  return (
    rectangle(middle, { across: size.width / 2, up }, `fill="${palette.panel}"`) +
    label(layers.title, middle, Math.min(17 * size.unit, fits), palette.ink)
  );
}

/** What the panes share: their titles, the line between them, the scale bar and the legend. */
export function surround(frame) {
  const { beside, whole, palette } = frame;
  const divider = beside?.origin.x
    ? `<path d="M${beside.origin.x} 0V${whole.height}" stroke="${palette.border}" stroke-width="2"/>`
    : "";
  const panes = panesOf(frame);
  return panes.map(title).join("") + divider + scaleBar(frame) + legend(panes);
}
