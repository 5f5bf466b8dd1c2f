/** Plotly charts under the map. Plotly is large, so it loads when the first chart is shown. */
import { h } from "./dom.js";
import { FONT } from "./theme.js";

const CONFIG = { displayModeBar: false, showSendToCloud: false, doubleClick: false, showTips: false };

/** Python names a colour as "@accent", and the theme decides what that is. */
function themed(chart, palette, size, unit) {
  const paint = (key, value) =>
    key.endsWith("color") && typeof value === "string" ? (palette[value.slice(1)] ?? value) : value;
  const { data, layout } = JSON.parse(JSON.stringify(chart), paint);
  const axis = { gridcolor: palette.line, zeroline: false, automargin: true, fixedrange: true };
  return {
    data,
    layout: {
      ...layout, ...size,
      font: { family: FONT, size: 14 * unit, color: palette.ink },
      paper_bgcolor: palette.paper, plot_bgcolor: palette.paper, dragmode: false,
      margin: { l: 10 * unit, r: 18 * unit, t: (layout.showlegend ? 32 : 12) * unit, b: 10 * unit },
      legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom", itemclick: false, itemdoubleclick: false },
      xaxis: { ...axis, ...layout.xaxis },
      yaxis: { ...axis, ...layout.yaxis },
    },
  };
}

export class ChartView {
  element = h("div", { class: "rv-chart", role: "img", hidden: "" });
  #plotlyUrl;
  #loading = null;
  #shown = {};
  #drawn = "";

  /** `plotlyUrl` is null on a page that has Plotly inside it. */
  constructor(plotlyUrl, onPickK) {
    this.#plotlyUrl = plotlyUrl;
    new ResizeObserver(() => this.#draw()).observe(this.element);
    this.element.addEventListener("click", () => {
      const hovered = this.#shown.hovered;
      if (this.#shown.chart?.picks_k && hovered !== undefined) onPickK(hovered);
    });
  }

  show(chart, palette) {
    this.#shown = { ...this.#shown, chart, palette };
    this.element.hidden = !chart;
    this.element.setAttribute("aria-label", chart?.label ?? "");
    this.#draw();
  }

  /** The chart as SVG markup. */
  async picture(chart, palette, size, unit) {
    const plotly = await this.#plotly();
    const url = await plotly.toImage(themed(chart, palette, size, unit), { format: "svg", ...size });
    return decodeURIComponent(url.slice(url.indexOf(",") + 1));
  }

  #plotly() {
    this.#loading ??= new Promise((resolve, reject) => {
      if (!this.#plotlyUrl) resolve(window.Plotly);
      else document.head.append(h("script", { src: this.#plotlyUrl, onload: () => resolve(window.Plotly), onerror: reject }));
    });
    return this.#loading.catch((error) => {
      this.#loading = null;
      throw error;
    });
  }

  async #draw() {
    if (!this.#shown.chart) return;
    const plotly = await this.#plotly();
    const { chart, palette } = this.#shown;
    const { element } = this;
    if (!chart || !element.clientWidth) return;
    const size = { width: element.clientWidth, height: element.clientHeight };
    const figure = themed(chart, palette, size, parseFloat(getComputedStyle(element).fontSize) / 16);
    const signature = JSON.stringify(figure);
    if (signature === this.#drawn) return;
    const first = !this.#drawn;
    this.#drawn = signature;
    await plotly.react(element, figure.data, figure.layout, CONFIG);
    if (!first) return;
    // Plotly drops a click that comes while it redraws, so remember the hover and take the click here.
    element.on("plotly_hover", ({ points }) => (this.#shown.hovered = points[0].x));
  }
}
