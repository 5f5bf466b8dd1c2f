/** The keys that drive the story. A presenter's clicker sends PageUp and PageDown. */

/** Whether a key press belongs to something other than the story. */
export function takenElsewhere(event, root) {
  const { target } = event;
  if (event.defaultPrevented || document.querySelector("[role=dialog]")) return true;
  if (event.key.startsWith("Page")) return false;
  if (target.closest("textarea, select, input:not([type=range])")) return true;
  const onAControl = target.closest("button, summary, input, [role=slider], [role=radiogroup]");
  return Boolean(onAControl) && !root.contains(target);
}

export function listenToKeys(player) {
  const { head, root, lessons } = player;
  // After a stop to edit a map, the clicker carries on with the lesson.
  const page = (direction) => () => {
    if (lessons.paused) lessons.resume();
    head.advance(direction, true);
  };
  const actions = {
    ArrowRight: () => head.advance(1),
    ArrowLeft: () => head.advance(-1),
    PageDown: page(1),
    PageUp: page(-1),
    Home: () => head.seek(0),
    End: () => head.seek(head.track.steps.length - 1),
    " ": () => (lessons.story ? head.advance(1) : head.toggle()),
    s: () => player.controls.cycleSpeed(),
    f: () => player.present(!player.presenting),
    Escape: () => player.present(false),
  };
  document.addEventListener("keydown", (event) => {
    if (!head.chapters.length || event.ctrlKey || event.metaKey || event.altKey) return;
    if (takenElsewhere(event, root)) return;
    if (event.key === " " && document.activeElement?.closest("button, summary")) return;
    const chapter = head.chapters[Number(event.key) - 1];
    const action = chapter ? () => head.jump(chapter) : actions[event.key];
    if (!action) return;
    event.preventDefault();
    action();
  });
  // After a click, Space should play the story and not press that button again.
  root.addEventListener("click", ({ detail }) => {
    const focused = document.activeElement;
    if (detail && focused instanceof HTMLButtonElement) focused.blur();
  });
}
