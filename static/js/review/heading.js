// Draws the workbench's header: the book, the reason, the progress, and what can be undone.

import { SIDES } from "./areas.js";
import { byId, formatted } from "./dom.js";

function write(id, text) {
  byId(id).textContent = text ?? "";
  byId(id).hidden = !text;
}

export function drawHeading(state) {
  const { passage, progress } = state;
  const total = progress.open + progress.skipped + progress.resolved;
  document.title = `${interpolate(gettext("Review: %(title)s"), { title: state.title }, true)} · Enface`;
  write("book-title", state.title);
  write("chapter", state.chapter);
  byId("chapter-part").hidden = !state.chapter;
  write("reason", passage?.reason ?? gettext("Correct the alignment"));
  write("explanation", passage?.explanation ?? gettext("Select a sentence to edit its link."));
  write("comment", passage?.comment);
  write("passage-status", { skipped: gettext("Skipped"), resolved: gettext("Resolved") }[passage?.status]);
  Object.assign(byId("progress"), { max: total || 1, value: progress.resolved });
  write("progress-words", interpolate(gettext("%(resolved)s of %(total)s resolved in this book"), { resolved: formatted(progress.resolved), total: formatted(total) }, true));
  for (const name of ["queue", "history", "read"]) byId(`${name}-link`).href = state.urls[name];
  for (const side of SIDES) write(`${side}-name`, state[side].name);
  document.documentElement.style.setProperty("--head-height", `${document.querySelector(".workbench-head").offsetHeight}px`);
  byId("aligning").hidden = !state.isAligning;
  for (const name of ["undo", "redo"]) {
    Object.assign(document.querySelector(`[data-command="${name}"]`), { disabled: !state[name], title: state[name] });
  }
}
