/**
 * The line to Python. Streamlit may merge or drop messages, so each one carries every edit that
 * has not been acknowledged, and Python answers with the number of the last that it applied.
 */
import { load, store } from "./autosave.js";
import { takeLink } from "./link.js";

const RESEND_MS = 1000;

export class Connection {
  /** Edits that Python has not applied yet, oldest first. */
  pending = [];
  /** The latest of each large part: `scene`, `story`, `outlines`, `token` and `file`. */
  parts = {};
  /** The small values that come with every answer. */
  state = {};
  /** Sends a message. Streamlit hands over a new one with each answer. */
  post = () => {};
  #session = null;
  #versions = {};
  #number = 0;
  #restoredBy = 0;
  #ticks = 0;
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
    // Until our own map is back, the server shows its default one, which must not be drawn or saved.
    if (answer.applied < this.#restoredBy) return;
    this.pending = this.pending.filter(({ number }) => number > answer.applied);
    this.state = answer;
    const fresh = Object.keys(answer.parts).filter(
      (name) => answer.parts[name].version > (this.#versions[name] ?? 0),
    );
    for (const name of fresh) {
      this.parts[name] = answer.parts[name].value;
      this.#versions[name] = answer.parts[name].version;
    }
    this.#listener.changed(fresh);
    this.#save();
    this.#wait();
  }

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

  #queue(edit) {
    this.pending.push({ ...edit, number: ++this.#number });
  }

  /** A new session knows nothing of us: the page was reloaded, or the server was restarted. */
  async #join(session) {
    const known = this.parts.token && { token: this.parts.token, pending: this.pending };
    const saved = known ?? (await load());
    [this.#session, this.#versions, this.#number, this.#ticks, this.pending] = [
      session,
      {},
      0,
      0,
      [],
    ];
    if (saved) {
      this.#queue({ op: "restore", token: saved.token });
      saved.pending.filter(({ op }) => op !== "restore").forEach((edit) => this.#queue(edit));
      if (saved.address) this.#listener.goTo(saved.address);
    }
    this.#restoredBy = saved ? 1 : 0;
    if (this.#followLink()) this.#restoredBy = this.#number;
    this.#flush();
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
    this.post({
      session: this.#session,
      edits: this.pending,
      has: this.#versions,
      viewing: this.#address,
      tick: ++this.#ticks,
    });
    this.#wait();
  }

  /** Ask again while work is running or an edit is unanswered. An idle page sends nothing. */
  #wait() {
    clearTimeout(this.#timer);
    const delay =
      this.state.tick !== this.#ticks || this.pending.length ? RESEND_MS : this.state.poll;
    this.#listener.busy(Boolean(delay));
    if (delay) this.#timer = setTimeout(() => this.#flush(), delay);
  }
}
