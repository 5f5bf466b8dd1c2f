/** The two palettes, and type. */
import LOOK from "./look.js";

export const FONT = "system-ui, 'Segoe UI', Roboto, Helvetica, Arial, sans-serif";

const paletteOf = (theme) =>
  Object.fromEntries(Object.entries(LOOK.colours).map(([name, shades]) => [name, shades[theme]]));

export const LIGHT = paletteOf("light");
export const DARK = paletteOf("dark");

export function applyPalette(root, palette) {
  for (const [name, colour] of Object.entries(palette)) root.style.setProperty(`--${name}`, colour);
  root.style.colorScheme = palette === DARK ? "dark" : "light";
  root.style.fontFamily = FONT;
}

const ruler = document.createElement("canvas").getContext("2d");

const MOST_MEASURED = 5000;
const measured = new Map();

export function textWidth(text, size, weight = 600) {
  const key = `${weight} ${text}`;
  if (!measured.has(key)) {
    if (measured.size >= MOST_MEASURED) measured.clear();
    ruler.font = `${weight} 16px ${FONT}`;
    measured.set(key, ruler.measureText(text).width);
  }
  return (measured.get(key) * size) / 16;
}
