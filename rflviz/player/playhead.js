/** Which step is showing, and the clock that moves it on. */

// A reader takes in about 200 words a minute, and then looks at the picture.
const SECONDS = { step: 2, word: 0.3, figure: 1, chart: 3 };

/**
 * How long Play stays at a step.
 * @param {import("./types.js").Step} step
 */
export function secondsToRead(step) {
  const { headline, text, aside, figures = [], checks = [], chart, grab } = step;
  const words = [headline, text, aside].filter(Boolean).join(" ").split(/\s+/).length;
  const looks = SECONDS.figure * (figures.length + checks.length);
  return SECONDS.step + SECONDS.word * words + looks + (chart || grab ? SECONDS.chart : 0);
}

/** Every step of these chapters, in order, with the way to it. */
const places = (chapters) =>
  chapters.flatMap((chapter) =>
    chapter.tracks.flatMap((track) =>
      track.steps.map((step, index) => ({ chapter, track, step, index })),
    ),
  );

export class Playhead {
  /** @type {import("./types.js").Chapter[]} */
  #chapters = [];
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

  get chapters() {
    return this.#chapters;
  }

  set chapters(chapters) {
    if (chapters === this.#chapters) return;
    this.#chapters = chapters;
    this.#followMove();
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
    this.#followMove();
  }

  /** This step's place among all the steps of the story. */
  get position() {
    const [all, { step }] = [places(this.chapters), this];
    return { at: all.findIndex((place) => place.step === step), of: all.length };
  }

  /** The step before this one in the story, if any, with its `chapter` and `track`. */
  get previous() {
    return places(this.chapters)[this.position.at - 1];
  }

  seekPosition(position) {
    const { chapter, track, index } = places(this.chapters)[position];
    this.jump(chapter, track, index);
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

  /** An older link may name a step that has moved since. */
  #followMove() {
    const wanted = Object.values(this.#wanted).join("/");
    const heir = places(this.chapters).find(({ step }) => step.formerly?.includes(wanted));
    if (heir) this.#wanted = { chapter: heir.chapter.id, track: heir.track.id, step: heir.step.id };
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
    const seconds = secondsToRead(this.step);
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
