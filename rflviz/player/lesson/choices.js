/** Steps that ask. The viewer answers by a button or on the map, and the next step replies. */
import { button, h, refill } from "../dom.js";

const KINDS = ["facilities", "clients"];

/** Whether `taps` can be drawn from `places`, each of which counts once. */
function among(taps, places = []) {
  const count = (list, index) => list.filter((each) => each === index).length;
  return taps.every((index) => count(taps, index) <= count(places, index));
}

export class Choices {
  reply = h("p", { class: "rv-reply", role: "status", hidden: "" });
  /** The label chosen, by the address of the step that asked. */
  #chosen = new Map();
  #taps = { address: "", facilities: [], clients: [] };
  #head;
  #onTap;

  /** @param {import("../playhead.js").Playhead} head */
  constructor(head, onTap) {
    this.#head = head;
    this.#onTap = onTap;
  }

  forget() {
    this.#chosen.clear();
  }

  /** The step as earlier choices have made it, and the question before it with its answer. */
  get current() {
    const { chapter, track, index, previous } = this.#head;
    const leads = new Map();
    let [step, asked, chosen] = [null, null, null];
    const answer = (place) => {
      const label = this.#chosen.get([place.chapter.id, place.track.id, place.step.id].join("/"));
      asked = place.step.choices;
      chosen = asked?.find((choice) => choice.label === label);
    };
    // The last step of a part may ask what the first of the next one answers.
    if (index === 0 && previous) answer(previous);
    for (const own of track.steps.slice(0, index + 1)) {
      if (step) answer({ chapter, track, step });
      for (const lead of chosen?.leads ?? []) leads.set(lead.id, lead);
      const lead = leads.get(own.id);
      const layers = lead && { ...lead.layers, other_map: own.layers.other_map };
      step = lead ? { ...lead, origin: own.origin, layers } : own;
    }
    return { step, asked, chosen };
  }

  /** The step with the taps so far on its map. */
  get step() {
    const { step } = this.current;
    const { address, facilities, clients } = this.#taps;
    if (address !== this.#head.address) return step;
    const supply = { ...step.layers.supply };
    for (const i of facilities) supply[i] = (supply[i] ?? 0) + 1;
    return { ...step, layers: { ...step.layers, supply, ringed_clients: clients } };
  }

  /** Whether a tap on the map answers this step. If so, this object is the map's `MapActions`. */
  get takesTaps() {
    return this.current.step.choices?.some((choice) => KINDS.some((kind) => choice[kind]));
  }

  choose(label) {
    this.#chosen.set(this.#head.address, label);
    this.#taps.address = "";
    this.#head.advance(1);
  }

  click(mark) {
    if (!mark) return;
    const { address } = this.#head;
    const { choices } = this.current.step;
    const fresh = { address, facilities: [], clients: [] };
    const before = this.#taps.address === address ? this.#taps : fresh;
    const taps = { ...before, [mark.kind]: [...before[mark.kind], mark.index] };
    const fitting = choices.filter((each) => KINDS.every((kind) => among(taps[kind], each[kind])));
    const made = fitting.find((each) => KINDS.every((kind) => among(each[kind] ?? [], taps[kind])));
    this.#taps = fitting.length ? taps : fresh;
    if (made) this.choose(made.label);
    else this.#onTap();
  }

  canDrag() {
    return false;
  }

  drag() {}

  erase() {}

  /** Give the verdict on the last answer. Returns this step's own question, as elements. */
  show() {
    const { step, asked, chosen } = this.current;
    const right = asked?.find((choice) => choice.right);
    this.reply.hidden = !right;
    refill(this.reply, right && verdict(right, chosen));
    const option = ({ label }) => button(label, () => this.choose(label));
    return [
      step.prompt && h("p", { class: "rv-prompt" }, step.prompt),
      step.choices && h("div", { class: "rv-choices" }, step.choices.map(option)),
    ].filter(Boolean);
  }
}

function verdict(right, chosen) {
  if (chosen?.right) return h("span", { class: "rv-yes" }, `✓ Right: ${chosen.label}`);
  return [
    chosen && h("span", { class: "rv-no" }, `✗ You said: ${chosen.label}`),
    h("span", {}, `Answer: ${right.label}`),
  ];
}
