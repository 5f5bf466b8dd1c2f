/** Colours and type. The hues are Okabe and Ito's, which colour-blind viewers can tell apart. */

export const FONT = "system-ui, 'Segoe UI', Roboto, Helvetica, Arial, sans-serif";

export const LIGHT = {
  paper: "#ffffff",
  panel: "#f3f5f8",
  ink: "#16202c",
  soft: "#4f5b6a",
  line: "#d3d9e1",
  grid: "#edf0f4",
  accent: "#0067a3",
  good: "#00694c",
  bad: "#b03c00",
  client: "#55657a",
  c1: "#0072b2",
  c2: "#e69f00",
  c3: "#009e73",
  attack: "#d55e00",
  ball: "#a8467f",
  sea: "#e4eff7",
  land: "#fbfaf6",
  border: "#b9bfc7",
};

export const DARK = {
  paper: "#0e1117",
  panel: "#191e28",
  ink: "#f1f4f8",
  soft: "#aeb8c6",
  line: "#353d4b",
  grid: "#1a202a",
  accent: "#56b4e9",
  good: "#4fd6a8",
  bad: "#ff9c63",
  client: "#a5b3c5",
  c1: "#56b4e9",
  c2: "#f0b429",
  c3: "#1fc795",
  attack: "#ff7b2e",
  ball: "#e59cc4",
  sea: "#0b1624",
  land: "#262d38",
  border: "#596474",
};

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
