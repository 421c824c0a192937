// Draws the workbench's header: the book, the reason, the progress, and what can be undone.

import { SIDES } from "./areas.js";
import { byId } from "./dom.js";

function write(id, text) {
  byId(id).textContent = text ?? "";
  byId(id).hidden = !text;
}

export function drawHeading(state) {
  const { passage, progress } = state;
  const total = progress.open + progress.skipped + progress.resolved;
  document.title = `Review: ${state.title} · Enface`;
  write("book-title", state.title);
  write("chapter", state.chapter);
  byId("chapter-part").hidden = !state.chapter;
  write("reason", passage?.reason ?? "Correct the alignment");
  write("explanation", passage?.explanation ?? "Select a sentence to edit its link.");
  write("comment", passage?.comment);
  write("passage-status", { skipped: "Skipped", resolved: "Resolved" }[passage?.status]);
  Object.assign(byId("progress"), { max: total || 1, value: progress.resolved });
  write("progress-words", `${progress.resolved.toLocaleString("en")} of ${total.toLocaleString("en")} resolved in this book`);
  for (const name of ["queue", "history", "read"]) byId(`${name}-link`).href = state.urls[name];
  for (const side of SIDES) write(`${side}-name`, state[side].name);
  document.documentElement.style.setProperty("--head-height", `${document.querySelector(".workbench-head").offsetHeight}px`);
  byId("aligning").hidden = !state.isAligning;
  for (const name of ["undo", "redo"]) {
    Object.assign(document.querySelector(`[data-command="${name}"]`), { disabled: !state[name], title: state[name] });
  }
}
