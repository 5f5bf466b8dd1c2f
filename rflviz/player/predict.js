/** The Predict game: playback stops before a verdict, and the student calls it. */
import { button, h } from "./dom.js";

const VERDICTS = { C1: "C1", C2: "C2", C3: "C3", grow: "Grow" };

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
    if (!this.on || !step.question) return { step, extra: null };
    const { answer, reason } = step.question;
    const guess = this.#guesses.get(step.id);
    if (!guess) {
      const choose = (choice) => () => {
        this.#guesses.set(step.id, { choice, right: choice === answer });
        this.#onChange();
      };
      const buttons = Object.entries(VERDICTS).map(([choice, label]) =>
        button(label, choose(choice), { "data-guess": `${step.id} ${answer}` }),
      );
      const text =
        "Read the three tests from the top. The first that passes decides. What happens here?";
      return {
        step: { ...step, headline: "Your call", text },
        extra: h("div", { class: "rv-offers" }, buttons),
      };
    }
    const score = [...this.#guesses.values()].filter(({ right }) => right).length;
    const headline = guess.right
      ? `Right: ${VERDICTS[answer]}`
      : `Not ${VERDICTS[guess.choice]}, but ${VERDICTS[answer]}`;
    const extra = h("p", { class: "rv-aside" }, `${score} of ${this.#guesses.size} right so far.`);
    return { step: { ...step, headline, text: reason }, extra };
  }
}
