/** The Predict game: playback stops before a verdict, and the student calls it. */
import { button, h } from "./dom.js";

const VERDICTS = { C1: "Crowded", C2: "Starved", C3: "Supplied", grow: "None" };
const ASKING =
  "Judge by eye: the dots in the internal ball, and the units in the medium one. Which question is the first to get a yes?";

/** A step that would show the classes before they are asked for. */
const unspoiled = (step) => ({ ...step, layers: { ...step.layers, clients: "" }, figures: null });

export class Predict {
  on = false;
  #guesses = new Map();
  #onChange;

  constructor(onChange) {
    this.#onChange = onChange;
  }

  forget() {
    this.#guesses.clear();
  }

  waitsAt(step) {
    return this.on && Boolean(step.question) && !this.#guesses.has(step.id);
  }

  switchFor(track) {
    if (!track.steps.some((step) => step.question)) return null;
    const flip = () => {
      this.on = !this.on;
      this.forget();
      this.#onChange();
    };
    return button("Predict", flip, {
      "aria-pressed": String(this.on),
      title: "Stop before each verdict, and guess it",
    });
  }

  /** The step as the game tells it, and the buttons or the reason that go with it. */
  applyTo(step) {
    if (this.on && step.grab?.spoils) return { step: unspoiled(step), extra: null };
    if (!this.on || !step.question) return { step, extra: null };
    const { answer, reason, code } = step.question;
    const guess = this.#guesses.get(step.id);
    if (!guess) {
      const choose = (choice) => () => {
        this.#guesses.set(step.id, { right: choice === answer });
        this.#onChange();
      };
      const buttons = Object.entries(VERDICTS).map(([choice, label]) =>
        button(label, choose(choice), { "data-guess": `${step.id} ${answer}` }),
      );
      return {
        step: { ...step, headline: "Your call", text: ASKING },
        extra: h("div", { class: "rv-offers" }, buttons),
      };
    }
    const score = [...this.#guesses.values()].filter(({ right }) => right).length;
    const outcome = answer === "grow" ? "the balls grow" : VERDICTS[answer].toLowerCase();
    const headline = guess.right ? `Right: ${outcome}` : `No: ${outcome}`;
    const extra = h("p", { class: "rv-aside" }, `${score} of ${this.#guesses.size} right so far.`);
    return { step: { ...step, headline, text: reason, code }, extra };
  }
}
