/** The line that says what the last edit changed. It goes after a while, or at the next step. */
import { h } from "../dom.js";

const SHOWN_MS = 9000;
// It speaks of the static LP, which the later chapters have left behind.
const CHAPTERS = ["place", "static", "split"];

export class ChangeLine {
  element = h("p", { class: "rv-change", role: "status" });
  #said = { revision: 0, text: "", address: "" };
  #timer = 0;

  /** `text` is Python's line for the map of this `revision`. */
  show({ text = "", revision, address, dimmed }) {
    const said = this.#said;
    const fresh = revision !== said.revision || text !== said.text;
    const [chapter] = address.split("/");
    if (dimmed || (!fresh && address !== said.address)) this.element.textContent = "";
    if (dimmed || !fresh) return;
    this.#said = { revision, text, address };
    this.element.textContent = CHAPTERS.includes(chapter) ? text : "";
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => (this.element.textContent = ""), SHOWN_MS);
  }
}
