/** A step's table. The first row and the first column are headings, and one row may stand out. */
import { h } from "./dom.js";

/** @param {import("./types.js").Table} table */
export function table({ rows: [heading, ...rows], strong }) {
  const line = ([name, ...cells], at) =>
    h(
      "tr",
      { class: at === strong ? "rv-strong" : null },
      h("th", { scope: "row" }, name),
      cells.map((cell) => h("td", {}, cell)),
    );
  const columns = heading.map((name) => h(name ? "th" : "td", {}, name));
  return h(
    "table",
    { class: "rv-table" },
    h("thead", {}, h("tr", {}, columns)),
    h("tbody", {}, rows.map(line)),
  );
}

/** The same as sentences, one a row, for a slide. */
export function tableLines({ rows: [[unit, ...columns], ...rows] }) {
  const line = ([name, ...cells]) => `${name}: ${cells.join(" | ")}`;
  return [[unit, columns.join(" | ")].filter(Boolean).join(": "), ...rows.map(line)];
}
