/** The map on screen: it owns the camera, and animates from one step's layers to the next. */
import { h, iconButton } from "../dom.js";
import { arrange } from "./arrange.js";
import { coasts, groundColour, planeTransform } from "./backdrop.js";
import { fit, frameBalls, fromScreen, holdsScene, homeBox, zoomed } from "./camera.js";
import { draw, markSpots, tween } from "./draw.js";
import { facilityExtent } from "./marks.js";
import { clamp, unproject } from "./projection.js";
import { showTooltip } from "./tooltip.js";

const GLIDE_MS = 650;
const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");

export class MapView {
  /** The frame last drawn. */
  frame = null;
  #content = null;
  #home = null;
  #ownView = null;
  #target = null;
  #motion = null;
  #pointer = {};
  #painted = {};
  #queued = false;

  constructor() {
    this.surface = h("div", {
      class: "rv-surface",
      tabindex: 0,
      role: "application",
      "aria-label":
        "Map. Arrows move the cursor, N and P jump between points, Enter clicks, plus and minus zoom.",
    });
    this.surface.innerHTML = `<svg aria-hidden="true"><g></g><g></g></svg>`;
    this.tooltip = h("div", { class: "rv-tooltip", role: "status", hidden: "" });
    this.element = h(
      "div",
      { class: "rv-map" },
      this.surface,
      this.tooltip,
      h(
        "div",
        { class: "rv-zoom" },
        iconButton("plus", "Zoom in", () => this.zoom(1.5)),
        iconButton("minus", "Zoom out", () => this.zoom(1 / 1.5)),
        iconButton("fit", "Show the whole map", () => this.refit()),
      ),
    );
    new ResizeObserver(() => this.#invalidate()).observe(this.element);
  }

  /** Show `{scene, layers, outlines, palette, stale, showCosts}`, gliding there if `speed` is set. */
  show(content, speed = 0) {
    this.#content = content;
    this.#home ??= homeBox(content.scene);
    if (speed && this.frame && !reducedMotion.matches) {
      this.#motion = { from: this.frame, start: performance.now(), length: GLIDE_MS / speed };
      // The map stays put while it is edited, and takes in stray points at the next step.
      const resting = fit(this.#home, this.frame.size);
      if (!holdsScene(resting, this.frame.size, content.scene)) this.#home = homeBox(content.scene);
    }
    this.#invalidate();
  }

  /** Forget the camera, as for another map. */
  reset() {
    [this.#home, this.#ownView, this.#motion, this.frame] = [null, null, null, null];
    this.#pointer = {};
  }

  refit() {
    if (!this.#content) return;
    [this.#home, this.#ownView] = [null, null];
    this.show(this.#content, 2);
  }

  zoom(factor, pixel) {
    if (!this.frame) return;
    const { size } = this.frame;
    const view = this.#ownView ?? this.frame.view;
    const resting = fit(this.#home, size).scale;
    const allowed = clamp(view.scale * factor, resting / 50, resting * 5000) / view.scale;
    this.#steer(zoomed(view, size, pixel ?? { x: size.width / 2, y: size.height / 2 }, allowed));
  }

  pan(dx, dy) {
    const view = this.#ownView ?? this.frame.view;
    this.#steer({ ...view, x: view.x - dx / view.scale, y: view.y + dy / view.scale });
  }

  /** Mark what the pointer is over, and where the keyboard's cursor is. */
  point(hover, cursor = null) {
    const before = this.#pointer;
    if (!cursor && !before.cursor && hover?.id === before.hover?.id) return;
    this.#pointer = { hover, cursor };
    this.#schedule();
  }

  /** Every mark as `{kind, index, id, x, y}`, in pixels. */
  marks() {
    if (!this.frame) return [];
    return Object.entries(markSpots(this.frame)).flatMap(([kind, spots]) =>
      spots.map((spot, index) => ({ kind, index, id: this.frame.scene[kind][index].id, ...spot })),
    );
  }

  /** The mark at a pixel, or the nearest within `slack` of it. */
  markAt(pixel, slack = 4) {
    let [best, least] = [null, slack];
    for (const mark of this.marks()) {
      const [dx, dy] = [Math.abs(mark.x - pixel.x), Math.abs(mark.y - pixel.y)];
      if (dx > 80 || dy > 80) continue;
      const { layers, placement } = this.frame;
      const square =
        mark.kind === "facilities" && facilityExtent(layers.supply?.[mark.index], placement.sizes);
      const gap = square
        ? Math.max(dx - square.across, dy - square.up)
        : Math.hypot(dx, dy) - placement.sizes.client;
      if (gap <= least) [best, least] = [mark, gap];
    }
    return best;
  }

  /** The scene's coordinates of a pixel, with no more digits than the screen can tell. */
  placeAt(pixel) {
    const { scene, view, size } = this.frame;
    const { x, y } = unproject(scene, fromScreen(view, size, pixel));
    const digits = clamp(Math.ceil(Math.log10(view.scale * 2)), 0, 15);
    return { x: Number(x.toFixed(digits)), y: Number(y.toFixed(digits)) };
  }

  #steer(view) {
    [this.#ownView, this.#motion] = [view, null];
    this.#invalidate();
  }

  #invalidate() {
    this.#target = null;
    this.#schedule();
  }

  #schedule() {
    if (this.#queued) return;
    this.#queued = true;
    requestAnimationFrame(() => {
      this.#queued = false;
      if (this.#content && this.#home && this.element.clientWidth) this.#paint();
    });
  }

  #layOut() {
    const unit = parseFloat(getComputedStyle(this.element).fontSize) / 16;
    const size = { width: this.element.clientWidth, height: this.element.clientHeight, unit };
    const { scene, layers } = this.#content;
    const view = this.#ownView ?? frameBalls(this.#home, size, scene, layers.balls);
    const frame = { ...this.#content, size, view };
    return { ...frame, placement: arrange(frame) };
  }

  #paint() {
    this.#target ??= this.#layOut();
    const share = this.#motion ? (performance.now() - this.#motion.start) / this.#motion.length : 1;
    const { scene, outlines, palette, stale } = this.#target;
    const { hover, cursor } = this.#pointer;
    const stillThere = hover && scene[hover.kind][hover.index]?.id === hover.id;
    this.frame = {
      ...tween(this.#motion?.from, this.#target, share),
      hover: stillThere ? hover : null,
      cursor,
    };
    const [ground, marks] = this.surface.firstChild.children;
    if (this.#painted.outlines !== outlines || this.#painted.palette !== palette) {
      ground.innerHTML = coasts(outlines, palette);
      this.surface.style.background = groundColour(outlines, palette);
      this.#painted = { outlines, palette };
    }
    ground.setAttribute("transform", planeTransform(this.frame.view, this.frame.size));
    marks.innerHTML = draw(this.frame);
    showTooltip(this.tooltip, this.frame);
    Object.assign(this.element.dataset, {
      facilities: scene.facilities.length,
      clients: scene.clients.length,
      stale: Boolean(stale),
      moving: share < 1,
    });
    if (share < 1) this.#schedule();
    else this.#motion = null;
  }
}
