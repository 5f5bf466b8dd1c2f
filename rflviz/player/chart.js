/** Plotly charts in the panel. Plotly is large, so it loads when the first chart is shown. */
import { h } from "./dom.js";
import { FONT, textWidth } from "./theme.js";

const CONFIG = {
  displayModeBar: false,
  showSendToCloud: false,
  doubleClick: false,
  showTips: false,
};

/** A title that is longer than its axis breaks at the space nearest its middle. */
function broken(text = "", room, type) {
  if (textWidth(text, type, 400) <= room) return text;
  const spaces = [...text.matchAll(/ /g)].map(({ index }) => index);
  const [cut] = spaces.sort(
    (a, b) => Math.abs(2 * a - text.length) - Math.abs(2 * b - text.length),
  );
  return cut ? `${text.slice(0, cut)}<br>${text.slice(cut + 1)}` : text;
}

/** Python names a colour as "@accent", and the theme decides what that is. */
function themed(chart, palette, size, unit) {
  const resolve = (colour) =>
    Array.isArray(colour) ? colour.map(resolve) : (palette[colour.slice(1)] ?? colour);
  const paint = (key, value) => (key.endsWith("color") ? resolve(value) : value);
  const { data, layout } = JSON.parse(JSON.stringify(chart), paint);
  const axis = (own, room) => ({
    gridcolor: palette.line,
    zeroline: false,
    automargin: true,
    fixedrange: true,
    ...own,
    title: {
      text: broken(own.title?.text, room, 14 * unit),
      font: { size: 14 * unit },
      standoff: 8 * unit,
    },
  });
  return {
    data,
    layout: {
      ...layout,
      ...size,
      font: { family: FONT, size: 14 * unit, color: palette.ink },
      paper_bgcolor: palette.paper,
      plot_bgcolor: palette.paper,
      dragmode: false,
      margin: { l: 10 * unit, r: 12 * unit, t: 10 * unit, b: 10 * unit },
      legend: {
        orientation: "h",
        x: 0,
        y: 1,
        yanchor: "bottom",
        traceorder: "normal",
        itemclick: false,
        itemdoubleclick: false,
      },
      xaxis: axis(layout.xaxis, 0.7 * size.width),
      yaxis: axis(layout.yaxis, 0.7 * size.height),
    },
  };
}

export class ChartView {
  element = h("div", { class: "rv-chart", role: "img", hidden: "" });
  #plotlyUrl;
  #loading = null;
  #shown = {};
  #drawn = "";
  #drawing = null;

  /** `plotlyUrl` is null on a page that has Plotly inside it. */
  constructor(plotlyUrl, onPickK) {
    this.#plotlyUrl = plotlyUrl;
    new ResizeObserver(() => this.#draw()).observe(this.element);
    // Plotly's own click needs a hover first, which a finger does not give.
    this.element.addEventListener("click", ({ clientX }) => {
      const { chart } = this.#shown;
      const gaps = [...this.element.querySelectorAll(".point")].map((dot) =>
        Math.abs(dot.getBoundingClientRect().x - clientX),
      );
      if (chart?.picks_k && gaps.length) onPickK(chart.data[0].x[gaps.indexOf(Math.min(...gaps))]);
    });
  }

  show(chart, palette) {
    this.#shown = { chart, palette };
    this.element.hidden = !chart;
    const [first] = chart?.data ?? [];
    const rows = first?.orientation === "h" ? first.y.length : 0;
    this.element.style.maxHeight = rows ? `${4 + 3.2 * rows}em` : "";
    this.element.setAttribute("aria-label", chart?.label ?? "");
    this.#draw();
  }

  /** Start loading, for a chart that is a few steps away. A failure is met again when it shows. */
  prepare() {
    this.#plotly().catch(() => {});
  }

  /** The chart as SVG markup. */
  async picture(chart, palette, size, unit) {
    const plotly = await this.#plotly();
    const url = await plotly.toImage(themed(chart, palette, size, unit), {
      format: "svg",
      ...size,
    });
    return decodeURIComponent(url.slice(url.indexOf(",") + 1));
  }

  #plotly() {
    this.#loading ??= new Promise((resolve, reject) => {
      const onload = () => resolve(window["Plotly"]);
      if (!this.#plotlyUrl) onload();
      else document.head.append(h("script", { src: this.#plotlyUrl, onload, onerror: reject }));
    });
    return this.#loading.catch((error) => {
      this.#loading = null;
      throw error;
    });
  }

  async #draw() {
    if (!this.#shown.chart) return;
    this.element.ariaBusy = "true";
    const plotly = await this.#plotly();
    const { chart, palette } = this.#shown;
    const { element } = this;
    if (!chart || !element.clientWidth) return;
    const size = { width: element.clientWidth, height: element.clientHeight };
    const figure = themed(
      chart,
      palette,
      size,
      parseFloat(getComputedStyle(element).fontSize) / 16,
    );
    const signature = JSON.stringify(figure);
    if (signature !== this.#drawn) {
      this.#drawn = signature;
      this.#drawing = plotly.react(element, figure.data, figure.layout, CONFIG);
    }
    await this.#drawing;
    if (signature === this.#drawn) element.ariaBusy = "false";
  }
}
