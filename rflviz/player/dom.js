/** Building the page. Users' text only ever goes in as text. */

/** An element. `onclick` and the like are listeners; null and false are left out. */
export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) element.setAttribute(name, value);
  }
  return fill(element, children);
}

/** Replace an element's children, skipping the empty ones. */
export function fill(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter(Boolean));
  return element;
}

/**
 * Like `fill`, but it leaves the element alone if nothing changed, and keeps the keyboard's place.
 * A button that is replaced between press and release would lose its click.
 */
export function refill(element, ...children) {
  const fresh = h("div", {}, children);
  if (fresh.innerHTML === element.innerHTML) return;
  const controls = () => [...element.querySelectorAll("button, summary")];
  const focused = controls().indexOf(document.activeElement);
  element.replaceChildren(...fresh.childNodes);
  controls()[focused]?.focus();
}

const markupOf = new WeakMap();

/** Give an SVG element a group for each piece of markup, and leave alone those that are unchanged. */
export function repaint(parent, pieces) {
  if (parent.childElementCount !== pieces.length)
    parent.innerHTML = "<g></g>".repeat(pieces.length);
  pieces.forEach((markup, at) => {
    const group = parent.children[at];
    if (markupOf.get(group) !== markup) group.innerHTML = markup;
    markupOf.set(group, markup);
  });
}

export const button = (label, onclick, attributes = {}) =>
  h("button", { type: "button", onclick, ...attributes }, label);

const ICONS = {
  first: "M5 5h2v14H5zM19 5v14L8 12z",
  back: "M15.5 4l1.8 1.8L11 12l6.3 6.2-1.8 1.8-8-8z",
  play: "M7 4v16l13-8z",
  pause: "M6 5h4v14H6zM14 5h4v14h-4z",
  next: "M8.5 4 6.7 5.8 13 12l-6.3 6.2L8.5 20l8-8z",
  last: "M17 5h2v14h-2zM5 5v14l11-7z",
  plus: "M11 5h2v6h6v2h-6v6h-2v-6H5v-2h6z",
  minus: "M5 11h14v2H5z",
  fit: "M4 4h6v2H6v4H4zM14 4h6v6h-2V6h-4zM4 14h2v4h4v2H4zM18 14h2v6h-6v-2h4z",
};

export function icon(name) {
  const holder = h("span", { class: "rv-icon", "aria-hidden": "true" });
  holder.innerHTML = `<svg viewBox="0 0 24 24"><path d="${ICONS[name]}"/></svg>`;
  return holder;
}

export const iconButton = (name, label, onclick) =>
  button(icon(name), onclick, { "aria-label": label, title: label, class: "rv-square" });

/** Text for use inside SVG markup. XML cannot hold control characters at all. */
export const escapeXml = (text) =>
  text.replace(/\p{Cc}/gu, " ").replace(/[&<>"']/g, (letter) => `&#${letter.charCodeAt(0)};`);

// toLocaleString would build a format anew at every call, which is slow.
const WHOLE = new Intl.NumberFormat("en-US", { maximumFractionDigits: 0 });
const BY_DIGITS = [];

/** A number short enough for the map. */
export function short(value, digits = 3) {
  if (Math.abs(value) >= 10 ** digits) return WHOLE.format(value);
  BY_DIGITS[digits] ??= new Intl.NumberFormat("en-US", { maximumSignificantDigits: digits });
  return BY_DIGITS[digits].format(value);
}

export function saveFile(name, blob) {
  const link = h("a", { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
