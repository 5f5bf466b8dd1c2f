/** A step's grab control in a saved picture, where a chart would be. */
import { escapeXml } from "../dom.js";
import { cutBars, strip } from "../grab/plot.js";

const EM = 18;

/** @returns {{markup: string, height: number}} */
export function grabPicture(grab, chosen, width, palette) {
  const look = { width, em: EM, palette };
  const words = (text, x, anchor) =>
    `<text x="${x}" y="${EM}" font-size="${EM}" font-weight="600" text-anchor="${anchor}"
      fill="${palette.ink}">${escapeXml(text)}</text>`;
  let markup = words(grab.stops[chosen].label, width / 2, "middle");
  let height = 1.5 * EM;
  for (const part of [grab.bars && cutBars(grab, chosen, look), strip(grab, chosen, look)]) {
    if (!part) continue;
    markup += `<g transform="translate(0 ${height})">${part.pieces.join("")}</g>`;
    height += part.height;
  }
  return { markup, height };
}
