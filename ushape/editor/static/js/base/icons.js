/** Icons, each one path on a grid of 16. */

import { all, shape } from "./dom.js";

/** @type {Record<string, string>} */
const PATHS = {
  bars: "M2.5 13.5v-7h3v7zm4 0v-11h3v11zm4 0V5h3v8.5z",
  graph: "M6 1.5h4V5H6zM1.5 11h4v3.5h-4zm9 0h4v3.5h-4zM7 5l-3.5 6M9 5l3.5 6",
  several: "M5.5 5.5h8.5V14H5.5zM2 10.5V2h8.5M7.7 10l1.5 1.5L12 8",
  table: "M2 3h12v10H2zM2 6.5h12M2 9.8h12M6 3v10",
  check: "m3 8.5 3.5 3.5L13 4.5",
  columns: "M2 3h5v10H2zm7 0h5v10H9z",
  cross: "m4 4 8 8m0-8-8 8",
  download: "M8 2v8M4.5 7 8 10.5 11.5 7M2.5 13.5h11",
  minus: "M3 8h10",
  moved: "M2 12c1-6 7-7.5 11-3.5M13.5 4v5h-5",
  person: "M5.4 5a2.6 2.6 0 1 0 5.2 0 2.6 2.6 0 1 0-5.2 0M2.8 14a5.2 4.6 0 0 1 10.4 0z",
  pin: "M5.5 2h5L10 6.5l2.5 3h-9L6 6.5zM8 9.5v5",
  play: "M4.5 3v10l8-5z",
  plus: "M8 3v10M3 8h10",
  redo: "m10.5 3 3 3-3 3m3-3h-7a3.75 3.75 0 0 0 0 7.5H10",
  save: "M2.5 2.5h9l2 2v9h-11zM5 2.5V6h5V2.5M5 13.5V9h6v4.5",
  sliders: "M2 5h12M10 3v4M2 11h12M6 9v4",
  undo: "M5.5 3 2.5 6l3 3M2.5 6h7a3.75 3.75 0 0 1 0 7.5H6",
  upload: "M8 10.5v-8M4.5 6 8 2.5 11.5 6M2.5 13.5h11",
  warning: "M8 2 14.5 13.5h-13zM8 6.5v3m0 2v.1",
};

/** @param {string} name */
export function icon(name) {
  const attributes = { class: `icon ${name}`, viewBox: "0 0 16 16", "aria-hidden": "true" };
  return shape("svg", attributes, shape("path", { d: PATHS[name] }));
}

/** Give each element of the page the icon that its `data-icon` names. */
export function showIcons() {
  for (const element of all("[data-icon]")) element.prepend(icon(element.dataset.icon ?? ""));
}
