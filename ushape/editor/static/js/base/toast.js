/** Refusals that no form has caught are shown at the foot of the page. */

import { Refusal } from "./api.js";
import { byId } from "./dom.js";

const SECONDS_SHOWN = 12;

export function showRefusals() {
  const toast = byId("toast");
  let timer = 0;
  toast.addEventListener("click", () => toast.replaceChildren());
  addEventListener("unhandledrejection", (event) => {
    if (!(event.reason instanceof Refusal)) return;
    event.preventDefault();
    (document.querySelector("dialog[open]") ?? document.body).append(toast);
    toast.textContent = event.reason.message;
    clearTimeout(timer);
    timer = setTimeout(() => toast.replaceChildren(), 1000 * SECONDS_SHOWN);
  });
}
