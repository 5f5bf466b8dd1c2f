/** The player that the app and the exported page share. It draws a story and holds no maths. */
import { ChartView } from "./chart.js";
import { Controls, menu } from "./controls.js";
import { button, fill, h, refill } from "./dom.js";
import { listenToCursorKeys } from "./gestures/cursor.js";
import { listenToPointer } from "./gestures/pointer.js";
import { GrabControl } from "./grab/control.js";
import { listenToKeys } from "./keys.js";
import { Choices } from "./lesson/choices.js";
import { Lessons } from "./lesson/lessons.js";
import { Terms } from "./lesson/terms.js";
import { MapView } from "./map/view.js";
import { Panel } from "./panel.js";
import { pictureActions } from "./pictures/actions.js";
import { Playhead } from "./playhead.js";
import { Predict } from "./predict.js";
import { LIGHT, applyPalette } from "./theme.js";

const TOAST_MS = 9000;

export class Player {
  /** @type {?import("./types.js").Story} */
  story = null;
  /** @type {?import("./types.js").Outlines} */
  outlines = null;
  palette = LIGHT;
  /** The step as it is on screen, after any grab, choice or guess. */
  shown = null;
  /** What makes the story live: an Editor in the app, and nothing in an exported page. */
  editor = null;
  head = new Playhead(() => this.render(true));
  map = new MapView();
  controls = new Controls(this.head);
  tools = h("div", { class: "rv-tools" });
  status = h("div", { class: "rv-status" });
  grab = new GrabControl(
    () => this.render(),
    (edit) => this.editor?.send(edit),
  );
  #panel = new Panel(this.grab.element);
  lessons = new Lessons(this);
  choices = new Choices(this.head, () => this.render());
  #terms = new Terms(this.#panel.element, (what) => this.map.light(what));
  #predict = new Predict(() => {
    this.head.resume();
    this.render();
  });
  #game = h("div");
  #listing = h("pre", { class: "rv-listing", tabindex: 0, hidden: "" });
  #toast = h("div", { class: "rv-toast", role: "alert", hidden: "" });
  #toastTimer = 0;
  #presentButton = button("Present", () => this.present(!this.presenting), {
    title: "Full screen, large type (F)",
  });
  #address = "";

  constructor(plotlyUrl = null) {
    this.chart = new ChartView(plotlyUrl, (k) => this.editor?.send({ op: "set", k }));
    const share = menu("Share", () => [
      ...(this.editor?.shareActions() ?? []),
      ...pictureActions(this),
    ]);
    this.root = h(
      "div",
      { class: "rv", tabindex: -1 },
      h("div", { class: "rv-top" }, this.controls.tabs, this.status),
      h(
        "div",
        { class: "rv-row" },
        this.controls.tracks,
        this.tools,
        this.#game,
        this.lessons.element,
      ),
      h("div", { class: "rv-display" }, this.map.element, this.#listing, this.#toast),
      this.#panel.element,
      h("div", { class: "rv-bar" }, this.controls.bar, share, this.#presentButton),
      this.#terms.tip,
    );
    this.#panel.element.append(this.chart.element);
    this.#panel.element.prepend(this.choices.reply);
    this.root.player = this;
    this.head.holdsAt = (step) => this.#predict.waitsAt(step);
    const actions = () => {
      if (this.head.chapters.length && this.choices.takesTaps) return this.choices;
      return this.map.frame?.layers.other_map ? null : this.editor;
    };
    listenToPointer(this.map, actions, this.grab);
    listenToCursorKeys(this.map, actions);
    listenToKeys(this);
    document.addEventListener(
      "fullscreenchange",
      () => document.fullscreenElement || this.present(false),
    );
    applyPalette(this.root, this.palette);
  }

  get presenting() {
    return this.root.classList.contains("rv-presenting");
  }

  present(on) {
    this.root.classList.toggle("rv-presenting", on);
    this.#claimPage();
    this.#presentButton.textContent = on ? "Exit" : "Present";
    // A frame may forbid full screen. The large type still fills the window then.
    if (on) this.root.requestFullscreen?.().catch(() => {});
    else if (document.fullscreenElement) document.exitFullscreen();
  }

  setPalette(palette) {
    if (palette === this.palette) return;
    this.palette = palette;
    applyPalette(this.root, palette);
    this.render();
  }

  /** Go to a step of the user's own story, or remember it until the lesson is left. */
  goTo(address) {
    if (this.lessons.story) this.lessons.home = address;
    else this.head.address = address;
  }

  setStory(story) {
    if (this.lessons.story) {
      this.story = story;
      return;
    }
    if (story.revision !== this.story?.revision) {
      this.#predict.forget();
      this.choices.forget();
    }
    const midway =
      this.story &&
      story.revision === this.story.revision &&
      this.head.chapter.steady &&
      (this.head.playing || this.head.index > 0) &&
      this.head.track.steps.length > 1;
    const held = midway ? this.head.chapter : null;
    this.story = story;
    this.head.chapters = story.chapters.map((chapter) =>
      chapter.id === held?.id ? held : chapter,
    );
    this.render();
  }

  /** One message over the map. An empty one takes the last away. */
  say(text, field = null) {
    const close = () => (this.#toast.hidden = true);
    fill(this.#toast, h("span", {}, text), field, button("OK", close));
    this.#toast.hidden = !text;
    clearTimeout(this.#toastTimer);
    if (!field) this.#toastTimer = setTimeout(close, TOAST_MS + 40 * text.length);
  }

  render(moved = false) {
    const { head, palette, lessons } = this;
    const guided = Boolean(lessons.story);
    const story = lessons.story ?? this.story;
    const editor = guided ? null : this.editor;
    this.root.classList.toggle("rv-guided", guided);
    this.#claimPage();
    if (!story) return;
    // A chapter that was held steady catches up once the viewer has left it or is back at its start.
    if (!head.chapter.steady || (head.index === 0 && !head.playing)) head.chapters = story.chapters;
    const glide = head.address !== this.#address && moved;
    this.#address = head.address;
    const place = { address: head.address, revision: story.revision, palette };
    const { step, extra } = this.#predict.applyTo(this.grab.applyTo(this.choices.step, place));
    const { layers } = (this.shown = step);
    const current = { scene: story.scene, layers, stale: false };
    const shown = layers.other_map
      ? { ...current, ...layers.other_map }
      : (editor?.view(layers) ?? current);
    const look = {
      palette,
      revision: story.revision,
      showCosts: head.track.click === "edit",
      needsCosts: head.track.click === "stock",
      handles: this.grab.hasRims,
      framed: step.grab?.stops[step.grab.start ?? 0].layers.balls,
    };
    const outlines = shown.scene.kind === "globe" ? (shown.outlines ?? this.outlines) : null;
    this.map.show({ ...shown, ...look, outlines }, glide ? Math.max(1, head.speed) : 0);
    this.chart.show(step.chart, palette);
    if (glide && head.track.steps.some(({ chart }) => chart)) this.chart.prepare();
    this.#panel.show(step, {
      palette,
      extra: this.#underCaption(step, extra),
      onOffer: editor && ((edit) => this.#takeOffer(edit)),
      explain: this.#terms.explainer(step, shown.scene, head.address),
    });
    lessons.show(step, shown.scene);
    this.#listing.hidden = !step.listing;
    refill(this.#listing, step.listing);
    refill(this.#game, this.#predict.switchFor(head.track));
    this.controls.show(guided);
    this.root.classList.toggle("rv-stale", shown.stale && !shown.following);
    this.root.classList.toggle("rv-has-grab", Boolean(step.grab));
    this.root.dataset.step = this.#address;
    editor?.rendered();
  }

  /** A lesson and presenter mode have the page to themselves. */
  #claimPage() {
    document.body.classList.toggle("rv-alone", this.presenting || Boolean(this.lessons.story));
  }

  #underCaption(step, game) {
    const { head, lessons } = this;
    const first = !lessons.story && head.track === head.chapters[0].tracks[0];
    const parts = [
      first && lessons.invitation(),
      ...this.choices.show(),
      game,
      lessons.farewell(),
    ].filter(Boolean);
    return parts.length ? h("div", { class: "rv-extra" }, parts) : null;
  }

  /** An offer to open an example names the step that shows what it promises. */
  #takeOffer(edit) {
    if (edit.op === "example" && edit.step) this.head.address = edit.step;
    this.editor.send(edit);
  }
}
