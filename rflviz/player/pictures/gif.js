/** A small GIF89a writer. Browsers have none, and the exported page must work with nothing else. */

const UNCHANGED = 255;
const CLEAR = 256;
const END = 257;

const pair = (value) => [value & 255, value >> 8];
const ascii = (text) => [...text].map((letter) => letter.charCodeAt(0));
const coarse = (rgba, at) =>
  ((rgba[at] >> 3) << 10) | ((rgba[at + 1] >> 3) << 5) | (rgba[at + 2] >> 3);

/** The frame's 255 commonest colours, and for each coarse colour the nearest of them. */
function choosePalette(rgba) {
  const [counts, sums] = [new Uint32Array(1 << 15), new Uint32Array(3 << 15)];
  for (let at = 0; at < rgba.length; at += 4) {
    const key = coarse(rgba, at);
    counts[key]++;
    for (let part = 0; part < 3; part++) sums[3 * key + part] += rgba[at + part];
  }
  // The mean keeps a background the same from frame to frame, so that nothing leaves a ghost.
  const mean = (key) => [0, 1, 2].map((part) => Math.round(sums[3 * key + part] / counts[key]));
  const seen = new Map(
    [...counts.keys()].filter((key) => counts[key]).map((key) => [key, mean(key)]),
  );
  const colours = [...seen.keys()]
    .sort((a, b) => counts[b] - counts[a])
    .slice(0, UNCHANGED)
    .map((key) => seen.get(key));
  const nearest = new Uint8Array(1 << 15);
  for (const [key, [red, green, blue]] of seen) {
    const gaps = colours.map(([r, g, b]) => (r - red) ** 2 + (g - green) ** 2 + (b - blue) ** 2);
    nearest[key] = gaps.indexOf(Math.min(...gaps));
  }
  const table = new Uint8Array(3 * 256);
  table.set(colours.flat());
  return { table, nearest };
}

/** LZW, with codes that widen from 9 to 12 bits. */
function compress(pixels) {
  const bytes = [];
  const codes = new Uint16Array(4096 * 256);
  let [held, heldBits, width, next] = [0, 0, 9, END + 1];
  const emit = (code) => {
    held |= code << heldBits;
    for (heldBits += width; heldBits >= 8; heldBits -= 8, held >>= 8) bytes.push(held & 255);
  };
  emit(CLEAR);
  let run = pixels[0];
  for (let at = 1; at < pixels.length; at++) {
    const longer = run * 256 + pixels[at];
    if (codes[longer]) {
      run = codes[longer];
      continue;
    }
    emit(run);
    if (next === 4096) {
      emit(CLEAR);
      codes.fill(0);
      [width, next] = [9, END + 1];
    } else {
      if (next === 1 << width) width++;
      codes[longer] = next++;
    }
    run = pixels[at];
  }
  emit(run);
  if (next === 1 << width && width < 12) width++;
  emit(END);
  if (heldBits) bytes.push(held);
  return bytes;
}

export class Gif {
  /** @type {Iterable<number>[]} */
  #parts;
  #size;
  #previous = null;

  constructor(width, height) {
    this.#size = [...pair(width), ...pair(height)];
    const loopForever = [0x21, 0xff, 11, ...ascii("NETSCAPE2.0"), 3, 1, 0, 0, 0];
    this.#parts = [[...ascii("GIF89a"), ...this.#size, 0x70, 0, 0, ...loopForever]];
  }

  /** Add a frame of RGBA bytes. Pixels that did not change are left transparent, which packs well. */
  add(rgba, milliseconds) {
    const { table, nearest } = choosePalette(rgba);
    const words = new Uint32Array(rgba.buffer);
    const pixels = new Uint8Array(words.length);
    for (let at = 0; at < words.length; at++) {
      pixels[at] = this.#previous?.[at] === words[at] ? UNCHANGED : nearest[coarse(rgba, 4 * at)];
    }
    this.#previous = words;
    const timing = [0x21, 0xf9, 4, 0b101, ...pair(Math.round(milliseconds / 10)), UNCHANGED, 0];
    this.#parts.push([...timing, 0x2c, 0, 0, 0, 0, ...this.#size, 0x87], table, [8]);
    const bytes = compress(pixels);
    for (let at = 0; at < bytes.length; at += 255) {
      const block = bytes.slice(at, at + 255);
      this.#parts.push([block.length, ...block]);
    }
    this.#parts.push([0]);
  }

  finish() {
    return new Blob(
      [...this.#parts, [0x3b]].map((part) => Uint8Array.from(part)),
      { type: "image/gif" },
    );
  }
}
