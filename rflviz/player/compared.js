/** The two sides of a test as rows of things to count, drawn as they are on the map. */
import { h } from "./dom.js";
import { px } from "./map/marks.js";

const WIDTH = 120;
const PITCH = 15;
const MOST_IN_A_ROW = 12;
const MOST_COUNTED = 2 * MOST_IN_A_ROW;

/** One thing in a cell of side `pitch`. A unit may be there only in `part`. */
function thingAt(thing, { x, y, pitch, part }, palette) {
  const [middle, side] = [`cx="${px(x + pitch / 2)}" cy="${px(y + pitch / 2)}"`, 0.78 * pitch];
  const square = `x="${px(x + 1)}" y="${px(y + 0.11 * pitch)}" width="${px(part * side)}" height="${px(side)}"`;
  const hollow = `fill="none" stroke="${palette.soft}" stroke-width="1.3"`;
  return {
    clients: `<circle ${middle} r="${px(0.48 * pitch)}" fill="${palette.ball}" opacity="0.55"/>
      <circle ${middle} r="${px(0.27 * pitch)}" fill="${palette.client}"/>`,
    "clients-needed": `<circle ${middle} r="${px(0.36 * pitch)}" ${hollow}/>`,
    units: `<rect ${square} fill="${palette.ink}"/>`,
    "units-needed": `<rect ${square} ${hollow}/>`,
  }[thing];
}

function counted({ amount, thing }, most, palette) {
  const pitch = Math.min(PITCH, WIDTH / Math.min(MOST_IN_A_ROW, Math.ceil(most)));
  const things = Array.from({ length: Math.ceil(amount) }, (_, at) => {
    const [x, y] = [(at % MOST_IN_A_ROW) * pitch, Math.floor(at / MOST_IN_A_ROW) * pitch];
    return thingAt(thing, { x, y, pitch, part: Math.min(1, amount - at) }, palette);
  });
  return { markup: things.join(""), height: pitch * (amount > MOST_IN_A_ROW ? 2 : 1) };
}

function measured({ amount, thing }, most, palette) {
  const fill = { clients: palette.ball, units: palette.ink, cost: palette.attack }[thing] ?? "none";
  const width = px(((WIDTH - 2) * amount) / most);
  const markup = `<rect x="1" y="2" width="${width}" height="${PITCH - 4}" fill="${fill}"
    stroke="${fill === "none" ? palette.soft : fill}" stroke-width="1.3"/>`;
  return { markup, height: PITCH };
}

/** @param {import("./types.js").Side[]} sides Costs, and too many to count, become two bars. */
export function compared(sides, palette) {
  const most = Math.max(...sides.map(({ amount }) => amount));
  const draw = most > MOST_COUNTED || sides[0].thing === "cost" ? measured : counted;
  const rows = sides.map((side) => {
    const { markup, height } = draw(side, most, palette);
    const picture = h("span", { "aria-hidden": "true" });
    picture.innerHTML = `<svg viewBox="0 0 ${WIDTH} ${px(height)}">${markup}</svg>`;
    return [picture, h("span", {}, side.words)];
  });
  return h("div", { class: "rv-compared" }, rows);
}
