/** A quantity in the viewer's hands: it picks among a step's outcomes, with no word to Python. */
import { h, repaint } from "../dom.js";
import { EDGE, cutBars, strip } from "./plot.js";
import { atStop, nearest } from "./stops.js";

const KEYS_SETTLE_MS = 450;
const KEY_MOVES = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 };

export class GrabControl {
  #readout = h("b");
  #name = h("span");
  #bars = h("div", { class: "rv-grab-bars" });
  #strip = h("div", { class: "rv-grab-strip", role: "slider", tabindex: 0, "aria-valuemin": 0 });
  element = h(
    "div",
    { class: "rv-grab", hidden: "" },
    h("p", {}, this.#name, this.#readout),
    this.#bars,
    this.#strip,
  );
  /** @type {?import("../types.js").Grab} */
  #grab = null;
  #palette = null;
  #room = { width: 0, em: 0 };
  #owner = { address: "", revision: 0 };
  // A place, not an index: a better result may bring other stops in the middle of a drag.
  #at = null;
  #held = false;
  #timer = 0;
  #onMove;
  #onRelease;

  /** `onRelease` gets the edit of the stop that the viewer leaves it at, if that has one. */
  constructor(onMove, onRelease) {
    this.#onMove = onMove;
    this.#onRelease = onRelease;
    this.#follow(this.#strip, ({ clientX }, { left, width }, edge) => {
      return (clientX - left - edge) / (width - 2 * edge);
    });
    this.#follow(this.#bars, ({ clientY }, { bottom, height }, edge) => {
      return (bottom - edge - clientY) / (height - 2 * edge);
    });
    this.#strip.addEventListener("keydown", (event) => this.#press(event));
    new ResizeObserver(() => this.#draw(true)).observe(this.element);
  }

  get index() {
    const { stops, start = 0 } = this.#grab;
    const places = stops.map(({ at }) => at);
    return this.#at === null ? start : nearest(places, this.#at);
  }

  /** Whether the rims of the balls on the map are handles for it. */
  get hasRims() {
    return Boolean(this.#grab?.rims);
  }

  /** Drag the rim of the step's ball number `ball` to `radius`, in units of distance. */
  pullRim(ball, radius, dropped) {
    if (!this.hasRims) return;
    const radii = this.#grab.stops.map(({ layers }) => layers.balls[ball].radius);
    this.#held = true;
    this.#choose(nearest(radii, radius));
    if (dropped) this.#release();
  }

  /** The step as the viewer has set it. Another step or another map starts afresh. */
  applyTo(step, { address, revision, palette }) {
    const owner = this.#owner;
    // A key's change counts even if the viewer moves on before it has settled.
    if (address !== owner.address && this.#held) this.#release();
    if (address !== owner.address || (revision !== owner.revision && !this.#held)) this.#at = null;
    this.#owner = { address, revision };
    this.#grab = step.grab ?? null;
    this.#palette = palette;
    this.element.hidden = !step.grab;
    this.#draw();
    return step.grab ? atStop(step, this.index) : step;
  }

  #choose(index) {
    if (index === this.index) return;
    this.#at = this.#grab.stops[index].at;
    this.#onMove();
  }

  #release() {
    clearTimeout(this.#timer);
    this.#held = false;
    if (!this.#grab || this.#at === null || this.index === (this.#grab.start ?? 0)) return;
    const { edit } = this.#grab.stops[this.index];
    // Sending renders again, and a render may be under way.
    if (edit) queueMicrotask(() => this.#onRelease(edit));
  }

  #follow(surface, shareAt) {
    let frame = null;
    const move = (event) => {
      if (!frame || !this.#grab) return;
      const places = this.#grab.stops.map(({ at }) => at);
      this.#choose(nearest(places, shareAt(event, frame, EDGE * this.#room.em)));
    };
    surface.addEventListener("pointerdown", (event) => {
      if (event.button) return;
      event.preventDefault(); // The arrow keys stay with the story.
      surface.setPointerCapture(event.pointerId);
      frame = surface.getBoundingClientRect();
      this.#held = true;
      move(event);
    });
    surface.addEventListener("pointermove", move);
    surface.addEventListener("lostpointercapture", () => {
      frame = null;
      this.#release();
    });
  }

  #press(event) {
    const last = this.#grab.stops.length - 1;
    const to = { Home: 0, End: last }[event.key] ?? this.index + KEY_MOVES[event.key];
    if (Number.isNaN(to) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    this.#held = true;
    this.#choose(Math.max(0, Math.min(last, to)));
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#release(), KEYS_SETTLE_MS);
  }

  /** Measuring makes the browser lay the page out, so a drag keeps the room that it began with. */
  #draw(measure = !this.#held) {
    const grab = this.#grab;
    if (!grab) return;
    if (measure) {
      const em = parseFloat(getComputedStyle(this.element).fontSize);
      this.#room = { width: this.element.clientWidth, em };
    }
    const { index } = this;
    const { label } = grab.stops[index];
    this.#name.textContent = grab.label;
    this.#readout.textContent = label;
    const aria = { label: grab.label, valuemax: grab.stops.length - 1, valuenow: index };
    for (const [name, value] of Object.entries({ ...aria, valuetext: label }))
      this.#strip.setAttribute(`aria-${name}`, String(value));
    const look = { ...this.#room, palette: this.#palette };
    if (!look.width) return;
    paint(this.#strip, strip(grab, index, look), look.em);
    if (grab.bars) paint(this.#bars, cutBars(grab, index, look), look.em);
    else this.#bars.replaceChildren();
  }
}

/** A height in em shrinks with the type at once, while the panel looks for a size that fits. */
function paint(holder, { pieces, height }, em) {
  if (!holder.firstChild) holder.innerHTML = `<svg aria-hidden="true" width="100%"></svg>`;
  holder.firstChild.style.height = `${(height / em).toFixed(2)}em`;
  repaint(holder.firstChild, pieces);
}
