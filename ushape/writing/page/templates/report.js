const element = (/** @type {string} */ id) => /** @type {HTMLElement} */ (document.getElementById(id));
/** @type {Record<string, { id: string, description: string, time: string }>} */
const tasks = JSON.parse(element("tasks").textContent);
const tip = element("tip");

/** @param {Event} event */
function point(event) {
  document.querySelectorAll(".pointed").forEach((shape) => shape.classList.remove("pointed"));
  const shape = event.target instanceof Element ? event.target.closest("[data-task]") : null;
  tip.hidden = !shape;
  if (!shape) return;
  const number = shape.getAttribute("data-task") ?? "";
  const task = tasks[number];
  document.querySelectorAll(`[data-task="${number}"]`).forEach((same) => same.classList.add("pointed"));
  tip.textContent = [`Task ${task.id}`, task.description, `Time ${task.time}`].filter(Boolean).join("\n");
  const box = shape.getBoundingClientRect();
  const [x, y] = event instanceof MouseEvent ? [event.clientX, event.clientY] : [box.left, box.bottom];
  tip.style.left = "0";
  tip.style.left = `${Math.max(4, Math.min(x + 12, innerWidth - tip.offsetWidth - 20))}px`;
  tip.style.top = `${y + 16 + tip.offsetHeight < innerHeight ? y + 16 : y - tip.offsetHeight - 24}px`;
}

for (const kind of ["pointerover", "click", "focusin"]) document.addEventListener(kind, point);
