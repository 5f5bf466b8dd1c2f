import assert from "node:assert/strict";
import { afterEach, beforeEach, mock, test } from "node:test";

import { Connection } from "../../rflviz/player/live/connection.js";

const ADD = { op: "add" };
const UNDO = { op: "undo" };
const move = (id, x) => ({ op: "move", kind: "clients", id, x, y: 0 });

let sockets = [];

class Socket {
  sent = [];
  constructor(url) {
    this.url = String(url);
    sockets.push(this);
  }
  send(text) {
    this.sent.push(JSON.parse(text));
  }
  close() {}
}

/** A connection, with what it asks and shows. `answer` replies to its latest message. */
async function open(session = "one") {
  const page = { shown: [], busy: null, address: null };
  page.listener = {
    changed: (names) => page.shown.push(names),
    busy: (busy) => (page.busy = busy),
    goTo: (address) => (page.address = address),
    refused: (text) => (page.refused = text),
  };
  page.line = new Connection(page.listener);
  page.asked = () => sockets.at(-1).sent.filter(({ edits }) => edits);
  page.ops = () => {
    const { edits } = page.asked().at(-1);
    return edits.map(({ op }) => op);
  };
  page.send = async (...edits) => edits.forEach((edit) => page.line.send(edit));
  page.answer = ({ parts = {}, ...rest } = {}) => {
    const { tick, edits } = page.asked().at(-1);
    const part = ([name, version]) => [name, { version, value: `${name} ${version}` }];
    const answer = { tick, applied: edits.at(-1)?.number ?? 0, busy: false, ...rest };
    answer.parts = Object.fromEntries(Object.entries(parts).map(part));
    sockets.at(-1).onmessage({ data: JSON.stringify(answer) });
  };
  await page.line.join(session);
  sockets.at(-1).onopen();
  return page;
}

/** The same, once it has its first map and has come to rest. */
async function settled() {
  const page = await open();
  page.answer({ parts: { token: 1, scene: 2 } });
  page.shown.length = 0;
  return page;
}

beforeEach(() => {
  mock.timers.enable({ apis: ["setTimeout"] });
  sockets = [];
  const stored = new Map();
  const browser = {
    WebSocket: Socket,
    addEventListener() {},
    location: { hash: "", pathname: "/course/", search: "", href: "https://localhost/course/" },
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
  const { busy, line } = await settled();
  mock.timers.tick(3_600_000);
  assert.equal(sockets[0].url, "wss://localhost/course/line?session=one");
  assert.deepEqual(sockets[0].sent.slice(1), [{ has: { token: 1, scene: 2 } }]);
  assert.equal(line.parts.scene, "scene 2");
  assert.equal(busy, false);
});

test("while work runs it asks nothing, and shows what comes", async () => {
  const page = await settled();
  page.answer({ busy: true });
  mock.timers.tick(60_000);
  assert.deepEqual([page.asked().length, page.busy], [1, true]);
  page.answer({ parts: { story: 3 } });
  assert.deepEqual([page.shown.at(-1), page.busy], [["story"], false]);
});

test("edits made while a message is out go together in the next", async () => {
  const page = await settled();
  await page.send(ADD);
  await page.send(ADD, UNDO);
  assert.deepEqual(page.ops(), ["add"]);
  page.answer();
  assert.deepEqual(page.ops(), ["add", "undo"]);
  page.answer();
  assert.deepEqual([page.line.pending, page.busy], [[], false]);
});

test("of a drag's moves that are not sent yet, only the last is", async () => {
  const page = await settled();
  await page.send(move("a", 1));
  await page.send(move("a", 2), move("a", 3), move("b", 4));
  assert.deepEqual(
    page.line.pending.map(({ id, x }) => id + x),
    ["a1", "a3", "b4"],
  );
});

test("an answer that crosses our message is shown, and does not pass for ours", async () => {
  const page = await settled();
  await page.send(ADD);
  await page.send(UNDO);
  page.answer({ tick: 1, applied: 0, parts: { scene: 3 } });
  assert.deepEqual(page.shown, [["scene"]]);
  assert.deepEqual(page.ops(), ["add"]);
  assert.equal(page.line.pending.length, 2);
});

test("a broken line is dialled again, and gets every edit not yet applied", async () => {
  const page = await settled();
  await page.send(ADD);
  sockets[0].onclose();
  await page.send(UNDO);
  mock.timers.tick(400);
  sockets[1].onopen();
  assert.deepEqual(page.ops(), ["add", "undo"]);
});

test("a full server's message is shown, and the page tries again later", async () => {
  const page = await open();
  page.answer({ refused: "No room" });
  sockets[0].onclose();
  mock.timers.tick(3900);
  assert.deepEqual([page.refused, page.shown, sockets.length], ["No room", [], 1]);
  mock.timers.tick(8100);
  assert.equal(sockets.length, 2);
});

test("a file that is handed over twice is saved once", async () => {
  const page = await settled();
  page.answer({ parts: { file: 3 } });
  page.answer({ parts: { file: 3 } });
  assert.deepEqual(page.shown.flat(), ["file"]);
});

test("a fault in drawing does not hold up the next edit", async () => {
  const page = await settled();
  await page.send(ADD);
  page.listener.changed = () => assert.fail("cannot draw");
  assert.throws(() => page.answer(), /cannot draw/);
  await page.send(UNDO);
  assert.deepEqual(page.ops(), ["undo"]);
});

test("a restarted server gets the map and the open edits", async () => {
  const page = await settled();
  page.answer({ parts: { token: 7 } });
  await page.send(ADD);
  await page.line.join("two");
  sockets[1].onopen();
  assert.deepEqual(page.asked()[0].has, {});
  assert.deepEqual(page.asked()[0].edits, [
    { op: "restore", token: "token 7", number: 1 },
    { op: "add", number: 2 },
  ]);
});

test("a reload asks for its own map and step first", async () => {
  (await settled()).line.look("round/main/filter");
  const page = await open("two");
  assert.deepEqual([page.address, page.ops()], ["round/main/filter", ["restore"]]);
  assert.equal(page.asked()[0].viewing, "round/main/filter");
});

for (const [hash, edit] of [
  ["#step=decide&map=abc", { op: "link", token: "abc" }],
  ["#example=crowd&step=decide", { op: "example", name: "crowd" }],
])
  test(`the link ${hash} is opened before anything is shown`, async () => {
    globalThis.location.hash = hash;
    const page = await open();
    assert.deepEqual(page.asked()[0].edits, [{ ...edit, number: 1 }]);
    assert.deepEqual([page.address, page.shown], ["decide", []]);
  });

test("Python hears of a new track, but not of each step", async () => {
  const page = await settled();
  await page.line.look("decide/curve/a");
  page.answer();
  await page.line.look("decide/curve/b");
  assert.deepEqual(
    page.asked().map(({ viewing }) => viewing),
    ["", "decide/curve/a"],
  );
});
