/** The editing tools above the map, and the card that sets a facility's cost. */
import { button, fill, h, refill } from "../dom.js";
import { clamp } from "../map/projection.js";

const TOOLS = { facilities: "■ Add facility", clients: "● Add client", erase: "Erase" };

export class Toolbar {
  /** @type {import("../edits.js").Kind | "erase"} */
  tool = "clients";
  #element;
  #send;
  #shown = null;

  constructor(element, send) {
    this.#element = element;
    this.#send = send;
  }

  /** @param {{click: ?string, movable: boolean, undo: boolean, redo: boolean}} options */
  show(options) {
    this.#shown = options;
    const { click, movable, undo, redo } = options;
    const choose = (tool) => () => {
      this.tool = tool;
      this.show(this.#shown);
    };
    const action = (label, op, enabled) =>
      button(label, () => this.#send({ op }), { disabled: !enabled });
    refill(
      this.#element,
      click === "edit" && [
        Object.entries(TOOLS).map(([tool, label]) => {
          const usable = movable || tool === "erase";
          return button(label, choose(tool), {
            "aria-pressed": String(usable && this.tool === tool),
            disabled: !usable,
          });
        }),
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
