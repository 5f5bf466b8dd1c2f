/** Adding and erasing roads by clicks. Only the app has it. */
import { mix, toScreen } from "../map/camera.js";
import { clamp, project, unproject } from "../map/projection.js";
import { roadsInSight } from "./draw.js";
import { junction } from "./shapes.js";

const SLACK_PX = 10;

/** The road nearest to a pixel, and how far along it, if it is within reach. */
function roadAt(frame, pixel) {
  let [best, least] = [null, SLACK_PX];
  for (const { a, b, road } of roadsInSight(frame)) {
    const [dx, dy] = [b.x - a.x, b.y - a.y];
    const length = Math.hypot(dx, dy) || 1;
    const along = clamp(((pixel.x - a.x) * dx + (pixel.y - a.y) * dy) / length ** 2, 0, 1);
    const gap = Math.hypot(a.x + along * dx - pixel.x, a.y + along * dy - pixel.y);
    const atAnEnd = Math.min(along, 1 - along) * length < SLACK_PX;
    if (gap < least) [best, least] = [{ road, along: atAnEnd ? Math.round(along) : along }, gap];
  }
  if (!best) return null;
  const { roads } = frame.scene;
  const [from, to] = [0, 1].map((end) => junction(roads, roads.ends[2 * best.road + end]));
  return { from, to, along: best.along };
}

/** The scene as it will be after an edit to a road, so that the edit is drawn at once. */
export function withRoad(scene, { x, y, to_x, to_y, erase }) {
  const { roads } = scene;
  if (!roads) return scene;
  const ends = [project(scene, { x, y }), project(scene, { x: to_x, y: to_y })];
  if (!erase) {
    const count = roads.junctions.length / 2;
    const junctions = roads.junctions.concat(ends.flatMap((end) => [end.x, end.y]));
    return { ...scene, roads: { ...roads, junctions, ends: roads.ends.concat(count, count + 1) } };
  }
  const isEnd = (at) => {
    const spot = junction(roads, roads.ends[at]);
    return ends.some((end) => Math.hypot(end.x - spot.x, end.y - spot.y) < 1e-9);
  };
  const kept = roads.ends.filter((_, at) => !(isEnd(at) && isEnd(at % 2 ? at - 1 : at + 1)));
  return { ...scene, roads: { ...roads, ends: kept } };
}

export class RoadTool {
  #map;
  #send;
  #tool = null;
  #start = null;
  #hint = document.createElementNS("http://www.w3.org/2000/svg", "svg");

  /** @param {(edit: import("../edits.js").Edit) => void} send */
  constructor(map, send) {
    [this.#map, this.#send] = [map, send];
    this.#hint.classList.add("rv-road-hint");
    map.surface.after(this.#hint);
    map.surface.addEventListener("pointermove", ({ clientX, clientY, buttons }) => {
      const { left, top } = map.surface.getBoundingClientRect();
      this.#show(buttons ? null : { x: clientX - left, y: clientY - top });
    });
    map.surface.addEventListener("pointerleave", () => this.#show(null));
    map.surface.addEventListener("keydown", ({ key }) => key === "Escape" && this.#forget());
  }

  /** Say which tool is in hand, or null where the map cannot be edited. */
  use(tool) {
    if (tool !== this.#tool) this.#forget();
    this.#tool = tool;
  }

  /** Act on a click, and say whether it was meant for the roads. */
  click(mark, pixel) {
    const { frame } = this.#map;
    if (!frame.scene.roads) return false;
    if (this.#tool === "erase" && !mark) {
      const road = roadAt(frame, pixel);
      if (road) this.#edit(road.from, road.to, true);
      return true;
    }
    if (this.#tool !== "roads") return false;
    const spot = this.#spot(mark, pixel);
    if (this.#start) this.#edit(this.#start, spot, false);
    else this.#start = spot;
    this.#show(null);
    return true;
  }

  /** The point of the plane that a click means: a place's junction, a spot on a road, or itself. */
  #spot(mark, pixel) {
    const { frame } = this.#map;
    const { scene } = frame;
    if (mark) return project(scene, scene[mark.kind][mark.index]);
    const road = roadAt(frame, pixel);
    if (!road) return project(scene, this.#map.placeAt(pixel));
    return {
      x: mix(road.from.x, road.to.x, road.along),
      y: mix(road.from.y, road.to.y, road.along),
    };
  }

  #edit(from, to, erase) {
    const [start, stop] = [from, to].map((end) => unproject(this.#map.frame.scene, end));
    this.#forget();
    this.#send({ op: "road", ...start, to_x: stop.x, to_y: stop.y, erase });
  }

  #forget() {
    this.#start = null;
    this.#hint.replaceChildren();
  }

  /** The road that a click at this pixel would erase or make. */
  #show(pixel) {
    const { frame } = this.#map;
    let line = null;
    if (frame?.scene.roads && this.#start) {
      line = { from: this.#start, to: pixel ? this.#spot(null, pixel) : this.#start };
    } else if (frame?.scene.roads && this.#tool === "erase" && pixel && !this.#map.markAt(pixel)) {
      line = roadAt(frame, pixel);
    }
    if (!line) return this.#hint.replaceChildren();
    const [a, b] = [line.from, line.to].map((end) => toScreen(frame.view, frame.size, end));
    this.#hint.innerHTML = `<path class="rv-${this.#tool}" d="M${a.x} ${a.y}L${b.x} ${b.y}"/>
      ${this.#start ? `<circle cx="${a.x}" cy="${a.y}" r="${8 * frame.size.unit}"/>` : ""}`;
  }
}
