/** The editing tools above the map, and the card that sets a facility's cost. */
import { button, fill, h, refill } from "../dom.js";
import { clamp } from "../map/projection.js";

const TOOLS = { facilities: "■ Add facility", clients: "● Add client", roads: "Add road" };
// A finger taps to look, so there no tool is in hand until one is picked up.
const byTouch = matchMedia("(pointer: coarse)");
/** @returns {"clients" | null} */
const usualTool = () => (byTouch.matches ? null : "clients");

export class Toolbar {
  /** @type {import("../edits.js").Kind | "roads" | "erase" | null} */
  tool = usualTool();
  #element;
  #send;
  #onChoose;

  constructor(element, send, onChoose) {
    [this.#element, this.#send, this.#onChoose] = [element, send, onChoose];
  }

  /** @param {{editing: boolean, movable: boolean, roads: boolean, undo: boolean, redo: boolean}} options */
  show({ editing, movable, roads, undo, redo }) {
    if ((this.tool === "roads" && !roads) || (byTouch.matches && !editing)) this.tool = usualTool();
    const toolButton = (tool, label, usable) => {
      const choose = () => {
        this.tool = byTouch.matches && this.tool === tool ? null : tool;
        this.#onChoose();
      };
      const pressed = String(usable && this.tool === tool);
      return button(label, choose, { "aria-pressed": pressed, disabled: !usable });
    };
    const adder = ([tool, label]) => toolButton(tool, label, movable);
    const action = (label, op, enabled) =>
      button(label, () => this.#send({ op }), { disabled: !enabled, "data-op": op });
    refill(
      this.#element,
      editing && [
        Object.entries(TOOLS)
          .filter(([tool]) => roads || tool !== "roads")
          .map(adder),
        toolButton("erase", "Erase", true),
        h("span", { class: "rv-gap" }),
        action("Undo", "undo", undo),
        action("Redo", "redo", redo),
        action("Clear", "clear", true),
      ],
    );
  }
}

export class CostCard {
  element = h("form", {
    class: "rv-card",
    hidden: "",
    onkeydown: ({ key }) => key === "Escape" && this.close(),
  });

  close() {
    const focused = this.element.contains(document.activeElement);
    this.element.hidden = true;
    if (focused) this.element.parentElement.querySelector(".rv-surface").focus();
  }

  /** Ask for a facility's cost beside its mark. `onSet` gets the text as typed. */
  open(facility, mark, onSet) {
    const { element } = this;
    const input = h("input", { type: "text", inputmode: "decimal", value: String(facility.cost) });
    fill(element, h("label", {}, `Cost at ${facility.id}`, input), h("button", {}, "Set"));
    element.onsubmit = (event) => {
      event.preventDefault();
      this.close();
      onSet(input.value.trim());
    };
    element.hidden = false;
    const room = element.parentElement;
    const below = mark.y + 22 + element.offsetHeight < room.clientHeight;
    element.style.left = `${clamp(mark.x - element.offsetWidth / 2, 4, room.clientWidth - element.offsetWidth - 4)}px`;
    element.style.top = `${below ? mark.y + 22 : mark.y - 22 - element.offsetHeight}px`;
    input.focus();
    input.select();
  }
}
