const tasks = JSON.parse(document.getElementById("tasks").textContent);
const tip = document.getElementById("tip");

function point(event) {
  document.querySelectorAll(".pointed").forEach((shape) => shape.classList.remove("pointed"));
  const shape = event.target.closest("[data-task]");
  tip.hidden = !shape;
  if (!shape) return;
  const number = shape.dataset.task;
  const task = tasks[number];
  document.querySelectorAll(`[data-task="${number}"]`).forEach((same) => same.classList.add("pointed"));
  tip.textContent = [`Task ${task.id}`, task.description, `Time ${task.time}`].filter(Boolean).join("\n");
  const box = shape.getBoundingClientRect();
  const x = event.clientX ?? box.left;
  const y = event.clientY ?? box.bottom;
  tip.style.left = "0";
  tip.style.left = `${Math.max(4, Math.min(x + 12, innerWidth - tip.offsetWidth - 20))}px`;
  tip.style.top = `${y + 16 + tip.offsetHeight < innerHeight ? y + 16 : y - tip.offsetHeight - 24}px`;
}

for (const kind of ["pointerover", "click", "focusin"]) document.addEventListener(kind, point);
