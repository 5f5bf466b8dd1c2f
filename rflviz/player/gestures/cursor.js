/** The map by keys alone. */
import { clamp } from "../map/projection.js";
import { caught } from "./lasso.js";

const STRIDE = 12;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** A cursor that appears when the map is reached by Tab. After a click, arrows step the story. */
export function listenToCursorKeys(map, editor) {
  const { surface } = map;
  let cursor = null;
  let visited = -1;
  let carried = null;
  const moveTo = ({ x, y }) => {
    cursor = { x: clamp(x, 0, surface.clientWidth), y: clamp(y, 0, surface.clientHeight) };
    map.point(map.markAt(cursor), cursor);
  };
  const hide = () => {
    drop();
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
  /** With Shift, the cursor carries a point along, or sweeps up the clients that it passes. */
  const walk = ([dx, dy], shift) => {
    const from = cursor;
    const sweeps = shift && editor()?.lassoes?.();
    carried ??= shift && !sweeps && editor()?.canDrag() ? map.markAt(from) : null;
    moveTo({ x: from.x + STRIDE * dx, y: from.y + STRIDE * dy });
    if (sweeps) editor().lasso(caught(map.marks(), [from, cursor], STRIDE));
    else if (carried) editor().drag(carried, cursor, false);
  };
  const drop = () => {
    if (carried) editor()?.drag(carried, cursor, true);
    carried = null;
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
  surface.addEventListener("keyup", ({ shiftKey }) => shiftKey || drop());
  surface.addEventListener("pointerdown", () => cursor && hide());
  surface.addEventListener("keydown", (event) => {
    const action = ARROWS[event.key]
      ? () => walk(ARROWS[event.key], event.shiftKey)
      : actions[event.key];
    if (!cursor || !action || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    if (!event.shiftKey || !ARROWS[event.key]) drop();
    action(event);
  });
}
