/** The writer's files are read back by a decoder that follows the GIF89a specification. */
import assert from "node:assert/strict";
import { test } from "node:test";

import { Gif } from "../../rflviz/player/pictures/gif.js";
import { seeded } from "./support.js";

function expand(bytes) {
  const [clear, end, pixels] = [256, 257, []];
  let [bit, width, table, last] = [0, 9, [], null];
  for (;;) {
    assert.ok(bit + width <= 8 * bytes.length, "the data ends with no end code");
    let code = 0;
    for (let at = 0; at < width; at++, bit++) code |= ((bytes[bit >> 3] >> (bit & 7)) & 1) << at;
    if (code === end) return pixels;
    if (code === clear) {
      [width, table, last] = [9, Array.from({ length: end + 1 }, (_, index) => [index]), null];
      continue;
    }
    assert.ok(code <= table.length, `code ${code} is not in the table`);
    const run = table[code] ?? [...last, last[0]];
    pixels.push(...run);
    if (last && table.length < 4096) table.push([...last, run[0]]);
    if (table.length === 1 << width && width < 12) width++;
    last = run;
  }
}

/** The size, and for each frame its delay, its bytes and the colours then on screen. */
function decode(file) {
  let at = 0;
  const take = (length) => file.subarray(at, (at += length));
  const blocks = () => {
    const parts = [];
    for (let length; (length = take(1)[0]); ) parts.push(take(length));
    return Buffer.concat(parts);
  };
  assert.equal(take(6).toString(), "GIF89a");
  const [header, frames] = [take(7), []];
  let [control, loops] = [null, false];
  for (let kind; (kind = take(1)[0]) !== 0x3b; ) {
    if (kind === 0x21) {
      const [label, body] = [take(1)[0], blocks()];
      if (label === 0xf9) control = body;
      else loops = body.toString("latin1") === "NETSCAPE2.0\x01\0\0";
      continue;
    }
    assert.equal(kind, 0x2c);
    const table = take(3 * (2 << (take(9)[8] & 7)));
    assert.equal(take(1)[0], 8);
    const data = blocks();
    const colours = expand(data).map((index, pixel) =>
      control[0] & 1 && index === control[3]
        ? frames.at(-1).colours[pixel]
        : [...table.subarray(3 * index, 3 * index + 3)],
    );
    frames.push({ milliseconds: 10 * control.readUInt16LE(1), bytes: data.length, colours });
  }
  assert.equal(at, file.length);
  return { size: [header.readUInt16LE(0), header.readUInt16LE(2)], loops, frames };
}

async function roundTrip(width, height, frames, delays = []) {
  const gif = new Gif(width, height);
  frames.forEach((colours, at) =>
    gif.add(Uint8ClampedArray.from(colours.flatMap((rgb) => [...rgb, 255])), delays[at] ?? 100),
  );
  return decode(Buffer.from(await gif.finish().arrayBuffer()));
}

/** Random pixels, in up to 512 colours that lie well apart. */
function noise(length, colours, seed) {
  const random = seeded(seed);
  return Array.from({ length }, () => {
    const index = Math.floor(colours * random());
    return [32 * (index & 7), 32 * ((index >> 3) & 7), 32 * (index >> 6)];
  });
}

test("a file has its size, its delays, and loops for ever", async () => {
  const frames = [noise(600, 4, 0), noise(600, 4, 1)];
  const read = await roundTrip(300, 2, frames, [80, 2600]);
  assert.deepEqual([read.size, read.loops], [[300, 2], true]);
  assert.deepEqual(
    read.frames.map(({ milliseconds, colours }) => [milliseconds, colours]),
    [80, 2600].map((delay, at) => [delay, frames[at]]),
  );
});

test("255 colours come back exactly, through many refills of the code table", async () => {
  const frame = noise(200 * 150, 255, 2);
  assert.deepEqual((await roundTrip(200, 150, [frame])).frames[0].colours, frame);
});

test("a picture may end just where the codes widen", async () => {
  for (const length of [1, 2, ...Array.from({ length: 16 }, (_, more) => 250 + more)]) {
    const frame = noise(length, 255, length);
    assert.deepEqual((await roundTrip(length, 1, [frame])).frames[0].colours, frame);
  }
});

test("past 255 colours, a rare one takes the nearest of the common ones", async () => {
  const frame = [...noise(9999, 255, 3), [8, 8, 8]];
  const { colours } = (await roundTrip(100, 100, [frame])).frames[0];
  assert.deepEqual(colours, [...frame.slice(0, -1), [0, 0, 0]]);
});

test("a frame that changes one pixel takes little room, and keeps the rest", async () => {
  const first = noise(100 * 100, 200, 4);
  const second = first.with(5000, [255, 255, 255]);
  const { frames } = await roundTrip(100, 100, [first, second]);
  assert.deepEqual(frames[1].colours, second);
  assert.ok(frames[1].bytes < frames[0].bytes / 20);
});
