/** The frames between two pictures of a map. */
import { between, mix } from "./camera.js";

const MOST_LINES_MIXED = 3000;

function mixedSupply(from, to, share) {
  if (!from || !to) return to;
  const sites = Object.keys({ ...from, ...to });
  return Object.fromEntries(sites.map((i) => [i, mix(from[i] ?? 0, to[i] ?? 0, share)]));
}

/** Lines that go grow thin, and lines that come grow thick. */
function mixedLinks(from, to, share) {
  if (!from || !to || from === to || to.length > 3 * MOST_LINES_MIXED) return to;
  const shares = new Map();
  const add = (lines, weight) => {
    for (let at = 0; at < lines.length; at += 3) {
      const key = `${lines[at]} ${lines[at + 1]}`;
      shares.set(key, (shares.get(key) ?? 0) + weight * lines[at + 2]);
    }
  };
  add(from, 1 - share);
  add(to, share);
  return [...shares]
    .filter(([, weight]) => weight > 0.01)
    .flatMap(([key, weight]) => [...key.split(" ").map(Number), weight]);
}

/**
 * The frame at `share` of the way from one to the next: balls grow, and the view glides. At a new
 * step the lines reach out afresh. When one step is `resolved`, lines and supply move to new values.
 */
export function tween(from, to, share, resolved = false) {
  if (!from || share >= 1) return to;
  const eased = share * share * (3 - 2 * share);
  const balls = to.layers.balls?.map((ball) => {
    const twin = from.layers.balls?.find(
      ({ centre, style }) => centre === ball.centre && style === ball.style,
    );
    return { ...ball, radius: mix(twin?.radius ?? 0, ball.radius, eased) };
  });
  const glide = (kind) =>
    to.placement.offsets[kind].map((end, at) => {
      const start = from.placement.offsets[kind][at] ?? end;
      return { x: mix(start.x, end.x, eased), y: mix(start.y, end.y, eased) };
    });
  const samePlaces = ["facilities", "clients"].every(
    (kind) => from.scene[kind].length === to.scene[kind].length,
  );
  const values = resolved &&
    samePlaces && {
      supply: mixedSupply(from.layers.supply, to.layers.supply, eased),
      links: mixedLinks(from.layers.links, to.layers.links, eased),
    };
  const offsets = { facilities: glide("facilities"), clients: glide("clients") };
  // Rims and the dots that keep to their sides go straight to a new answer, so they never disagree.
  const moving = !resolved && {
    layers: { ...to.layers, balls },
    placement: { ...to.placement, offsets },
  };
  return {
    ...to,
    view: between(from.view, to.view, eased),
    layers: { ...to.layers, ...values },
    ...moving,
    beside: to.beside && tween(from.beside ?? from, to.beside, share, resolved),
    reach: resolved || from.layers.links === to.layers.links ? 1 : eased,
  };
}
