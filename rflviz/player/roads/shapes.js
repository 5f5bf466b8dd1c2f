/** Roads, trips and balls as points of the plane. Python has found the paths and the distances. */

const MOST_TIPS = 60;
const onwardByTrips = new WeakMap();

export const junction = ({ junctions }, at) => ({ x: junctions[2 * at], y: junctions[2 * at + 1] });

/** For each facility's junction, the next junction on the way there from any other. */
function onward(trips) {
  if (onwardByTrips.has(trips)) return onwardByTrips.get(trips);
  const trees = new Map();
  for (let at = 0; at < trips.length; at += 2 + trips[at + 1]) {
    if (!trees.has(trips[at])) trees.set(trips[at], new Map());
    const tree = trees.get(trips[at]);
    for (let step = at + 2; step <= at + trips[at + 1]; step++)
      tree.set(trips[step], trips[step + 1]);
  }
  onwardByTrips.set(trips, trees);
  return trees;
}

/** The junctions from facility i to client j, or none while that is not known. */
export function tripPoints({ roads, facilities, clients }, { trips }, i, j) {
  if (!trips) return [];
  const tree = onward(trips).get(facilities[i].at);
  const points = [];
  for (let at = clients[j].at; at !== undefined; at = tree?.get(at))
    points.push(junction(roads, at));
  return points.reverse();
}

/** The pieces of road in a ball, as `{from, to, far}`. `far` is the distance reached at `to`. */
export function covered({ roads }, { reach = [], radius }) {
  const pieces = [];
  for (let at = 0; at < reach.length; at += 4) {
    const [near, end] = [reach[at + 2], reach[at + 3]];
    if (near > radius * (1 + 1e-6)) continue;
    const [from, stop] = [junction(roads, reach[at]), junction(roads, reach[at + 1])];
    const share = end <= radius || end === near ? 1 : (radius - near) / (end - near);
    const to = { x: from.x + share * (stop.x - from.x), y: from.y + share * (stop.y - from.y) };
    pieces.push({ from, to, far: Math.min(end, radius) });
  }
  return pieces;
}

/** Where a ball ends, from the top down. It stands for the rim, which labels and the camera use. */
export function tips(scene, ball) {
  const pieces = covered(scene, ball).sort((a, b) => b.far - a.far);
  return pieces
    .filter(({ far }, rank) => rank < MOST_TIPS && far >= 0.9 * pieces[0].far)
    .map(({ to }) => to)
    .sort((a, b) => b.y - a.y);
}
