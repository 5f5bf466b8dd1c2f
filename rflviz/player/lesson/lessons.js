/** Start here and the Lesson: stories worked out beforehand, which play with no solver. */
import { button, h, refill } from "../dom.js";
import { unpackStory } from "../types.js";

const WAYS_IN = {
  start: ["Start here", "5 minutes"],
  lesson: ["Lesson", "50 minutes"],
};
const LINK = /^#(start|lesson)(?:=(.*))?$/;

export class Lessons {
  /**
   * The lesson that is playing, if any.
   * @type {?import("../types.js").Story}
   */
  story = null;
  /** What stands over the map: its size, and the ways out of a lesson and back in. */
  element = h("div", { class: "rv-lesson" });
  /** The address in the user's own story to go back to. */
  home = "";
  /** The name of the lesson that is on its way. */
  loading = "";
  #source = null;
  #name = "";
  /** Where to go on from, while one of the lesson's maps is being edited. */
  #paused = null;
  #player;

  constructor(player) {
    this.#player = player;
    addEventListener("hashchange", () => this.#followLink() || this.leave());
  }

  /** Offer the lessons. `source` gives a promise of one, by its name. */
  set source(source) {
    this.#source = source;
    this.#followLink();
  }

  /** The part after the # of a link to this step, or null outside a lesson. */
  get link() {
    return this.story && `${this.#name}=${this.#player.head.address}`;
  }

  get paused() {
    return Boolean(this.#paused);
  }

  async open(name, address = "") {
    const player = this.#player;
    this.loading = name;
    player.render();
    try {
      const packed = await this.#source(name);
      if (this.loading !== name) return;
      player.choices.forget();
      this.#enter({ name, address, story: unpackStory(packed) });
    } catch (error) {
      console.warn(error);
      this.loading = "";
      player.render();
      player.say("The lesson did not load. See that rflviz is still running, and try again.");
    }
  }

  /** Go back to the step at which the lesson was left for an edit. */
  resume() {
    this.#enter(this.#paused);
  }

  leave(address = this.home) {
    const player = this.#player;
    if (!this.story || !player.editor) return;
    this.story = null;
    if (LINK.test(location.hash)) setHash("");
    player.head.chapters = player.story?.chapters ?? [];
    player.head.address = address;
    player.render();
  }

  /** The two ways in, for the first screen. */
  invitation() {
    const way = ([name, [title, about]]) =>
      button(
        [h("b", {}, title), h("span", {}, this.loading === name ? "Loading…" : about)],
        () => this.open(name),
        { "aria-label": title },
      );
    return this.#source && h("div", { class: "rv-ways-in" }, Object.entries(WAYS_IN).map(way));
  }

  /** At a lesson's last step, where to go next. */
  farewell() {
    const { editor, head } = this.#player;
    if (!this.story || head.position.at < head.position.of - 1) return null;
    return h(
      "div",
      { class: "rv-offers" },
      editor && button("Try your own map", () => this.leave("")),
      this.#name === "start" && button("The whole lesson", () => this.open("lesson")),
    );
  }

  show(step, scene) {
    const { editor, head } = this.#player;
    if (!this.story) {
      const back = () => this.resume();
      refill(this.element, this.#paused && button("Back to the lesson", back, { class: "rv-go" }));
      return;
    }
    if (location.hash !== `#${this.link}`) setHash(`#${this.link}`);
    const before = head.previous?.step;
    const { k } = step.origin;
    // A step with outcomes on maps of their own says their k itself.
    const own = step.grab?.stops.some(({ layers }) => layers.other_map);
    const callers = k && !own && `, and k = ${k} ${k === 1 ? "caller" : "callers"} a day`;
    const other = this.#name === "start" ? "lesson" : "start";
    refill(
      this.element,
      before && before.origin.example !== step.origin.example && h("b", {}, "A new map"),
      h("p", { class: "rv-size" }, `${scene.clients.length} clients`, callers),
      editor && button("Edit this map", () => this.#edit()),
      editor
        ? button("Leave", () => this.leave())
        : button(WAYS_IN[other][0], () => this.open(other)),
    );
  }

  #enter({ name, address, story }) {
    const player = this.#player;
    if (!this.story && player.story) this.home = player.head.wanted;
    [this.story, this.#name, this.#paused, this.loading] = [story, name, null, ""];
    player.head.chapters = story.chapters;
    player.head.address = address;
    player.render();
  }

  #edit() {
    const { head, editor } = this.#player;
    const { example, address } = head.step.origin;
    this.#paused = { name: this.#name, address: head.address, story: this.story };
    this.leave(address);
    editor.send({ op: "example", name: example });
  }

  #followLink() {
    const [, name, address] = LINK.exec(location.hash) ?? [];
    if (name && this.#source) this.open(name, address);
    return Boolean(name);
  }
}

/** The address bar holds the step, so that a reload comes back to it. */
function setHash(hash) {
  try {
    history.replaceState(null, "", location.href.split("#")[0] + hash);
  } catch {
    // A sandboxed frame has no address of its own.
  }
}
