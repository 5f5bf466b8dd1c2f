import assert from "node:assert/strict";
import { test } from "node:test";

import GLOSSARY from "../../rflviz/player/lesson/glossary.js";
import { entriesFor, lit, pieces } from "../../rflviz/player/lesson/terms.js";

const named = (...ids) => ids.map((id) => ({ id }));
const SCENE = { facilities: named("F1", "St. (Paul)+"), clients: named("c1", "c12", "BE") };

/** The words of a caption that explain themselves, each with its entry. */
function explained(text, rest = {}) {
  const parts = pieces(text, entriesFor({ text, ...rest }, SCENE));
  assert.equal(parts.map((part) => part.words ?? part).join(""), text);
  return Object.fromEntries(parts.flatMap(({ words, entry }) => (entry ? [[words, entry]] : [])));
}

test("the longest term wins, and none is found inside another word", () => {
  const found = explained("The worst day of a free planner is today, at k = 2.");
  assert.deepEqual(Object.keys(found), ["worst day", "free planner", "k"]);
});

test("a place's name lights that place and no other", () => {
  const found = explained("Client 12 may be served from St. (Paul)+.");
  assert.deepEqual(Object.keys(found), ["Client 12", "St. (Paul)+"]);
  assert.deepEqual(found["Client 12"].light.clients, [1]);
  assert.deepEqual(found["St. (Paul)+"].light.facilities, [1]);
});

test("a number is explained by its gloss or its figure, but a part of a number is not", () => {
  const found = explained("It costs 105.1, not 2,105.1 or 105.15, and 25 before.", {
    figures: [{ label: "Worst day", value: "105.1" }],
    glosses: [{ words: "25", meaning: "Your day.", clients: [0] }],
  });
  assert.deepEqual([found["105.1"].line, found["25"].line], ["Worst day.", "Your day."]);
  const figures = [{ label: "Worst day", value: "105.1" }];
  assert.deepEqual(explained("Not 2,105.1 or 105.15.", { figures }), {});
});

test("a term lights what the step draws of it", () => {
  const layers = { clients: "a2a", supply: { 1: 3 }, balls: [{ style: "medium" }] };
  const of = (term) => lit(GLOSSARY[term].lights, SCENE, layers);
  assert.deepEqual(of("worst day"), { clients: [0, 2] });
  assert.deepEqual(of("C2"), { clients: [1] });
  assert.deepEqual(of("supply"), { facilities: [1] });
  assert.deepEqual(of("medium ball"), { balls: ["medium"] });
  assert.equal(of("Theorem 2"), null);
});

test("a term whose object is not on the map veils nothing", () => {
  for (const term of ["worst day", "C1", "supply", "share", "ball", "medium ball"])
    assert.equal(lit(GLOSSARY[term].lights, SCENE, {}), null, term);
});
