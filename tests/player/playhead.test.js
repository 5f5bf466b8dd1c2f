import assert from "node:assert/strict";
import { afterEach, beforeEach, mock, test } from "node:test";

import { Playhead, secondsToRead } from "../../rflviz/player/playhead.js";

const track = (id, steps, text = "One two three.") => ({
  id,
  steps: [...steps].map((step) => ({ id: step, text })),
});
const story = () => [
  { id: "place", tracks: [track("main", "a")] },
  { id: "split", tracks: [track("main", "abc"), track("proof", "ab")] },
  { id: "decide", tracks: [track("main", "ab")] },
];

/** A playhead at an address, and the addresses that it then shows. */
function start(address = "", chapters = story()) {
  const seen = [];
  const head = new Playhead(() => seen.at(-1) === head.address || seen.push(head.address));
  Object.assign(head, { chapters, address });
  return { head, seen };
}

/** Let time pass until `done`, or for ten minutes. Returns the milliseconds that it took. */
function wait(done = () => false) {
  let passed = 0;
  for (; passed < 600_000 && !done(); passed += 50) mock.timers.tick(50);
  return passed;
}

beforeEach(() => mock.timers.enable({ apis: ["setTimeout"] }));
afterEach(() => mock.timers.reset());

test("an address that is empty, partial or unknown leads to the nearest start", () => {
  assert.equal(start().head.address, "place/main/a");
  assert.equal(start("split").head.address, "split/main/a");
  assert.equal(start("split/proof/z").head.address, "split/proof/a");
  assert.equal(start("gone/gone/gone").head.address, "place/main/a");
});

test("a step that is asked for early shows once a story brings it", () => {
  const { head } = start("split/main/d");
  assert.deepEqual([head.address, head.wanted], ["split/main/a", "split/main/d"]);
  head.chapters = [{ id: "split", tracks: [track("main", "abcd")] }];
  assert.equal(head.address, "split/main/d");
});

test("when a new story lacks the step, the position is kept as far as it can be", () => {
  const { head } = start("split");
  head.seek(2);
  head.chapters = [{ id: "split", tracks: [track("main", "wxyz")] }];
  assert.equal(head.step.id, "y");
  head.chapters = [{ id: "split", tracks: [track("main", "wx")] }];
  assert.equal(head.step.id, "x");
});

test("arrows follow the main tracks, and stop at both ends", () => {
  const { head, seen } = start();
  head.advance(-1);
  for (let press = 0; press < 9; press++) head.advance(1);
  assert.equal(
    seen.join(" "),
    "split/main/a split/main/b split/main/c decide/main/a decide/main/b",
  );
});

test("a clicker visits every track, and goes back the way it came", () => {
  const { head, seen } = start();
  for (let press = 0; press < 7; press++) head.advance(1, true);
  const forward = seen.splice(0);
  assert.deepEqual(forward.slice(3, 6), ["split/proof/a", "split/proof/b", "decide/main/a"]);
  for (let press = 0; press < 7; press++) head.advance(-1, true);
  assert.deepEqual(seen, [...forward.slice(0, -1).reverse(), "place/main/a"]);
});

test("Play from the first chapter tells the whole story, and then stops", () => {
  const { head, seen } = start();
  head.toggle();
  wait();
  assert.deepEqual([seen.length, head.address, head.playing], [5, "decide/main/b", false]);
});

test("elsewhere Play ends with the track, and from its end starts it again", () => {
  const { head, seen } = start("split/main/c");
  head.toggle();
  wait();
  assert.deepEqual(seen, ["split/main/a", "split/main/b", "split/main/c"]);
  assert.equal(head.playing, false);
});

test("a longer caption stays longer, and double speed halves the time", () => {
  const stay = (words, speed) => {
    const chapters = [{ id: "only", tracks: [track("main", "abc", "word ".repeat(words))] }];
    const { head } = start("", chapters);
    head.speed = speed;
    head.toggle();
    return wait(() => head.step.id === "c");
  };
  assert.ok(stay(30, 1) > stay(5, 1));
  assert.ok(Math.abs(stay(30, 1) - 2 * stay(30, 2)) <= 100);
});

test("25 words and a panel of figures get time to be read", () => {
  const step = { headline: "Two words", text: "word ".repeat(25).trim(), figures: [1, 2, 3] };
  assert.ok(secondsToRead(step) >= 12);
  assert.ok(secondsToRead({ ...step, aside: "And five more words here" }) > secondsToRead(step));
});

test("an old address leads to the step that took its place, whenever that arrives", () => {
  const moved = story();
  moved[2].tracks[0].steps[1].formerly = ["split/gone/a"];
  assert.equal(start("split/gone/a", moved).head.address, "decide/main/b");
  const { head } = start("split/gone/a");
  head.chapters = moved;
  assert.equal(head.address, "decide/main/b");
});

test("Pause, a jump and a link each end playback", () => {
  for (const interrupt of [
    (head) => head.toggle(),
    (head) => head.seek(0),
    (head) => (head.address = "split/main/a"),
  ]) {
    const { head } = start();
    head.toggle();
    interrupt(head);
    wait();
    assert.deepEqual([head.address, head.playing], ["split/main/a", false]);
  }
});

test("playback waits at a question, and goes on once it is answered", () => {
  const { head } = start("split");
  head.holdsAt = ({ id }) => id === "b";
  head.toggle();
  wait();
  assert.deepEqual([head.step.id, head.playing], ["b", true]);
  head.holdsAt = () => false;
  head.resume();
  wait();
  assert.equal(head.step.id, "c");
});
