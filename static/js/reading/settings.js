// The display settings: applied without losing the place, and remembered on this device.

import { arrange } from "./layouts.js";
import { announce, preferences } from "./page.js";
import { keepingPlace } from "./place.js";
import { remember } from "./storage.js";

const form = document.getElementById("settings");

function show() {
  for (const name of ["layout", "unit", "first", "size", "spacing"]) form.elements[name].value = preferences[name];
  form.elements.marks.checked = preferences.marks !== "false";
  // Read back from the sliders, which keep a stored value within bounds.
  document.documentElement.style.setProperty("--type-size", form.elements.size.value);
  document.documentElement.style.setProperty("--leading", form.elements.spacing.value);
}

export function set(name, value) {
  keepingPlace(() => {
    preferences[name] = value;
    show();
    if (["layout", "unit", "first"].includes(name)) arrange();
  });
  remember(name === "first" ? `first.${preferences.book}` : name, value);
  announce("changed");
}

export function startSettings() {
  show();
  arrange();
  form.addEventListener("input", ({ target }) => set(target.name, target.type === "checkbox" ? target.checked : target.value));
  form.addEventListener("submit", (event) => event.preventDefault());
}
