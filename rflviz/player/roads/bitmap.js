/** A large network as a bitmap, which moves with the camera and is drawn again when that rests. */
import { fromScreen, toScreen } from "../map/camera.js";
import { isLarge, roadWidth, roadsInSight } from "./draw.js";

const REST_MS = 250;
const MARGIN_PX = 200;
// A canvas is many times slower on one long path than on short ones.
const ROADS_A_STROKE = 200;

export class RoadBitmap {
  element = document.createElementNS("http://www.w3.org/2000/svg", "foreignObject");
  #canvas = this.element.appendChild(document.createElement("canvas"));
  #drawn = null;
  #timer = 0;

  paint(frame) {
    const { roads } = frame.scene;
    const wanted = Boolean(roads && isLarge(roads));
    this.element.style.display = wanted ? "" : "none";
    clearTimeout(this.#timer);
    if (!wanted) return;
    const drawn = this.#drawn;
    if (drawn?.scene.roads !== roads || drawn.palette !== frame.palette) {
      this.#draw(frame);
      return;
    }
    const camera = ({ view, size }) => JSON.stringify([view, size]);
    if (camera(drawn) !== camera(frame)) this.#timer = setTimeout(() => this.#draw(frame), REST_MS);
    this.#place(frame);
  }

  #place({ view, size }) {
    const drawn = this.#drawn;
    const corner = fromScreen(drawn.view, drawn.size, { x: -MARGIN_PX, y: -MARGIN_PX });
    const { x, y } = toScreen(view, size, corner);
    const zoom = view.scale / drawn.view.scale;
    this.element.setAttribute("transform", `translate(${x} ${y}) scale(${zoom})`);
  }

  #draw(frame) {
    const [width, height] = [frame.size.width + 2 * MARGIN_PX, frame.size.height + 2 * MARGIN_PX];
    const sharp = devicePixelRatio;
    Object.assign(this.#canvas, { width: width * sharp, height: height * sharp });
    this.#canvas.style.cssText = `display: block; width: ${width}px; height: ${height}px`;
    this.element.setAttribute("width", width);
    this.element.setAttribute("height", height);
    const roads = roadsInSight(frame, MARGIN_PX);
    const pen = this.#canvas.getContext("2d");
    pen.setTransform(sharp, 0, 0, sharp, MARGIN_PX * sharp, MARGIN_PX * sharp);
    pen.strokeStyle = frame.palette.road;
    pen.lineWidth = roadWidth(roads.length, frame.size.unit);
    for (let first = 0; first < roads.length; first += ROADS_A_STROKE) {
      pen.beginPath();
      for (const { a, b } of roads.slice(first, first + ROADS_A_STROKE)) {
        pen.moveTo(a.x, a.y);
        pen.lineTo(b.x, b.y);
      }
      pen.stroke();
    }
    this.#drawn = frame;
    this.#place(frame);
  }
}
