/** Choosing among the outcomes that a step carries. */

const TOLD = ["headline", "text", "aside", "figures", "chart"];

/** The index of the value that is nearest to `wanted`. */
export function nearest(values, wanted) {
  const gaps = values.map((value) => Math.abs(value - wanted));
  return gaps.indexOf(Math.min(...gaps));
}

/**
 * The step at one of its stops. What the stop leaves out stays as the step has it.
 * @param {import("../types.js").Step} step
 */
export function atStop(step, index) {
  const stop = step.grab.stops[index];
  const told = TOLD.filter((key) => key in stop);
  return {
    ...step,
    ...Object.fromEntries(told.map((key) => [key, stop[key]])),
    layers: { ...step.layers, ...stop.layers },
  };
}
