/** The story, put together from its outline and the chapters that Python has told so far. */
import { unpackStory } from "../types.js";

const unpacked = new WeakMap();

/** A chapter comes as a list of one. */
function unpack(part) {
  const story = Array.isArray(part.story) ? { chapters: part.story } : part.story;
  if (!unpacked.has(part)) unpacked.set(part, unpackStory({ ...part, story }));
  return unpacked.get(part);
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
