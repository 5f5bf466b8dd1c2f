/**
 * The line to Python: a WebSocket, of which web/hall/line.py is the other end.
 *
 * A line can break, so each message carries every edit that has not been applied yet, and Python
 * answers with the number of the last that it applied. One such message is out at a time, so a drag
 * goes as fast as its answers come. Python also speaks unasked, when it has a new result.
 */
import { load, store } from "./autosave.js";
import { takeLink } from "./link.js";

const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 8000;

const sameDrag = (one, other) =>
  other.op === "move" &&
  Object.keys({ ...one, ...other }).every(
    (key) => ["x", "y", "number"].includes(key) || one[key] === other[key],
  );

export class Connection {
  /** Edits that Python has not applied yet, oldest first. */
  pending = [];
  /** The latest of each large part: `scene`, `story`, each chapter, `token`, `notice` and so on. */
  parts = {};
  /** The small values that come with every answer. */
  state = {};
  #socket = null;
  #open = false;
  #session = null;
  #joining = false;
  #versions = {};
  #number = 0;
  #sentNumber = 0;
  #ticks = 0;
  #awaiting = false;
  #moreToSay = false;
  #retry = FIRST_RETRY_MS;
  #timer = 0;
  #address = "";
  #listener;

  /**
   * `listener` is told which parts `changed`, whether the line is `busy`, where to `goTo`, and
   * why the server has `refused` us.
   */
  constructor(listener) {
    this.#listener = listener;
    addEventListener("hashchange", () => this.#followLink());
  }

  /** A new session knows nothing of us: the page was reloaded, or the server was restarted. */
  async join(session) {
    if (session === this.#session) return;
    this.#session = session;
    this.#hangUp();
    if (this.#joining) return;
    this.#joining = true;
    const saved = this.parts.token ? { token: this.parts.token, pending: [] } : await load();
    const edits = [...(saved?.pending ?? []), ...this.pending].filter(({ op }) => op !== "restore");
    [this.#versions, this.pending, this.#joining] = [{}, [], false];
    [this.#number, this.#sentNumber, this.#retry] = [0, 0, FIRST_RETRY_MS];
    if (saved) this.#queue({ op: "restore", token: saved.token });
    edits.forEach((edit) => this.#queue(edit));
    if (saved?.address) this.#goTo(saved.address);
    this.#followLink();
    this.#dial();
  }

  /** @param {import("../edits.js").Edit} edit */
  send(edit) {
    const last = this.pending.at(-1);
    if (last?.number > this.#sentNumber && sameDrag(last, edit)) Object.assign(last, edit);
    else this.#queue(edit);
    this.#save();
    this.#flush();
  }

  /** Tell Python what is on screen, since it works that out first, and some things only then. */
  look(address) {
    const track = (text) => text.split("/", 2).join("/");
    const moved = track(address) !== track(this.#address);
    if (address === this.#address) return;
    this.#address = address;
    this.#save();
    if (moved) this.#flush();
  }

  #dial() {
    const url = new URL(`line?session=${this.#session}`, location.href);
    url.protocol = url.protocol.replace("http", "ws");
    this.#socket = Object.assign(new WebSocket(url), {
      onopen: () => {
        this.#open = true;
        this.#post();
      },
      onmessage: ({ data }) => this.#receive(JSON.parse(data)),
      onclose: () => {
        this.#hangUp();
        // A whole class must not call back at the same moment.
        this.#timer = setTimeout(() => this.#dial(), this.#retry * (0.5 + Math.random()));
        this.#retry = Math.min(2 * this.#retry, LONGEST_RETRY_MS);
      },
    });
  }

  #hangUp() {
    clearTimeout(this.#timer);
    if (this.#socket)
      Object.assign(this.#socket, { onopen: null, onmessage: null, onclose: null }).close();
    [this.#socket, this.#open] = [null, false];
    this.#listener.busy(true);
  }

  #receive(answer) {
    if (answer.refused) {
      this.#retry = LONGEST_RETRY_MS;
      this.#listener.refused(answer.refused);
      return;
    }
    const fresh = Object.keys(answer.parts).filter(
      (name) => answer.parts[name].version > (this.#versions[name] ?? 0),
    );
    for (const name of fresh)
      ({ version: this.#versions[name], value: this.parts[name] } = answer.parts[name]);
    this.pending = this.pending.filter(({ number }) => number > answer.applied);
    [this.state, this.#retry] = [answer, FIRST_RETRY_MS];
    if (answer.tick === this.#ticks) this.#awaiting = false;
    // Python can solve the next edit while this answer is drawn.
    if (this.#moreToSay && !this.#awaiting) this.#post();
    else this.#socket.send(JSON.stringify({ has: this.#versions }));
    this.#listener.busy(this.#awaiting || answer.busy);
    this.#save();
    this.#listener.changed(fresh);
  }

  /** @param {import("../edits.js").Edit} edit */
  #queue(edit) {
    this.pending.push({ ...edit, number: ++this.#number });
  }

  #goTo(address) {
    this.#address = address;
    this.#listener.goTo(address);
  }

  #followLink() {
    const link = takeLink();
    if (!link) return;
    this.send(link.edit);
    this.#goTo(link.address);
  }

  #save() {
    if (this.parts.token)
      store({ token: this.parts.token, pending: this.pending, address: this.#address });
  }

  /** One click may both edit and move on to another track, and both go in one message. */
  #flush() {
    this.#moreToSay = true;
    this.#listener.busy(true);
    queueMicrotask(() => this.#open && this.#moreToSay && !this.#awaiting && this.#post());
  }

  #post() {
    [this.#awaiting, this.#moreToSay, this.#sentNumber] = [true, false, this.#number];
    const [edits, has, viewing] = [this.pending, this.#versions, this.#address];
    this.#socket.send(JSON.stringify({ edits, has, viewing, tick: ++this.#ticks }));
  }
}
