/**
 * Mouse and touch on the map. The camera is handled here; the rest goes to `editor`.
 *
 * @typedef {object} MapActions
 * @property {(mark: ?object, pixel: object, shift: boolean, touch?: boolean) => void} click
 * @property {() => boolean} canDrag
 * @property {(mark: object, pixel: object, dropped: boolean) => void} [drag]
 * @property {(mark: object) => void} [erase]
 * @property {() => boolean} [lassoes] Whether a drag chooses clients, and moves nothing.
 * @property {(marks: object[]) => void} [lasso]
 */
import { clamp } from "../map/projection.js";
import { caught } from "./lasso.js";

const MOUSE = { slack: 4, rimSlack: 9, dragAfter: 5 };
const FINGER = { slack: 18, rimSlack: 22, dragAfter: 10 };
// A finger that lands on a point mostly means to pan, so it must rest there to pick the point up.
const HOLD_MS = 450;
const apart = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

/**
 * What a drag from this press does, as a function of each pixel and whether it is the last. Null
 * leaves it to pan.
 */
function dragOf({ pixel, mark, ball, lifted }, { map, editor, grab }) {
  if (ball !== null) {
    // The stops that follow may centre the ball elsewhere, so the pull is measured as it began.
    const radiusAt = map.radiusFor(ball);
    return (to, last) => grab.pullRim(ball, radiusAt(to), last);
  }
  if (editor?.lassoes?.()) {
    const [path, marks] = [[pixel], map.marks()];
    return (to, last) => {
      path.push(to);
      const clients = caught(marks, path, map.frame.placement.sizes.client);
      map.trace(last ? null : { path, clients });
      if (last) editor.lasso(clients);
    };
  }
  return mark && lifted && editor?.canDrag() ? (to, last) => editor.drag(mark, to, last) : null;
}

/**
 * @param {() => ?MapActions} editor
 * @param {import("../grab/control.js").GrabControl} grab
 */
export function listenToPointer(map, editor, grab) {
  const { surface } = map;
  const fingers = new Map();
  let press = null;
  const pixelOf = (event) => {
    const { left, top } = surface.getBoundingClientRect();
    return { x: event.clientX - left, y: event.clientY - top };
  };
  const under = (pixel, touch) => {
    const { slack, rimSlack } = touch ? FINGER : MOUSE;
    const mark = map.markAt(pixel, slack);
    const onMark = mark && (!touch || map.markAt(pixel));
    return { mark, ball: onMark ? null : map.handleAt(pixel, rimSlack) };
  };
  const lift = (held) => {
    if (press !== held || held.moved || !editor()?.canDrag()) return;
    held.lifted = true;
    map.point({ ...held.mark, hint: "Drag to move it" });
  };

  surface.addEventListener("pointerdown", (event) => {
    if (event.button !== 0 || !map.frame) return;
    const [pixel, touch] = [pixelOf(event), event.pointerType === "touch"];
    if (press?.drag) return;
    surface.setPointerCapture(event.pointerId);
    fingers.set(event.pointerId, pixel);
    press = fingers.size === 1 ? { pixel, touch, lifted: !touch, ...under(pixel, touch) } : null;
    if (touch && press?.mark) setTimeout(lift, HOLD_MS, press);
  });

  surface.addEventListener("pointermove", (event) => {
    const [pixel, last] = [pixelOf(event), fingers.get(event.pointerId)];
    if (!last) {
      if (press?.drag) return;
      const { mark, ball } = under(pixel, false);
      surface.classList.toggle("rv-over", Boolean(mark));
      surface.classList.toggle("rv-over-rim", ball !== null);
      map.point(mark);
      return;
    }
    if (press && !press.moved) {
      if (apart(pixel, press.pixel) < (press.touch ? FINGER : MOUSE).dragAfter) return;
      Object.assign(press, { moved: true, drag: dragOf(press, { map, editor: editor(), grab }) });
      map.holdCamera(Boolean(press.drag));
    }
    const other = [...fingers].find(([id]) => id !== event.pointerId)?.[1];
    fingers.set(event.pointerId, pixel);
    map.point(null);
    if (press?.drag) press.drag(pixel, false);
    else if (!other) map.pan(pixel.x - last.x, pixel.y - last.y);
    else map.zoom(apart(pixel, other) / Math.max(1, apart(last, other)), other);
  });

  const release = (event) => {
    const last = fingers.get(event.pointerId);
    fingers.delete(event.pointerId);
    if (!last || !press) return;
    const { drag, moved, mark, pixel, touch } = press;
    press = null;
    if (drag) {
      drag(last, true);
      map.holdCamera(false);
    } else if (!moved && event.type === "pointerup") {
      map.point(mark);
      editor()?.click(mark, pixel, event.shiftKey, touch);
    }
  };
  surface.addEventListener("pointerup", release);
  surface.addEventListener("pointercancel", release);
  surface.addEventListener(
    "pointerleave",
    (event) => event.pointerType === "touch" || map.point(null),
  );
  // A finger that rests on a point is picking it up, not asking for the browser's menu.
  surface.addEventListener("contextmenu", (event) => press?.touch && event.preventDefault());
  surface.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      map.point(null);
      map.zoom(
        Math.exp(-clamp(event.deltaY * (event.deltaMode ? 30 : 1), -200, 200) / 400),
        pixelOf(event),
      );
    },
    { passive: false },
  );
}
