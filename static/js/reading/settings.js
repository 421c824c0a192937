// The display settings: applied without losing the place, and remembered on this device.

import { arrange } from "./layouts.js";
import { announce, on, preferences, text } from "./page.js";
import { keepingPlace } from "./place.js";
import { remember } from "./storage.js";

const form = document.getElementById("settings");

function show() {
  for (const name of ["layout", "unit", "first", "size", "spacing", "width", "typeface"]) form.elements[name].value = preferences[name];
  form.elements.marks.checked = preferences.marks !== "false";
  form.elements.unfold.checked = preferences.unfold === "true";
  // Read back from the sliders, which keep a stored value within bounds.
  document.documentElement.style.setProperty("--type-size", form.elements.size.value);
  document.documentElement.style.setProperty("--leading", form.elements.spacing.value);
  document.documentElement.style.setProperty("--line-width", form.elements.width.value);
}

// In one language, that language's own text is never folded away. A fold that the reader opened or closed stays so.
function setFolds() {
  for (const fold of text.querySelectorAll(".fold")) {
    const isWanted = preferences.unfold === "true" || (preferences.layout === "single" && fold.dataset.sides.includes(preferences.first));
    if (isWanted !== ("opened" in fold.dataset)) fold.open = fold.toggleAttribute("data-opened", isWanted);
  }
}

export function set(name, value) {
  keepingPlace(() => {
    preferences[name] = value;
    show();
    if (["layout", "unit", "first"].includes(name)) arrange();
    setFolds();
  });
  remember(name === "first" ? `first.${preferences.book}` : name, value);
  announce("changed");
}

// A screen reader says these for the marks in the margin, which the style sheet draws.
function nameMarks() {
  const names = { doubtful: gettext("May be misaligned"), alone: gettext("No counterpart"), bookmarked: gettext("Bookmarked") };
  for (const [mark, name] of Object.entries(names)) document.documentElement.style.setProperty(`--${mark}-name`, JSON.stringify(`${name}: `));
}

export function startSettings() {
  nameMarks();
  show();
  arrange();
  setFolds();
  on("changed", setFolds);
  form.addEventListener("input", ({ target }) => target.name && set(target.name, target.type === "checkbox" ? target.checked : target.value));
  form.addEventListener("submit", (event) => event.preventDefault());
}
