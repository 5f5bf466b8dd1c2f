/** What clicks and drags on the map mean in each track. It is the player's `MapActions`. */
import { h } from "../dom.js";
import { takenElsewhere } from "../keys.js";
import { makeLink } from "./link.js";
import { carryOver, changesMap, freeId, withEdit } from "./preview.js";
import { CostCard, Toolbar } from "./toolbar.js";

const FIRST_COST = 10;

export class Editor {
  #player;
  #connection;
  #toolbar;
  #card = new CostCard();
  #dragging = null;

  constructor(player, connection) {
    this.#player = player;
    this.#connection = connection;
    this.#toolbar = new Toolbar(player.tools, (edit) => this.send(edit));
    player.map.element.append(this.#card.element);
    player.map.surface.addEventListener("pointerdown", () => (this.#card.element.hidden = true));
    document.addEventListener("keydown", (event) => this.#undoKeys(event));
  }

  get #edits() {
    return [...this.#connection.pending, this.#dragging].filter(Boolean);
  }

  get #scene() {
    return this.#edits.reduce(withEdit, this.#connection.parts.scene);
  }

  /** @param {import("../edits.js").Edit} edit */
  send(edit) {
    this.#connection.send(edit);
    this.#player.render();
  }

  /** The map to draw. A result that belongs to an earlier map is marked stale. */
  view(layers) {
    const { story } = this.#player;
    if (
      !this.#edits.some(changesMap) &&
      story.scene.revision === this.#connection.parts.scene.revision
    ) {
      return { scene: story.scene, layers, stale: false };
    }
    const scene = this.#scene;
    return { scene, layers: carryOver(layers, story.scene, scene), stale: true };
  }

  rendered() {
    const { head } = this.#player;
    const { undo, redo } = this.#connection.state;
    this.#toolbar.show({ click: head.track.click, movable: this.canDrag(), undo, redo });
    if (head.track.click !== "edit") this.#card.close();
    this.#connection.look(head.wanted);
  }

  canDrag() {
    return this.#connection.parts.scene.metric !== "matrix";
  }

  drag({ kind, id }, pixel, dropped) {
    /** @type {import("../edits.js").Edit} */
    const move = { op: "move", kind, id, ...this.#player.map.placeAt(pixel) };
    this.#dragging = dropped ? null : move;
    if (dropped) this.send(move);
    else this.#player.render();
  }

  erase({ kind, id }) {
    this.send({ op: "erase", kind, id });
  }

  click(mark, pixel, shift) {
    const { click } = this.#player.head.track;
    if (click === "edit") this.#edit(mark, pixel);
    else if (click === "pick" && mark?.kind === "clients") this.#pick(mark);
    else if (click === "choose" && mark?.kind === "clients")
      this.send({ op: "choose", id: mark.id });
    else if (click === "stock" && mark?.kind === "facilities")
      this.send({ op: "stock", id: mark.id, by: shift ? -1 : 1 });
  }

  shareActions() {
    const download = (file) => () => this.send({ op: "download", file });
    return [
      ["Copy a link to this step", () => this.#copyLink()],
      ["The whole story as one HTML file", download("story")],
    ];
  }

  #edit(mark, pixel) {
    const { tool } = this.#toolbar;
    const scene = this.#scene;
    const place = mark && scene[mark.kind].find(({ id }) => id === mark.id);
    if (tool === "erase") {
      if (place) this.erase(mark);
    } else if (place && mark.kind === "facilities") {
      this.#card.open(place, mark, (text) => this.#setCost(place.id, text));
    } else if (this.canDrag()) {
      const { x, y } = place ?? this.#player.map.placeAt(pixel);
      const costs = scene.facilities.map(({ cost }) => cost).sort((a, b) => a - b);
      const cost = costs[costs.length >> 1] ?? FIRST_COST;
      this.send({ op: "add", kind: tool, id: freeId(scene, tool), x, y, cost });
    } else {
      this.#player.say(
        "Distances on this map come from a table, so points cannot be added or moved.",
      );
    }
  }

  #setCost(id, text) {
    const cost = text ? Number(text) : NaN;
    if (Number.isFinite(cost)) this.send({ op: "cost", id, cost });
    else
      this.#player.say(`Facility ${id}: the cost “${text}” is not a number. Write it like 1250.5.`);
  }

  #pick({ id, index }) {
    const { head } = this.#player;
    const { picked = [], layers } = head.step;
    const classed = "123".includes(layers.clients?.[index] ?? ".");
    // A client that has its class already can only be picked by starting again.
    const picks = classed ? [id] : [...picked, id];
    head.address = `${head.chapter.id}/${head.track.id}/pick-${picks.length}`;
    this.send({ op: "pick", picks });
  }

  async #copyLink() {
    const { parts, state } = this.#connection;
    if (parts.token.length > state.longest_link) {
      this.#player.say(
        "This map is too large for a link, so it is being saved as a file. Send that instead.",
      );
      this.send({ op: "download", file: "instance" });
      return;
    }
    const link = makeLink(parts.token, this.#player.head.address);
    try {
      await navigator.clipboard.writeText(link);
      this.#player.say("The link is copied. It holds the map, the settings and this step.");
    } catch {
      // Browsers keep the clipboard from pages that are served over plain HTTP.
      const field = h("input", { type: "text", readonly: "", value: link, "aria-label": "Link" });
      this.#player.say("Copy this link: ", field);
      field.select();
    }
  }

  #undoKeys(event) {
    const key = event.key?.toLowerCase();
    if (
      !(event.ctrlKey || event.metaKey) ||
      !["z", "y"].includes(key) ||
      takenElsewhere(event, this.#player.root)
    )
      return;
    event.preventDefault();
    this.send({ op: key === "y" || event.shiftKey ? "redo" : "undo" });
  }
}
