/**
 * Mouse, touch and keys on the map. The camera is handled here; the rest goes to `editor`.
 *
 * @typedef {object} MapActions
 * @property {(mark: ?object, pixel: object, shift: boolean) => void} click
 * @property {() => boolean} canDrag
 * @property {(mark: object, pixel: object, dropped: boolean) => void} drag
 * @property {(mark: object) => void} erase
 */
import { clamp } from "./projection.js";

const DRAG_AFTER_PX = 5;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const apart = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

/** @param {() => ?MapActions} editor */
export function listenToPointer(map, editor, _grab) {
  const { surface } = map;
  const fingers = new Map();
  let press = null;
  const pixelOf = (event) => {
    const { left, top } = surface.getBoundingClientRect();
    return { x: event.clientX - left, y: event.clientY - top };
  };

  surface.addEventListener("pointerdown", (event) => {
    if (event.button !== 0 || !map.frame) return;
    const pixel = pixelOf(event);
    surface.setPointerCapture(event.pointerId);
    fingers.set(event.pointerId, pixel);
    if (press?.dragging) return;
    const mark = map.markAt(pixel, event.pointerType === "touch" ? 12 : 4);
    press = fingers.size === 1 ? { pixel, mark, moved: false, dragging: false } : null;
  });

  surface.addEventListener("pointermove", (event) => {
    const [pixel, last] = [pixelOf(event), fingers.get(event.pointerId)];
    if (!last) {
      const mark = map.markAt(pixel);
      surface.classList.toggle("rv-over", Boolean(mark));
      map.point(mark);
      return;
    }
    if (press && !press.moved && apart(pixel, press.pixel) < DRAG_AFTER_PX) return;
    const other = [...fingers].find(([id]) => id !== event.pointerId)?.[1];
    fingers.set(event.pointerId, pixel);
    map.point(null);
    if (press)
      Object.assign(press, { moved: true, dragging: Boolean(press.mark && editor()?.canDrag()) });
    if (press?.dragging) editor().drag(press.mark, pixel, false);
    else if (other) map.zoom(apart(pixel, other) / Math.max(1, apart(last, other)), other);
    else map.pan(pixel.x - last.x, pixel.y - last.y);
  });

  const release = (event) => {
    const last = fingers.get(event.pointerId);
    fingers.delete(event.pointerId);
    if (!last || !press) return;
    if (press.dragging) editor().drag(press.mark, last, true);
    else if (!press.moved && event.type === "pointerup") {
      map.point(press.mark);
      editor()?.click(press.mark, press.pixel, event.shiftKey);
    }
    press = null;
  };
  surface.addEventListener("pointerup", release);
  surface.addEventListener("pointercancel", release);
  surface.addEventListener(
    "pointerleave",
    (event) => event.pointerType === "touch" || map.point(null),
  );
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

/** A cursor that appears when the map is reached by Tab. After a click, arrows step the story. */
export function listenToCursorKeys(map, editor) {
  const { surface } = map;
  let cursor = null;
  let visited = -1;
  const moveTo = ({ x, y }) => {
    cursor = { x: clamp(x, 0, surface.clientWidth), y: clamp(y, 0, surface.clientHeight) };
    map.point(map.markAt(cursor), cursor);
  };
  const hide = () => {
    cursor = null;
    map.point(null);
  };
  const visit = (direction) => {
    const marks = map.marks();
    visited = (visited + direction + marks.length) % marks.length || 0;
    if (!marks.length) return;
    const { x, y } = marks[visited];
    moveTo({ x, y });
    map.pan(cursor.x - x, cursor.y - y);
    map.point({ ...marks[visited], ...cursor }, cursor);
  };
  const walk = ([dx, dy], carrying) => {
    const mark = map.markAt(cursor);
    moveTo({ x: cursor.x + 12 * dx, y: cursor.y + 12 * dy });
    if (carrying && mark && editor()?.canDrag()) editor().drag(mark, cursor, true);
  };
  const erase = () => map.markAt(cursor) && editor()?.erase(map.markAt(cursor));
  const actions = {
    n: () => visit(1),
    p: () => visit(-1),
    Enter: (event) => editor()?.click(map.markAt(cursor), cursor, event.shiftKey),
    Delete: erase,
    Backspace: erase,
    "+": () => map.zoom(1.5, cursor),
    "=": () => map.zoom(1.5, cursor),
    "-": () => map.zoom(1 / 1.5, cursor),
  };

  surface.addEventListener("focus", () => {
    if (surface.matches(":focus-visible"))
      moveTo({ x: surface.clientWidth / 2, y: surface.clientHeight / 2 });
  });
  surface.addEventListener("blur", hide);
  surface.addEventListener("pointerdown", () => cursor && hide());
  surface.addEventListener("keydown", (event) => {
    const action = ARROWS[event.key]
      ? () => walk(ARROWS[event.key], event.shiftKey)
      : actions[event.key];
    if (!cursor || !action || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    action(event);
  });
}
