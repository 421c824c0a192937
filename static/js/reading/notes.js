// Opens a note under the sentence that refers to it.

import { text } from "./page.js";

export function startNotes() {
  text.addEventListener("click", (event) => {
    const mark = event.target.closest(".note-mark");
    if (!mark) return;
    event.preventDefault();
    const note = document.getElementById(mark.hash.slice(1));
    mark.ariaExpanded = note.classList.toggle("open");
    if (note.matches(".open")) note.scrollIntoView({ block: "nearest" });
  });
}
