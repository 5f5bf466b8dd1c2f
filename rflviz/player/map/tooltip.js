/** What hovering on a point says: a facility's terms and stock, or where a client is served from. */
import { fill, h, short } from "../dom.js";
import { nameOf } from "./labels.js";
import { CLIENT_MARKS } from "./marks.js";

const MOST_SHARES = 6;

function facilityLines({ scene, layers, stale }, index) {
  const { cost, limit } = scene.facilities[index];
  return [
    `Cost ${short(cost, 6)} ${scene.currency}`,
    limit !== undefined && `Holds at most ${limit}`,
    !stale &&
      layers.supply &&
      `${scene.model === "urfl" ? "Open" : "In stock"}: ${short(layers.supply[index] ?? 0, 4)}`,
    !stale && layers.facility_tags?.[index],
  ];
}

function clientLines({ scene, layers, stale }, index) {
  if (stale) return [];
  const lines = layers.links ?? [];
  const shares = [];
  for (let at = 0; at < lines.length; at += 3) {
    if (lines[at + 1] === index)
      shares.push({ id: scene.facilities[lines[at]].id, share: lines[at + 2] });
  }
  shares.sort((a, b) => b.share - a.share);
  const letter = layers.clients?.[index] ?? ".";
  return [
    "123".includes(letter) && CLIENT_MARKS[letter].name,
    ...shares.slice(0, MOST_SHARES).map(({ id, share }) => `${short(100 * share)}% from ${id}`),
    shares.length > MOST_SHARES && `and ${shares.length - MOST_SHARES} more`,
  ];
}

export function showTooltip(element, frame) {
  const { hover, whole: size } = frame;
  element.hidden = !hover;
  if (!hover) return;
  const lines = (hover.kind === "clients" ? clientLines : facilityLines)(frame, hover.index);
  fill(
    element,
    h("b", {}, nameOf(hover.kind, hover.id)),
    lines.filter(Boolean).map((line) => h("div", {}, line)),
    hover.hint && h("i", {}, hover.hint),
  );
  const gap = 16 * size.unit;
  const beside = (at, length, limit) =>
    Math.max(0, at + gap + length > limit ? at - gap - length : at + gap);
  element.style.left = `${beside(hover.x, element.offsetWidth, size.width)}px`;
  element.style.top = `${beside(hover.y, element.offsetHeight, size.height)}px`;
}
