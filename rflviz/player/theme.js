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

export function textWidth(text, size, weight = 600) {
  ruler.font = `${weight} 16px ${FONT}`;
  return (ruler.measureText(text).width * size) / 16;
}
