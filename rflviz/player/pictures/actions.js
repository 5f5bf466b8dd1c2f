/** Saving a step as SVG or PNG, and a run of steps as an animated GIF. */
import { h, saveFile } from "../dom.js";
import { atStop } from "../grab/stops.js";
import { tween } from "../map/motion.js";
import { Gif } from "./gif.js";
import { CHART, SLIDE, UNIT, slide, slideFrame } from "./slide.js";

const GIF_SCALE = 0.75;
const GIF_BETWEENS = [0.2, 0.4, 0.6, 0.8];
const GIF_BETWEEN_MS = 80;
const GIF_HOLD_MS = 2400;

async function rasterise(svg, scale) {
  const image = new Image();
  image.src = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(svg)}`;
  await image.decode();
  const canvas = h("canvas", { width: SLIDE.width * scale, height: SLIDE.height * scale });
  canvas
    .getContext("2d", { willReadFrequently: true })
    .drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas;
}

/** What a picture needs, taken at the click so that a later story cannot change it halfway. */
function pictureSource(player) {
  const { palette } = player;
  const { scene } = player.lessons.story ?? player.story;
  const backdrop = { scene, palette, outlines: scene.kind === "globe" ? player.outlines : null };
  return {
    frameOf: (step) => slideFrame(backdrop, step),
    chartOf: async (step) =>
      step.chart ? player.chart.picture(step.chart, palette, CHART, UNIT) : "",
  };
}

async function stepSvg(player) {
  const { shown } = player;
  const step = shown.grab ? { ...shown, grab: { ...shown.grab, start: player.grab.index } } : shown;
  const { frameOf, chartOf } = pictureSource(player);
  return slide(frameOf(step), step, await chartOf(step));
}

async function trackGif(player) {
  const steps = player.head.track.steps.map((step) =>
    step.grab ? atStop(step, step.grab.start ?? 0) : step,
  );
  const { frameOf, chartOf } = pictureSource(player);
  const [width, height] = [SLIDE.width * GIF_SCALE, SLIDE.height * GIF_SCALE];
  const gif = new Gif(width, height);
  let before = null;
  for (const [index, step] of steps.entries()) {
    player.say(`Making the GIF: step ${index + 1} of ${steps.length}`);
    const [frame, chart] = [frameOf(step), await chartOf(step)];
    const outline = (of) =>
      JSON.stringify([of.view, of.layers.links?.length, of.layers.balls?.map((b) => b.radius)]);
    const moves = before?.scene === frame.scene && outline(before) !== outline(frame);
    for (const share of moves ? [...GIF_BETWEENS, 1] : [1]) {
      const canvas = await rasterise(slide(tween(before, frame, share), step, chart), GIF_SCALE);
      gif.add(
        canvas.getContext("2d").getImageData(0, 0, width, height).data,
        share < 1 ? GIF_BETWEEN_MS : GIF_HOLD_MS,
      );
    }
    before = frame;
  }
  player.say("The GIF is saved.");
  return gif.finish();
}

/** The [label, action] pairs of the Share menu. */
export function pictureActions(player) {
  const path = player.head.address.split("/");
  const save = (depth, extension, make) => async () =>
    saveFile(`rflviz-${path.slice(0, depth).join("-")}.${extension}`, await make());
  const png = async () => {
    const canvas = await rasterise(await stepSvg(player), 2);
    return new Promise((resolve) => canvas.toBlob(resolve));
  };
  return [
    [
      "This step as SVG",
      save(3, "svg", async () => new Blob([await stepSvg(player)], { type: "image/svg+xml" })),
    ],
    ["This step as PNG", save(3, "png", png)],
    ["These steps as a GIF", save(2, "gif", () => trackGif(player))],
  ];
}
