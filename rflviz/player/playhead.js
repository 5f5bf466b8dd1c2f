/** Which step is showing, and the clock that moves it on. */

const SECONDS_A_WORD = 0.1;
const SECONDS_A_STEP = 1.4;

export class Playhead {
  /** @type {import("./types.js").Chapter[]} */
  chapters = [];
  playing = false;
  speed = 1;
  /** Playback waits at a step for which this says true. */
  holdsAt = (_step) => false;
  // Ids, not indices: the step meant may only arrive with a later story.
  #wanted = { chapter: "", track: "", step: "" };
  #fallback = 0;
  #playsAll = false;
  #timer = 0;
  #onMove;

  constructor(onMove) {
    this.#onMove = onMove;
  }

  get chapter() {
    return this.chapters.find(({ id }) => id === this.#wanted.chapter) ?? this.chapters[0];
  }

  get track() {
    return (
      this.chapter.tracks.find(({ id }) => id === this.#wanted.track) ?? this.chapter.tracks[0]
    );
  }

  get index() {
    const found = this.track.steps.findIndex(({ id }) => id === this.#wanted.step);
    return found >= 0 ? found : Math.min(this.#fallback, this.track.steps.length - 1);
  }

  get step() {
    return this.track.steps[this.index];
  }

  /** As `chapter/track/step`, the form that links carry. */
  get address() {
    return [this.chapter.id, this.track.id, this.step.id].join("/");
  }

  /** The address asked for, which may name a step that has not arrived yet. */
  get wanted() {
    return this.#wanted.chapter ? Object.values(this.#wanted).join("/") : this.address;
  }

  set address(text) {
    const [chapter = "", track = "", step = ""] = text.split("/");
    this.#wanted = { chapter, track, step };
    this.#fallback = 0;
    this.#stop();
  }

  /** Go somewhere at the user's wish, which ends playback. */
  jump(chapter, track = chapter.tracks[0], index = 0) {
    this.#stop();
    this.#moveTo({ chapter, track, index });
  }

  seek(index) {
    this.jump(this.chapter, this.track, index);
  }

  /** One step either way. Past a track's end lies the next chapter, or with `deep` the next track. */
  advance(direction, deep = false) {
    const to = this.#neighbour(direction, deep);
    if (to) this.jump(to.chapter, to.track, to.index);
  }

  /** Play from the first chapter tells the whole story. Elsewhere it ends with the track. */
  toggle() {
    if (this.playing) {
      this.#stop();
      this.#onMove();
      return;
    }
    this.playing = true;
    this.#playsAll = this.chapter === this.chapters[0] || this.track.steps.length === 1;
    if (this.#atEnd() && !this.#playsAll)
      this.#moveTo({ chapter: this.chapter, track: this.track, index: 0 });
    else this.#tick();
  }

  /** Carry on after a hold. */
  resume() {
    if (this.playing) this.#startTimer();
  }

  #atEnd() {
    return this.index === this.track.steps.length - 1;
  }

  #neighbour(direction, deep) {
    const { chapter, track } = this;
    if (track.steps[this.index + direction])
      return { chapter, track, index: this.index + direction };
    const route = this.chapters.flatMap((one) =>
      one.tracks
        .filter((each, at) => deep || at === 0 || each === track)
        .map((each) => ({ chapter: one, track: each })),
    );
    const next = route[route.findIndex((stop) => stop.track === track) + direction];
    return next && { ...next, index: direction > 0 ? 0 : next.track.steps.length - 1 };
  }

  #moveTo({ chapter, track, index }) {
    this.#wanted = { chapter: chapter.id, track: track.id, step: track.steps[index].id };
    this.#fallback = index;
    if (this.playing && this.#atEnd() && !(this.#playsAll && this.#neighbour(1, false)))
      this.#stop();
    if (this.playing) this.#startTimer();
    this.#onMove();
  }

  #startTimer() {
    clearTimeout(this.#timer);
    const seconds = SECONDS_A_STEP + SECONDS_A_WORD * this.step.text.split(" ").length;
    this.#timer = setTimeout(() => this.#tick(), (1000 * seconds) / this.speed);
  }

  #tick() {
    const next = this.#neighbour(1, false);
    if (!next) this.#stop();
    if (next && !this.holdsAt(this.step)) this.#moveTo(next);
    else this.#onMove();
  }

  #stop() {
    clearTimeout(this.#timer);
    this.playing = false;
  }
}
