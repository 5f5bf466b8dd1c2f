/** Words that explain themselves: point at one, and it gets a line while its object lights up. */
import { h } from "../dom.js";
import GLOSSARY from "./glossary.js";

const MOST_NAMED = 2000;
const GAP_PX = 6;

const literal = (text) => text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&").replace(/\s/g, "\\s");
const whole = (forms) => `(?<![\\p{L}\\d]|\\d[.,])(?:${forms})(?![\\p{L}\\d]|[.,]\\d)`;
const TERMS = Object.entries(GLOSSARY).map(([term, entry]) => ({
  term,
  ...entry,
  pattern: new RegExp(whole(entry["forms"] ?? literal(term)), "iu"),
}));

/** What a glossary entry's `lights` stands for in these layers, or null if they show none of it. */
export function lit(lights, scene, layers) {
  const marked = (letters) => ({
    clients: [...(layers.clients ?? "")].flatMap((mark, j) => (letters.includes(mark) ? j : [])),
  });
  const rims = (layers.balls ?? []).map(({ style }) => style);
  const kinds = {
    facilities: () => ({ facilities: [...scene.facilities.keys()] }),
    clients: () => ({ clients: [...scene.clients.keys()] }),
    stocked: () => ({ facilities: Object.keys(layers.supply ?? {}).map(Number) }),
    ringed: () => ({ facilities: layers.ringed_facilities ?? [] }),
    callers: () => marked("a"),
    classed: () => marked("123"),
    links: () => ({ links: Boolean(layers.links?.length) }),
    balls: () => ({ balls: rims }),
  };
  if (!lights) return null;
  const own = lights.length === 1 ? marked(lights) : { balls: rims.filter((r) => r === lights) };
  const found = kinds[lights]?.() ?? own;
  return Object.values(found).some((each) => each === true || each.length) ? found : null;
}

/** What this step's own words mean: its glosses, its figures' numbers and the places it names. */
function ownWords(step, scene) {
  const said = `${step.text} ${step.aside ?? ""}`.toLowerCase();
  const places = ["facilities", "clients"].flatMap((kind) =>
    (scene[kind].length > MOST_NAMED ? [] : scene[kind]).map(({ id }, index) => ({
      words: kind === "clients" ? id.replace(/^c(\d+)$/i, "client $1") : id,
      meaning: `The ${kind === "clients" ? "client" : "facility"} that is lit on the map.`,
      [kind]: [index],
    })),
  );
  const figures = (step.figures ?? []).filter(({ mark }) => !mark);
  return [
    ...(step.glosses ?? []),
    // A short whole number in the caption may well be a count of something else.
    ...figures.flatMap(({ label, value }) =>
      value.length > 2 ? { words: value, meaning: `${label}.` } : [],
    ),
    ...places.filter(({ words }) => /\D./.test(words) && said.includes(words.toLowerCase())),
  ].map(({ words, meaning, clients, facilities }) => ({
    pattern: new RegExp(whole(literal(words).replace(/^client/, "[Cc]lient")), "u"),
    line: meaning,
    light: clients || facilities ? { clients, facilities } : null,
  }));
}

/** The text in pieces, as strings and `{words, entry}`. The earliest match wins, then the longest. */
export function pieces(text, entries) {
  const found = entries
    .flatMap((entry) => {
      const matches = [...text.matchAll(new RegExp(entry.pattern, `g${entry.pattern.flags}`))];
      return matches.map((match) => ({ entry, words: match[0], at: match.index }));
    })
    .sort((a, b) => a.at - b.at || b.words.length - a.words.length);
  const [parts, seen] = [[], new Set()];
  let from = 0;
  for (const { entry, words, at } of found) {
    if (at < from) continue;
    parts.push(text.slice(from, at), seen.has(entry) ? words : { words, entry });
    seen.add(entry);
    from = at + words.length;
  }
  return [...parts, text.slice(from)].filter(Boolean);
}

export const entriesFor = (step, scene) => [...ownWords(step, scene), ...TERMS];

export class Terms {
  tip = h("div", { class: "rv-tooltip rv-meaning", role: "status", hidden: "" });
  #shown = { address: "", scene: null, layers: null, entries: [] };
  #light;
  #opened = null;

  /** `light` is given what to light on the map, or null. */
  constructor(panel, light) {
    this.#light = light;
    const term = ({ target }) => target.closest(".rv-term");
    const byMouse = (event) => event.pointerType === "touch" || this.#open(term(event));
    // Not pointerover, which also fires when a new step puts a term under a resting pointer.
    panel.addEventListener("pointermove", byMouse);
    panel.addEventListener("pointerleave", byMouse);
    for (const kind of ["focusin", "click"])
      panel.addEventListener(kind, (event) => this.#open(term(event)));
    for (const kind of ["focusout", "scroll"]) panel.addEventListener(kind, () => this.#open(null));
    panel.addEventListener("keydown", ({ key }) => key === "Escape" && this.#open(null));
  }

  /** The function that turns this step's sentences into nodes. */
  explainer(step, scene, address) {
    if (address !== this.#shown.address) this.#open(null);
    const entries = entriesFor(step, scene);
    this.#shown = { address, scene, layers: step.layers, entries };
    const node = ({ words, entry }) => {
      const fresh = step.origin?.defines?.includes(entry.term);
      const look = fresh ? "rv-fresh" : entry.everyday ? "rv-everyday" : "";
      const attributes = { tabindex: 0, role: "button", "data-entry": entries.indexOf(entry) };
      return h("span", { class: `rv-term ${look}`, ...attributes }, words);
    };
    return (text) => pieces(text, entries).map((part) => (part.entry ? node(part) : part));
  }

  #open(element) {
    const { scene, layers, entries } = this.#shown;
    const entry = element && entries[element.dataset.entry];
    const { tip } = this;
    if (entry ? element === this.#opened : tip.hidden) return;
    this.#opened = entry ? element : null;
    tip.hidden = !entry;
    this.#light(entry ? (entry.light ?? lit(entry.lights, scene, layers)) : null);
    if (!entry) return;
    tip.textContent = entry.line;
    // Beside the whole sentence, which must stay readable.
    const { left, top, bottom } = element.parentElement.getBoundingClientRect();
    const below = bottom + GAP_PX + tip.offsetHeight < innerHeight;
    tip.style.left = `${Math.max(GAP_PX, Math.min(left, innerWidth - tip.offsetWidth - GAP_PX))}px`;
    tip.style.top = `${below ? bottom + GAP_PX : top - GAP_PX - tip.offsetHeight}px`;
  }
}
