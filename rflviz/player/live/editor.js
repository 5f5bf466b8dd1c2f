/** What clicks and drags on the map mean in each track. It is the player's `MapActions`. */
import { takenElsewhere } from "../keys.js";
import { RoadTool } from "../roads/tool.js";
import { ChangeLine } from "./change.js";
import { carryOver, changesMap, freeId, withEdit } from "./preview.js";
import { Share } from "./share.js";
import { CostCard, Toolbar } from "./toolbar.js";

const FIRST_COST = 10;
// Answers follow a drag on maps of up to so many pairs and roads. A larger one waits for the drop.
const MOST_FOLLOWED = 20_000;
// An answer that trails a drag by no more than this is shown undimmed.
const LAG_MS = 400;
/** Which kind of mark each kind of click is for, and what a finger is told before it takes effect. */
const CLICKS = {
  pick: { kind: "clients", warning: "Tap again to start a ball here" },
  choose: { kind: "clients" },
  stock: { kind: "facilities" },
  hold: { kind: "facilities", warning: "Tap again to add a unit" },
  lose: { kind: "facilities", warning: "Tap again to lose this site" },
};

export class Editor {
  #player;
  #connection;
  #toolbar;
  #card = new CostCard();
  #change = new ChangeLine();
  #roads;
  /** The move that is drawn and not yet sent. */
  #dragging = null;
  /** A number for the drag in progress. Its moves share it, and are undone as one. */
  #drag = 0;
  #lag = { revision: 0, until: 0, timer: 0 };
  #lastSent = "";
  #tapped = "";

  constructor(player, connection) {
    this.#player = player;
    this.#connection = connection;
    this.#toolbar = new Toolbar(
      player.tools,
      (edit) => this.send(edit),
      () => this.rendered(),
    );
    this.#roads = new RoadTool(player.map, (edit) => this.send(edit));
    player.map.element.append(this.#change.element, this.#card.element);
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
    if (this.#keepsUp(story, scene)) return { scene, layers, stale: true, following: true };
    return { scene, layers: carryOver(layers, story.scene, scene), stale: true };
  }

  rendered() {
    const { head, map, root } = this.#player;
    const { state, parts } = this.#connection;
    const editing = head.track.click === "edit";
    const roads = Boolean(parts.scene.roads);
    this.#toolbar.show({ ...state, editing, roads, movable: this.canDrag() });
    this.#roads.use(editing ? this.#toolbar.tool : null);
    if (!editing) this.#card.close();
    map.element.dataset.draws = editing || this.lassoes();
    this.#change.show({
      text: state.change,
      revision: parts.scene.revision,
      address: head.address,
      dimmed: root.classList.contains("rv-stale"),
    });
    this.#connection.look(head.wanted);
  }

  lassoes() {
    return this.#player.head.track.click === "choose";
  }

  lasso(marks) {
    const ids = [...new Set(marks.map(({ id }) => id))];
    if (ids.length) this.send({ op: "lasso", ids });
  }

  canDrag() {
    return this.#connection.parts.scene.metric !== "matrix";
  }

  drag({ kind, id }, pixel, dropped) {
    const { facilities, clients, roads } = this.#connection.parts.scene;
    const follows = facilities.length * clients.length + (roads?.ends.length ?? 0) <= MOST_FOLLOWED;
    const drag = this.#drag || Date.now();
    /** @type {import("../edits.js").Edit} */
    const move = { op: "move", kind, id, ...this.#player.map.placeAt(pixel), drag };
    const repeats = JSON.stringify(move) === this.#lastSent;
    if (follows && !this.#player.root.classList.contains("rv-stale") && !this.#edits.length)
      this.#allowLag();
    this.#drag = dropped ? 0 : drag;
    this.#dragging = dropped || follows ? null : move;
    if (!this.#dragging && !repeats) {
      this.#lastSent = JSON.stringify(move);
      this.#connection.send(move);
    }
    this.#player.render();
  }

  erase({ kind, id }) {
    this.send({ op: "erase", kind, id });
  }

  click(mark, pixel, shift, touch) {
    const { click } = this.#player.head.track;
    if (click === "edit") return this.#edit(mark, pixel);
    const [before, meant] = [this.#tapped, mark && mark.kind === CLICKS[click]?.kind];
    this.#tapped = meant ? `${click} ${mark.id}` : "";
    if (!meant) return;
    const [{ id }, hint] = [mark, CLICKS[click].warning];
    if (touch && hint && before !== this.#tapped) this.#player.map.point({ ...mark, hint });
    else if (click === "pick") this.#pick(mark);
    else if (click === "choose" || click === "lose") this.send({ op: click, id });
    else this.send({ op: click, id, by: shift ? -1 : 1 });
  }

  shareActions() {
    const download = (file) => () => this.send({ op: "download", file });
    return [
      ...new Share(this.#player, this.#connection).actions,
      ["The whole story as one HTML file", download("story")],
    ];
  }

  #allowLag() {
    const lag = this.#lag;
    clearTimeout(lag.timer);
    lag.revision = this.#player.story.revision;
    lag.until = performance.now() + LAG_MS;
    lag.timer = setTimeout(() => this.#player.render(), LAG_MS + 1);
  }

  /** Whether the story is only a moment behind a point that is being dragged. */
  #keepsUp(story, scene) {
    if (this.#drag && !this.#dragging && story.revision !== this.#lag.revision) this.#allowLag();
    return (
      performance.now() < this.#lag.until &&
      this.#edits.every(({ op }) => op === "move") &&
      scene.clients.length === story.scene.clients.length &&
      scene.facilities.length === story.scene.facilities.length &&
      !scene.roads // A move there makes a junction, so the old trips no longer fit.
    );
  }

  #edit(mark, pixel) {
    const { tool } = this.#toolbar;
    if (!tool || this.#roads.click(mark, pixel)) return;
    const scene = this.#scene;
    const place = mark && scene[mark.kind].find(({ id }) => id === mark.id);
    if (tool === "erase") {
      if (place) this.erase(mark);
    } else if (place && mark.kind === "facilities") {
      this.#card.open(place, mark, (text) => this.#setCost(place.id, text));
    } else if (tool !== "roads" && this.canDrag()) {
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
