/** The map on screen: it owns the camera, and animates from one step's layers to the next. */
import { h, iconButton, repaint } from "../dom.js";
import { RoadBitmap } from "../roads/bitmap.js";
import { coasts, groundColour, planeTransform } from "./backdrop.js";
import { depthIn, distanceTo, rimmed } from "./balls.js";
import { fit, frameBalls, fromScreen, holdsScene, homeBox, zoomed } from "./camera.js";
import { crosshair, loop, markSpots, sheets } from "./draw.js";
import { facilityExtent } from "./marks.js";
import { tween } from "./motion.js";
import { layOut, paneAt, panesOf, sameLayout, surround } from "./panes.js";
import { clamp, unproject } from "./projection.js";
import { showTooltip } from "./tooltip.js";

const GLIDE_MS = 650;
const RESOLVE_MS = 300;
const PANE = `<svg class="rv-pane"><g></g><g></g></svg>`;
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
  #lit = null;
  #lasso = null;
  #heldView = null;
  #whose = "";
  #painted = [];
  #networks = [new RoadBitmap(), new RoadBitmap()];
  #queued = false;

  constructor() {
    this.surface = h("div", {
      class: "rv-surface",
      tabindex: 0,
      role: "application",
      "aria-label":
        "Map. Arrows move the cursor, N and P jump between points, Enter clicks, Shift and arrows drag, plus and minus zoom.",
    });
    this.surface.innerHTML = `<svg aria-hidden="true">${PANE}${PANE}<g></g></svg>`;
    this.surface
      .querySelectorAll(".rv-pane")
      .forEach((pane, side) => pane.firstChild.after(this.#networks[side].element));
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

  /**
   * Show `{scene, layers, outlines, palette}`, gliding there if `speed` is set. Content may also say:
   * `stale`, that the layers belong to an earlier map, which dims them unless they are `following` a
   * drag; `showCosts` or `needsCosts`; `handles`, that rims can be dragged; and `framed`, the balls
   * that the camera holds. A new `revision` moves the supply and the lines to their new values.
   */
  show(content, speed = 0) {
    // A step's own scene comes anew with each story, so it is known by its extent.
    const whose = content.layers.other_map ? JSON.stringify(homeBox(content.scene)) : "";
    if (whose !== this.#whose) this.reset();
    const [before, home] = [this.#content, this.#home];
    const resolved = content.revision !== before?.revision;
    [this.#content, this.#whose] = [content, whose];
    if (resolved && !speed) this.#resolve();
    this.#home ??= homeBox(content.scene);
    if (speed && this.frame && !reducedMotion.matches) {
      this.#motion = { from: this.frame, start: performance.now(), length: GLIDE_MS / speed };
      // The map stays put while it is edited, and takes in stray points at the next step.
      const resting = fit(this.#home, this.frame.size);
      if (!holdsScene(resting, this.frame.size, content.scene)) this.#home = homeBox(content.scene);
    }
    const kept = this.#target && home === this.#home && sameLayout(before, content);
    this.#target = kept ? { ...this.#target, layers: content.layers } : null;
    // An awaited answer is drawn while the browser idles, so that the next frame is not late.
    if (resolved && before?.stale && !before.following) this.#paint();
    else this.#schedule();
  }

  /** Keep the camera still while something is dragged, so that it stays under the pointer. */
  holdCamera(held) {
    this.#heldView = held ? this.frame.view : null;
    if (!held) this.#resolve();
    this.#invalidate();
  }

  /** Forget the camera, as for another map. */
  reset() {
    [this.#home, this.#ownView, this.#motion, this.frame] = [null, null, null, null];
    [this.#pointer, this.#heldView] = [{}, null];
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
    const pivot = pixel
      ? paneAt(this.frame, pixel).pixel
      : { x: size.width / 2, y: size.height / 2 };
    this.#steer(zoomed(view, size, pivot, allowed));
  }

  pan(dx, dy) {
    const view = this.#ownView ?? this.frame.view;
    this.#steer({ ...view, x: view.x - dx / view.scale, y: view.y + dy / view.scale });
  }

  /** Mark what the pointer is over, and where the keyboard's cursor is. */
  point(hover, cursor = null) {
    const before = this.#pointer;
    const same = (key) => hover?.[key] === before.hover?.[key];
    if (!cursor && !before.cursor && same("id") && same("kind") && same("side") && same("hint"))
      return;
    this.#pointer = { hover, cursor };
    this.#schedule();
  }

  /**
   * Pick some things out, and veil the rest. `balls` names styles of rim, and null ends it.
   * @param {?{clients?: number[], facilities?: number[], balls?: string[], links?: boolean}} things
   */
  light(things) {
    const { clients, facilities, balls, links } = things ?? {};
    this.#lit = clients?.length || facilities?.length || balls?.length || links ? things : null;
    this.#schedule();
  }

  /** Show a lasso's `{path, clients}`, or with null take it away. */
  trace(lasso) {
    this.#lasso = lasso;
    this.#schedule();
  }

  /** The index of the ball whose rim can be dragged from a pixel, or null. */
  handleAt(pixel, slack) {
    if (!this.frame?.handles) return null;
    const { pane, pixel: within } = paneAt(this.frame, pixel);
    const near = rimmed(pane).find((ball) => Math.abs(depthIn(pane, ball, within)) <= slack);
    return near ? pane.layers.balls.indexOf(near) : null;
  }

  /** A function from a pixel to the radius that would put this ball's rim there. */
  radiusFor(index) {
    const { frame } = this;
    return (pixel) => distanceTo(frame, frame.layers.balls[index], paneAt(frame, pixel).pixel);
  }

  /** Every mark of every pane as `{kind, index, id, side, x, y}`, in pixels. */
  marks() {
    if (!this.frame) return [];
    return panesOf(this.frame).flatMap((pane, side) =>
      Object.entries(markSpots(pane)).flatMap(([kind, spots]) =>
        spots.map(({ x, y }, index) => {
          const { id } = pane.scene[kind][index];
          return { kind, index, id, side, x: x + pane.origin.x, y: y + pane.origin.y };
        }),
      ),
    );
  }

  /** The mark at a pixel, or the nearest within `slack` of it. */
  markAt(pixel, slack = 4) {
    if (!this.frame) return null;
    let [best, least] = [null, slack];
    const { pane } = paneAt(this.frame, pixel);
    const { layers, placement } = pane;
    const side = panesOf(this.frame).indexOf(pane);
    for (const mark of this.marks()) {
      const [dx, dy] = [Math.abs(mark.x - pixel.x), Math.abs(mark.y - pixel.y)];
      if (dx > 80 || dy > 80 || mark.side !== side) continue;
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
    const { x, y } = unproject(scene, fromScreen(view, size, paneAt(this.frame, pixel).pixel));
    const digits = clamp(Math.ceil(Math.log10(view.scale * 2)), 0, 15);
    return { x: Number(x.toFixed(digits)), y: Number(y.toFixed(digits)) };
  }

  #resolve() {
    if (!this.frame || reducedMotion.matches) return;
    const length = this.#heldView ? RESOLVE_MS / 3 : RESOLVE_MS;
    this.#motion = { from: this.frame, start: performance.now(), length, resolved: true };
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
      this.#paint();
    });
  }

  #layOut() {
    const unit = parseFloat(getComputedStyle(this.element).fontSize) / 16;
    const size = { width: this.element.clientWidth, height: this.element.clientHeight, unit };
    const { scene, framed, stale, following } = this.#content;
    const viewFor = (room, balls) =>
      this.#ownView ?? this.#heldView ?? frameBalls(this.#home, room, scene, framed ?? balls);
    return layOut({ ...this.#content, stale: stale && !following }, size, this.#home, viewFor);
  }

  #paintPane(element, pane, side) {
    const [ground, marks] = [element.firstChild, element.lastChild];
    element.style.display = pane ? "" : "none";
    if (!pane) return marks.replaceChildren();
    const { outlines, palette, origin, size, view } = pane;
    if (this.#painted[side]?.outlines !== outlines || this.#painted[side]?.palette !== palette) {
      ground.innerHTML = coasts(outlines, palette);
      this.surface.style.background = groundColour(outlines, palette);
      this.#painted[side] = { outlines, palette };
    }
    for (const [name, value] of Object.entries({
      ...origin,
      width: size.width,
      height: size.height,
    }))
      element.setAttribute(name, value);
    ground.setAttribute("transform", planeTransform(view, size));
    this.#networks[side].paint(pane);
    repaint(marks, sheets(pane));
  }

  #paint() {
    if (!this.#content || !this.#home || !this.element.clientWidth) return;
    this.#target ??= this.#layOut();
    const share = this.#motion ? (performance.now() - this.#motion.start) / this.#motion.length : 1;
    const { scene, stale, layers } = this.#content;
    const { hover, cursor } = this.#pointer;
    const stillThere = hover && scene[hover.kind][hover.index]?.id === hover.id;
    this.frame = tween(this.#motion?.from, this.#target, share, this.#motion?.resolved);
    const pointed = { hover: stillThere ? hover : null, lit: this.#lit };
    const panes = panesOf(this.frame).map((pane) => ({ ...pane, ...pointed }));
    const [first, second, shared] = this.surface.firstChild.children;
    [first, second].forEach((element, side) => this.#paintPane(element, panes[side], side));
    const overlay = { ...this.frame, cursor, lasso: this.#lasso };
    repaint(shared, [surround(overlay), crosshair(overlay) + loop(overlay)]);
    showTooltip(this.tooltip, panes[hover?.side] ?? panes[0]);
    Object.assign(this.element.dataset, {
      facilities: scene.facilities.length,
      clients: scene.clients.length,
      stale: Boolean(stale),
      moving: share < 1,
      panes: panes.length,
      titled: Boolean(layers.title),
      steered: Boolean(this.#ownView),
    });
    if (share < 1) this.#schedule();
    else this.#motion = null;
  }
}
