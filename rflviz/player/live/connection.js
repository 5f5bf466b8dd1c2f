/**
 * The line to Python. Streamlit may merge or drop messages, so each one carries every edit that
 * has not been acknowledged, and Python answers with the number of the last that it applied.
 *
 * One message is out at a time. A second answer right behind a large one could make Streamlit drop
 * the large one, and asking a busy server again only adds to its load.
 */
import { load, store } from "./autosave.js";
import { takeLink } from "./link.js";

// A reconnect brings an answer by itself, so this only guards against a loss that nothing reports.
const PATIENCE_MS = 20_000;

export class Connection {
  /** Edits that Python has not applied yet, oldest first. */
  pending = [];
  /** The latest of each large part: `scene`, `story`, `outlines`, `token`, `notice` and `file`. */
  parts = {};
  /** The small values that come with every answer. */
  state = {};
  /**
   * Sends a message. Streamlit hands over a new one with each answer.
   * @type {(message: object) => void}
   */
  post = () => {};
  #session = null;
  #versions = {};
  /** Parts that have come, and are shown once the rest of their answer has. */
  #arrived = {};
  #number = 0;
  #restoredBy = 0;
  #ticks = 0;
  #awaiting = false;
  #moreToSay = false;
  #patience = PATIENCE_MS;
  #timer = 0;
  #address = "";
  #listener;

  /** `listener` is told which parts `changed`, whether the line is `busy`, and where to `goTo`. */
  constructor(listener) {
    this.#listener = listener;
    addEventListener("hashchange", () => this.#followLink());
  }

  async receive(answer) {
    if (answer.session !== this.#session) await this.#join(answer.session);
    for (const [name, { version, value }] of Object.entries(answer.parts)) {
      if (this.#lacks(name, version))
        [this.#versions[name], this.#arrived[name]] = [version, value];
    }
    const lost = Object.entries(answer.versions).filter((part) => this.#lacks(...part));
    this.pending = this.pending.filter(({ number }) => lost.length || number > answer.applied);
    try {
      // Until our own map is back, the server shows its default, which must not be drawn or saved.
      if (!lost.length && answer.applied >= this.#restoredBy) this.#show(answer);
    } finally {
      // A change in the sidebar brings an answer too, while ours may still be on its way.
      if (answer.tick === this.#ticks) {
        if (lost.length || this.#moreToSay) this.#post(Object.fromEntries(lost));
        else this.#rest(answer.poll);
      }
    }
  }

  /** @param {import("../edits.js").Edit} edit */
  send(edit) {
    this.#queue(edit);
    this.#save();
    this.#flush();
  }

  /** Tell Python what is on screen, since some answers are only worked out when they are looked at. */
  look(address) {
    const track = (text) => text.split("/", 2).join("/");
    const moved = track(address) !== track(this.#address);
    if (address === this.#address) return;
    this.#address = address;
    this.#save();
    if (moved) this.#flush();
  }

  #lacks(name, version) {
    return version > (this.#versions[name] ?? 0);
  }

  #show(answer) {
    const fresh = Object.keys(this.#arrived);
    Object.assign(this.parts, this.#arrived);
    [this.state, this.#arrived] = [answer, {}];
    this.#listener.changed(fresh);
    this.#save();
  }

  /** @param {import("../edits.js").Edit} edit */
  #queue(edit) {
    this.pending.push({ ...edit, number: ++this.#number });
  }

  /** A new session knows nothing of us: the page was reloaded, or the server was restarted. */
  async #join(session) {
    const known = this.parts.token && { token: this.parts.token, pending: this.pending };
    const saved = known ?? (await load());
    this.#session = session;
    [this.#versions, this.#arrived, this.pending] = [{}, {}, []];
    [this.#number, this.#ticks] = [0, 0];
    // The first message goes once the answer in hand is read, so that it acknowledges its parts.
    [this.#awaiting, this.#moreToSay] = [true, true];
    if (saved) {
      this.#queue({ op: "restore", token: saved.token });
      saved.pending.filter(({ op }) => op !== "restore").forEach((edit) => this.#queue(edit));
      if (saved.address) this.#listener.goTo(saved.address);
    }
    this.#restoredBy = saved ? 1 : 0;
    if (this.#followLink()) this.#restoredBy = this.#number;
  }

  #followLink() {
    const link = takeLink();
    if (!link) return false;
    this.send({ op: "link", token: link.token });
    this.#listener.goTo(link.address);
    return true;
  }

  #save() {
    if (this.parts.token)
      store({ token: this.parts.token, pending: this.pending, address: this.#address });
  }

  #flush() {
    if (this.#awaiting) this.#moreToSay = true;
    else this.#post();
  }

  #post(lost = {}) {
    [this.#awaiting, this.#moreToSay] = [true, false];
    this.post({
      session: this.#session,
      edits: [...this.pending],
      has: { ...this.#versions },
      lost,
      viewing: this.#address,
      tick: ++this.#ticks,
    });
    this.#after(this.#patience, () => {
      this.#patience *= 2;
      this.#post();
    });
  }

  /** Ask again while work is running. An idle page sends nothing. */
  #rest(poll) {
    [this.#awaiting, this.#patience] = [false, PATIENCE_MS];
    this.#after(poll, () => this.#post());
  }

  #after(delay, action) {
    clearTimeout(this.#timer);
    this.#listener.busy(Boolean(delay));
    if (delay) this.#timer = setTimeout(action, delay);
  }
}
