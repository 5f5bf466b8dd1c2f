/** The words beside the map: the step's sentence, its pseudo-code, numbers and checks. */
import { compared } from "./compared.js";
import { button, h, refill } from "./dom.js";
import { clientMarks } from "./map/marks.js";
import { table } from "./table.js";

const SMALLEST_TYPE = 0.76;

/** A line does not break inside "k = 10". */
const glued = (text) => text.replaceAll(" = ", "\u00a0=\u00a0");

/** @param {import("./types.js").CodeLine} line */
function codeLine({ number, text, verdict, lit, sides }, palette) {
  return h(
    "li",
    { class: lit ? "rv-lit" : null, "aria-current": lit ? "step" : null },
    h("span", { class: "rv-number" }, number),
    h("span", {}, text),
    verdict && h("b", { class: `rv-verdict rv-${verdict}` }, verdict),
    sides && compared(sides, palette),
  );
}

/** @param {import("./types.js").Figure} figure */
function figure({ label, value, mark }, palette, explain) {
  const symbol = mark && h("span", { class: "rv-icon", "aria-hidden": "true" });
  if (mark)
    symbol.innerHTML = `<svg viewBox="0 0 24 24">${clientMarks(mark, [{ x: 12, y: 13 }], 7, palette)}</svg>`;
  return h("div", {}, h("dt", {}, symbol, explain(label)), h("dd", {}, value));
}

function check({ name, statement, sides, holds, lapsed }) {
  return h(
    "li",
    { class: holds ? "rv-holds" : "rv-fails" },
    h("div", {}, h("b", {}, lapsed ? `${name}. ` : `${name} promises: `), statement),
    h(
      "div",
      { class: "rv-sides" },
      h("span", {}, sides),
      h("b", {}, holds ? "✓ holds on this map" : "✗ fails on this map"),
    ),
    lapsed && h("div", { class: "rv-aside" }, lapsed),
  );
}

export class Panel {
  element = h("section", { class: "rv-panel", "aria-label": "Explanation", tabindex: 0 });
  #words = h("div", { "aria-live": "polite" });
  #body = h("div", { class: "rv-body" });
  #detail = h("details", { hidden: "", ontoggle: () => this.fit() });

  #extra = h("div");
  #grabbed = "";
  #wordsHeight = 0;

  /** `grab` is the element of the grab control, which must stay in place while it is dragged. */
  constructor(grab) {
    this.element.append(this.#words, this.#extra, grab, this.#body, this.#detail);
    new ResizeObserver(() => this.fit()).observe(this.element);
  }

  /**
   * @param {import("./types.js").Step} step
   * @param {{palette: object, extra: ?Element, onOffer: ?Function, explain?: Function}} options
   */
  show(step, { palette, extra, onOffer, explain = (text) => text }) {
    const { code, figures, checks, aside, offers, detail } = step;
    const tally = figures?.every(({ mark }) => mark);
    this.#steady(step);
    this.element.classList.toggle("rv-tabled", Boolean(step.table));
    refill(
      this.#words,
      h("h2", {}, step.headline),
      h("p", { class: "rv-text" }, explain(glued(step.text))),
    );
    refill(this.#extra, extra);
    this.#extra.hidden = !extra;
    refill(
      this.#body,
      code &&
        h(
          "ol",
          { class: "rv-code" },
          code.map((line) => codeLine(line, palette)),
        ),
      step.table && table(step.table),
      figures &&
        h(
          "dl",
          { class: tally ? "rv-tally" : "rv-figures" },
          figures.map((one) => figure(one, palette, explain)),
        ),
      checks && h("ul", { class: "rv-checks" }, checks.map(check)),
      aside && h("p", { class: "rv-aside" }, explain(aside)),
      onOffer &&
        offers &&
        h(
          "div",
          { class: "rv-offers" },
          offers.map(({ label, edit, on }) =>
            button(label, () => onOffer(edit), {
              "data-edit": JSON.stringify(edit),
              ...(on !== undefined && { role: "switch", "aria-checked": String(on) }),
            }),
          ),
        ),
    );
    this.#detail.hidden = !detail;
    if (detail)
      refill(
        this.#detail,
        h("summary", {}, detail.title),
        detail.lines.map((line) => h("p", {}, line)),
      );
    this.fit();
  }

  /** While one grab is in use its caption only grows, so that the control stays under the hand. */
  #steady({ id, grab = null }) {
    const same = grab && id === this.#grabbed;
    this.#words.style.minHeight = same ? `${this.#wordsHeight}px` : "";
    this.#grabbed = grab ? id : "";
  }

  /** Shrink the type until the step fits, since nobody can scroll a projector. */
  fit() {
    const { element } = this;
    for (let scale = 1; scale >= SMALLEST_TYPE; scale -= 0.04) {
      element.style.setProperty("--fit", scale);
      if (element.scrollHeight <= element.clientHeight) break;
    }
    this.#wordsHeight = this.#words.getBoundingClientRect().height;
  }
}
