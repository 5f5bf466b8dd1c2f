/** The chapter tabs, the tracks inside a chapter, and the bar that plays them. */
import { button, fill, h, icon, iconButton, refill } from "./dom.js";

const SPEEDS = [1, 2, 4, 0.5];

export class Controls {
  tabs = h("nav", { class: "rv-tabs", "aria-label": "Chapters" });
  tracks = h("nav", { class: "rv-tracks", "aria-label": "Tracks of this chapter" });
  #head;
  #guided = false;
  #track = "";

  /** @param {import("./playhead.js").Playhead} head */
  constructor(head) {
    this.#head = head;
    this.play = button("", () => head.toggle(), { class: "rv-play rv-own-story" });
    this.scrub = h("input", {
      type: "range",
      min: 0,
      "aria-label": "Step",
      oninput: () => head[this.#guided ? "seekPosition" : "seek"](Number(this.scrub.value)),
    });
    this.count = h("span", { class: "rv-count" });
    this.speed = button("", () => this.cycleSpeed(), {
      title: "Speed",
      class: "rv-speed rv-own-story",
    });
    this.next = button("", () => head.advance(1), { "aria-label": "Next step" });
    this.bar = [
      iconButton("back", "Previous step", () => head.advance(-1)),
      this.play,
      this.next,
      this.scrub,
      this.count,
      this.speed,
    ];
  }

  cycleSpeed() {
    this.#head.speed = SPEEDS[(SPEEDS.indexOf(this.#head.speed) + 1) % SPEEDS.length];
    this.#head.resume();
    this.show();
  }

  /** In a lesson, which is `guided`, the viewer sets the pace and the bar spans all its parts. */
  show(guided = this.#guided) {
    const head = this.#head;
    this.#guided = guided;
    // Looked up at the click, since a newer story may have replaced these chapters by then.
    const openChapter = (at) => () => head.jump(head.chapters[at]);
    const openTrack = (at) => () => head.jump(head.chapter, head.chapter.tracks[at]);
    const current = (is) => ({ "aria-current": is ? "true" : null });
    refill(
      this.tabs,
      head.chapters.map((chapter, at) =>
        button(
          [h("span", {}, String(at + 1)), chapter.title],
          openChapter(at),
          current(chapter === head.chapter),
        ),
      ),
    );
    const { tracks } = head.chapter;
    refill(
      this.tracks,
      tracks.length > 1 &&
        tracks.map((track, at) =>
          button(track.title, openTrack(at), current(track === head.track)),
        ),
    );
    // On a phone the row of tracks scrolls sideways.
    const track = `${head.chapter.id}/${head.track.id}`;
    const chosen = track !== this.#track && this.tracks.querySelector("[aria-current]");
    if (chosen) chosen.scrollIntoView({ inline: "nearest", block: "nearest" });
    this.#track = track;
    const verb = head.playing ? "Pause" : "Play";
    if (this.play.textContent !== verb) fill(this.play, icon(verb.toLowerCase()), verb);
    const { at, of } = guided ? head.position : { at: head.index, of: head.track.steps.length };
    Object.assign(this.scrub, { max: of - 1, value: at, disabled: of === 1 });
    this.count.textContent = `Step ${at + 1} of ${of}`;
    refill(this.next, guided && "Next", icon("next"));
    this.next.className = guided ? "rv-next rv-go" : "rv-square";
    this.next.disabled = guided && at === of - 1;
    this.speed.textContent = `${head.speed}×`;
  }
}

/** A button that opens a short list of actions. `items` gives [label, action] pairs. */
export function menu(title, items) {
  const list = h("div", { class: "rv-list", hidden: "" });
  const setOpen = (open) => {
    list.hidden = !open;
    opener.setAttribute("aria-expanded", String(open));
  };
  const choose = (action) => () => {
    setOpen(false);
    opener.focus();
    action();
  };
  const opener = button(
    title,
    () => {
      fill(
        list,
        items().map(([label, action]) => button(label, choose(action))),
      );
      setOpen(list.hidden);
    },
    { "aria-expanded": "false" },
  );
  const element = h(
    "div",
    { class: "rv-menu", onkeydown: ({ key }) => key === "Escape" && setOpen(false) },
    opener,
    list,
  );
  document.addEventListener(
    "pointerdown",
    ({ target }) => element.contains(target) || setOpen(false),
  );
  return element;
}
