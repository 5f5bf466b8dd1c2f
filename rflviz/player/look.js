/**
 * How every map looks: in the player, the report and a notebook. story/look.py reads this too, so
 * the object must stay strict JSON.
 *
 * The hues are Okabe and Ito's, which colour-blind viewers can tell apart. `marks` is keyed by the
 * letters of `Mark` in story/board.py. A shape has Plotly's name for it, and its corners for a dot
 * of radius 1. A globe is drawn in Mercator, up to `latitude_limit`.
 */
export default {
  "colours": {
    "paper": { "light": "#ffffff", "dark": "#0e1117" },
    "panel": { "light": "#f3f5f8", "dark": "#191e28" },
    "ink": { "light": "#16202c", "dark": "#f1f4f8" },
    "soft": { "light": "#4f5b6a", "dark": "#aeb8c6" },
    "line": { "light": "#d3d9e1", "dark": "#353d4b" },
    "grid": { "light": "#edf0f4", "dark": "#1a202a" },
    "accent": { "light": "#0067a3", "dark": "#56b4e9" },
    "good": { "light": "#00694c", "dark": "#4fd6a8" },
    "bad": { "light": "#b03c00", "dark": "#ff9c63" },
    "client": { "light": "#55657a", "dark": "#a5b3c5" },
    "c1": { "light": "#0072b2", "dark": "#56b4e9" },
    "c2": { "light": "#e69f00", "dark": "#f0b429" },
    "c3": { "light": "#009e73", "dark": "#1fc795" },
    "attack": { "light": "#d55e00", "dark": "#ff7b2e" },
    "ball": { "light": "#a8467f", "dark": "#e59cc4" },
    "sea": { "light": "#e4eff7", "dark": "#0b1624" },
    "land": { "light": "#fbfaf6", "dark": "#262d38" },
    "road": { "light": "#c5ccd6", "dark": "#3d4757" },
    "border": { "light": "#b9bfc7", "dark": "#596474" }
  },
  "marks": {
    "f": { "name": "other clients", "colour": "client", "shape": "circle", "opacity": 0.3 },
    ".": { "name": "client", "colour": "client", "shape": "circle" },
    "1": { "name": "C1 crowded", "colour": "c1", "shape": "cross" },
    "2": { "name": "C2 starved", "colour": "c2", "shape": "triangle-up" },
    "3": { "name": "C3 supplied", "colour": "c3", "shape": "diamond" },
    "a": { "name": "caller", "colour": "attack", "shape": "star" }
  },
  "corners": {
    "cross":
      "-0.5,-1.25 0.5,-1.25 0.5,-0.5 1.25,-0.5 1.25,0.5 0.5,0.5 0.5,1.25 -0.5,1.25 -0.5,0.5 -1.25,0.5 -1.25,-0.5 -0.5,-0.5",
    "triangle-up": "0,-1.65 1.43,0.83 -1.43,0.83",
    "diamond": "0,-1.4 1.4,0 0,1.4 -1.4,0",
    "star":
      "0,-1.7 0.5,-0.69 1.62,-0.53 0.81,0.26 1,1.38 0,0.85 -1,1.38 -0.81,0.26 -1.62,-0.53 -0.5,-0.69"
  },
  "latitude_limit": 85
};
