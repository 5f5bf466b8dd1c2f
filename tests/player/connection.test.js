import assert from "node:assert/strict";
import { afterEach, beforeEach, mock, test } from "node:test";

import { Connection } from "../../rflviz/player/live/connection.js";

const ADD = { op: "add" };
const UNDO = { op: "undo" };

/** A connection, with what it posts and shows. `answer` replies to its latest message. */
function open() {
  const page = { sent: [], shown: [], busy: null, address: null };
  page.listener = {
    changed: (names) => page.shown.push(names),
    busy: (busy) => (page.busy = busy),
    goTo: (address) => (page.address = address),
  };
  page.line = new Connection(page.listener);
  page.line.post = (message) => page.sent.push(structuredClone(message));
  page.answer = ({ parts = {}, versions = parts, ...rest } = {}) => {
    const { session = "one", tick = 0, edits = [] } = page.sent.at(-1) ?? {};
    const part = ([name, version]) => [name, { version, value: `${name} ${version}` }];
    return page.line.receive({
      ...{ session, tick, applied: edits.at(-1)?.number ?? 0, poll: 0, versions },
      parts: Object.fromEntries(Object.entries(parts).map(part)),
      ...rest,
    });
  };
  page.ops = () => page.sent.at(-1).edits.map(({ op }) => op);
  return page;
}

/** The same, once it has its first map and has come to rest. */
async function settled() {
  const page = open();
  await page.answer({ parts: { token: 1, scene: 2 } });
  await page.answer();
  page.shown.length = 0;
  return page;
}

const newSession = (session) => ({ session, tick: 0, applied: 0, parts: { token: 1, story: 2 } });

beforeEach(() => {
  mock.timers.enable({ apis: ["setTimeout"] });
  const stored = new Map();
  const browser = {
    addEventListener() {},
    location: { hash: "", pathname: "/", search: "" },
    history: { replaceState: () => (globalThis.location.hash = "") },
    sessionStorage: {
      getItem: (key) => stored.get(key) ?? null,
      setItem: (key, text) => stored.set(key, text),
    },
  };
  for (const [name, value] of Object.entries(browser))
    Object.defineProperty(globalThis, name, { value, configurable: true });
});
afterEach(() => mock.timers.reset());

test("a new page acknowledges its first parts, and then sends nothing", async () => {
  const { sent, busy, line } = await settled();
  mock.timers.tick(3_600_000);
  assert.equal(sent.length, 1);
  assert.deepEqual(sent[0].has, { token: 1, scene: 2 });
  assert.equal(line.parts.scene, "scene 2");
  assert.equal(busy, false);
});

test("it polls while work runs, but never before the last poll is answered", async () => {
  const page = await settled();
  await page.answer({ poll: 60 });
  mock.timers.tick(60);
  assert.equal(page.sent.length, 2);
  mock.timers.tick(10_000);
  assert.equal(page.sent.length, 2);
  assert.equal(page.busy, true);
});

test("edits made while a message is out go together in the next", async () => {
  const page = await settled();
  for (const edit of [ADD, ADD, UNDO]) page.line.send(edit);
  assert.deepEqual(page.ops(), ["add"]);
  await page.answer();
  assert.deepEqual(page.ops(), ["add", "undo"]);
  await page.answer();
  assert.deepEqual(page.line.pending, []);
  assert.equal(page.busy, false);
});

test("an answer to the sidebar is shown, and does not pass for ours", async () => {
  const page = await settled();
  page.line.send(ADD);
  page.line.send(UNDO);
  await page.answer({ tick: 1, applied: 0, parts: { scene: 3 } });
  assert.deepEqual(page.shown, [["scene"]]);
  assert.equal(page.sent.length, 2);
  assert.equal(page.line.pending.length, 2);
});

test("an unanswered message is sent again, ever more slowly", async () => {
  const page = await settled();
  page.line.send(ADD);
  const counts = [20_000, 20_000, 20_000].map((wait) => (mock.timers.tick(wait), page.sent.length));
  assert.deepEqual(counts, [3, 3, 4]);
  assert.deepEqual(page.ops(), ["add"]);
});

test("a part that was dropped is asked for, and its answer is shown only when whole", async () => {
  const page = await settled();
  page.line.send(ADD);
  await page.answer({ parts: { story: 4 }, versions: { scene: 3, story: 4 } });
  assert.deepEqual(page.sent.at(-1).lost, { scene: 3 });
  assert.deepEqual(page.shown, []);
  assert.equal(page.line.pending.length, 1);
  await page.answer({ parts: { scene: 3 } });
  assert.deepEqual(page.shown, [["story", "scene"]]);
  assert.deepEqual(page.line.pending, []);
});

test("a file in an answer that is handed over twice is saved once", async () => {
  const page = await settled();
  await page.answer({ parts: { file: 3 } });
  await page.answer({ parts: { file: 3 } });
  assert.deepEqual(page.shown.flat(), ["file"]);
});

test("a fault in drawing does not hold up the next edit", async () => {
  const page = await settled();
  page.line.send(ADD);
  page.listener.changed = () => assert.fail("cannot draw");
  await assert.rejects(page.answer(), /cannot draw/);
  page.line.send(UNDO);
  assert.deepEqual(page.ops(), ["undo"]);
});

test("a restarted server gets the map and the open edits, and its default never shows", async () => {
  const page = await settled();
  await page.answer({ parts: { token: 7 } });
  page.line.send(ADD);
  page.shown.length = 0;
  await page.answer(newSession("two"));
  assert.deepEqual(page.sent.at(-1).edits, [
    { op: "restore", token: "token 7", number: 1 },
    { op: "add", number: 2 },
  ]);
  assert.deepEqual(page.shown, []);
  assert.equal(page.line.parts.token, "token 7");
});

test("after a reload on the default map, the parts that came first are shown", async () => {
  (await settled()).line.look("round/main/filter");
  const page = open();
  await page.answer(newSession("two"));
  assert.equal(page.address, "round/main/filter");
  await page.answer();
  assert.deepEqual(page.shown, [["token", "story"]]);
});

test("a link is opened before anything is shown", async () => {
  globalThis.location.hash = "#step=decide&map=abc";
  const page = open();
  await page.answer(newSession("one"));
  assert.deepEqual(page.sent[0].edits, [{ op: "link", token: "abc", number: 1 }]);
  assert.deepEqual([page.address, page.shown], ["decide", []]);
});

test("Python hears of a new track, but not of each step", async () => {
  const page = await settled();
  page.line.look("decide/curve/a");
  await page.answer();
  page.line.look("decide/curve/b");
  assert.deepEqual(
    page.sent.map(({ viewing }) => viewing),
    ["", "decide/curve/a"],
  );
});
