/** Which clients a stroke of the pointer takes. */

function encloses(path, { x, y }) {
  const crosses = (a, b) =>
    a.y > y !== b.y > y && x < a.x + ((y - a.y) / (b.y - a.y)) * (b.x - a.x);
  return path.filter((point, at) => crosses(point, path.at(at - 1))).length % 2 === 1;
}

function gapTo(a, b, { x, y }) {
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  const along = ((x - a.x) * dx + (y - a.y) * dy) / (dx * dx + dy * dy || 1);
  const share = Math.min(1, Math.max(0, along));
  return Math.hypot(a.x + share * dx - x, a.y + share * dy - y);
}

/** The clients that a path loops round, or passes within `reach` of. */
export const caught = (marks, path, reach) =>
  marks.filter(
    (mark) =>
      mark.kind === "clients" &&
      (encloses(path, mark) || path.some((to, at) => at && gapTo(path[at - 1], to, mark) <= reach)),
  );
