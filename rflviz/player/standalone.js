/** The entry of an exported page, which carries one map's story or the lessons inside it. */
import { h } from "./dom.js";
import { Player } from "./player.js";
import { DARK, LIGHT } from "./theme.js";
import { unpackStory } from "./types.js";

const packed = JSON.parse(document.getElementById("story").textContent);
const player = new Player();
const dark = matchMedia("(prefers-color-scheme: dark)");
const followTheme = () => player.setPalette(dark.matches ? DARK : LIGHT);

document.querySelector("main").append(player.root);
if (packed.lessons) {
  player.lessons.source = async (name) => packed.lessons[name];
  if (!player.lessons.loading) player.lessons.open("lesson");
} else {
  player.status.append(h("span", {}, packed.story.title));
  player.outlines = packed.outlines;
  player.head.address = location.hash.slice(1);
  player.setStory(unpackStory(packed));
}
dark.addEventListener("change", followTheme);
followTheme();
