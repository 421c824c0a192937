// Puts the edits that fit the passage before the others.

import { SIDES, meets, sentencesIn } from "./areas.js";
import { byId } from "./dom.js";

const buttons = [...document.querySelectorAll(".tools button")];

function fitting(state) {
  const links = state.links.filter((link) => meets(link.area, state.focus));
  const sizes = links.flatMap((link) => SIDES.map((side) => sentencesIn(state, link.area, side).length));
  if (links.some((link) => link.phrases.some((phrase) => phrase.stray))) return ["mendStray", "mergeDown"];
  if (sizes.includes(0)) return ["pair", "mergeUp", "mergeDown"];
  return sizes.some((size) => size > 1) ? ["splitLink", "moveUp", "moveDown"] : ["mergeDown", "unmatch", "pair"];
}

export function leadWithFittingTools(state) {
  const first = fitting(state).map((name) => buttons.find((button) => button.dataset.command === name));
  for (const button of buttons) button.classList.toggle("fitting", first.includes(button));
  byId("tools-title").after(...first, ...buttons.filter((button) => !first.includes(button)));
}
