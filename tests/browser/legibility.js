/** Runs in the page. Lists the text on the player that is clipped, overlaps other text or is small. */
({ smallestText, smallestTarget }) => {
  const root = document.querySelector(".rv");
  const SLACK = 1.5;
  // A line's box has room for accents and tails, so two boxes may touch where no letters do.
  const INK = 0.2;
  const FLOATING = ".rv-tooltip, .rv-toast, .rv-list, .rv-card, .rv-change, [role=tooltip], dialog";
  const TARGETS = "button, summary, select, input, a[href], [role=slider]";
  const shown = (element) =>
    element.checkVisibility({ visibilityProperty: true, opacityProperty: true });
  const quoted = (text) => `"${text.trim().replace(/\s+/g, " ").slice(0, 40)}"`;

  function lines() {
    const [found, walker] = [[], document.createTreeWalker(root, NodeFilter.SHOW_TEXT)];
    for (let node; (node = walker.nextNode()); ) {
      const element = node.parentElement;
      if (!node.data.trim() || !shown(element) || element.closest(".rv-spotlight")) continue;
      const range = document.createRange();
      range.selectNodeContents(node);
      for (const { left, right, top, bottom, width, height } of range.getClientRects()) {
        const box = { left, right, top: top + INK * height, bottom: bottom - INK * height };
        if (width > 1) found.push({ node, element, box, name: quoted(node.data) });
      }
    }
    return found;
  }

  const beyond = (box, frame) => ({
    across: box.left < frame.left - SLACK || box.right > frame.right + SLACK,
    down: box.top < frame.top - SLACK || box.bottom > frame.bottom + SLACK,
  });

  /** "cut" by the window or a box round it, "away" if it can be scrolled to, or else "whole". */
  function sight({ element, box }) {
    for (let outer = element; outer !== root.parentElement; outer = outer.parentElement) {
      const style = getComputedStyle(outer);
      if (style.overflow === "visible" || !(outer instanceof HTMLElement)) continue;
      const frame = outer.getBoundingClientRect();
      if (frame.width <= 1) return "away"; // for screen readers alone
      const { across, down } = beyond(box, frame);
      if (!across && !down) continue;
      const scrolls = across ? outer.matches(".rv-row") : style.overflowY === "auto";
      return scrolls && smallestTarget ? "away" : "cut";
    }
    const { across, down } = beyond(box, {
      left: 0,
      top: 0,
      right: innerWidth,
      bottom: innerHeight,
    });
    return across || down ? "cut" : "whole";
  }

  const all = lines().map((line) => ({ ...line, sight: sight(line) }));
  const faults = all.filter(({ sight }) => sight === "cut").map(({ name }) => `${name} is clipped`);
  const seen = all.filter(({ sight }) => sight === "whole");
  seen.forEach((one, at) => {
    for (const other of seen.slice(at + 1)) {
      const [a, b] = [one.box, other.box];
      const across = Math.min(a.right, b.right) - Math.max(a.left, b.left);
      const down = Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top);
      const level = one.element.closest(FLOATING) === other.element.closest(FLOATING);
      if (level && across > SLACK && down > SLACK)
        faults.push(`${one.name} overlaps ${other.name}`);
    }
  });
  for (const { element, name } of all) {
    const size = parseFloat(getComputedStyle(element).fontSize);
    if (size < smallestText - 0.05) faults.push(`${name} is ${size.toFixed(1)} px`);
  }
  for (const target of [...root.querySelectorAll(TARGETS)].filter(shown)) {
    const { width, height } = target.getBoundingClientRect();
    const inSentence = getComputedStyle(target).display === "inline";
    if (!inSentence && Math.min(width, height) < smallestTarget - 0.5) {
      const name = quoted(target.ariaLabel ?? target.textContent);
      faults.push(`the target ${name} is ${Math.round(width)}×${Math.round(height)} px`);
    }
  }
  return [...new Set(faults)];
};
