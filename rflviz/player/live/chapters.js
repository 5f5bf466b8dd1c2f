/** The story, put together from its outline and the chapters that Python has told so far. */
import { unpackStory } from "../types.js";

const unpacked = new WeakMap();

/** A chapter comes as a list of one. */
function unpack(part) {
  const story = Array.isArray(part.story) ? { chapters: part.story } : part.story;
  if (!unpacked.has(part)) unpacked.set(part, unpackStory({ ...part, story }));
  return unpacked.get(part);
}

/** Give the scenes that have just come their roads, which Python sends only when they change. */
export function layRoads(parts, names) {
  const fresh = { scene: parts.scene, story: parts.story.story.scene };
  for (const [name, scene] of Object.entries(fresh))
    if (names.includes(name) && scene.metric === "roads") scene.roads = parts.roads;
}

export const changesStory = (name) => name === "told" || name.startsWith("chapter ");

/** @returns {import("../types.js").Story} */
export function storyOf(parts) {
  const outline = unpack(parts.story);
  const chapters = outline.chapters.map((chapter) =>
    parts.told.includes(chapter.id) ? unpack(parts[`chapter ${chapter.id}`]).chapters[0] : chapter,
  );
  return { ...outline, chapters };
}
