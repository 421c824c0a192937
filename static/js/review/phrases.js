// Colours phrase pairs. A number after each phrase names its pair, so that colour is not the only signal.

import { holds, rangeOf } from "./areas.js";
import { byId, element } from "./dom.js";

const COLOURS = 4;
const ALONE = { source: gettext("not in the translation"), target: gettext("added by the translator") };
const container = byId("links");

// Gives each phrase its kind and label. A link that is one phrase needs neither.
export function labelPhrases(state) {
  const strays = state.links.flatMap((link) => link.phrases.filter((phrase) => phrase.stray));
  state.phrases = state.links.flatMap((link) => {
    const hasStray = strays.some((stray) => holds(link.area, "target", stray.area[2]));
    if (link.phrases.length < 2 && !hasStray && !link.phrases[0]?.stray) return [];
    let count = 0;
    return link.phrases.map((phrase) => {
      const [source, target] = ["source", "target"].map((side) => rangeOf(phrase.area, side));
      if (phrase.stray) return { ...phrase, kind: "stray" };
      if (source[0] === source[1] || target[0] === target[1]) return { ...phrase, kind: "alone" };
      return { ...phrase, kind: `colour-${count % COLOURS}`, number: ++count };
    });
  });
}

function labelOf(phrase, side) {
  if (phrase.kind === "alone") return ALONE[side];
  if (phrase.kind !== "stray") return phrase.number;
  return `${gettext("stray")} ${(phrase.stray > 0) === (side === "source") ? "↓" : "↑"}`;
}

// A sentence's text, as strings and an element for each phrase.
export function withPhrases(state, side, sentence) {
  const characters = [...sentence.text]; // positions count code points
  const parts = [];
  let done = 0;
  const own = state.phrases
    .map((phrase, index) => [...rangeOf(phrase.area, side).map((position) => position - sentence.position), phrase, index])
    .filter(([start, end]) => start < end && start < characters.length && end > 0)
    .sort((one, other) => one[0] - other[0]);
  for (const [start, end, phrase, index] of own) {
    const from = Math.max(start, done);
    const text = characters.slice(from, end).join("").trimEnd();
    if (!text) continue;
    const attributes = { class: `phrase ${phrase.kind}`, "data-phrase": index, "data-label": labelOf(phrase, side) };
    parts.push(characters.slice(done, from).join(""), element("span", attributes, text));
    done = from + [...text].length;
  }
  return [...parts, characters.slice(done).join("")];
}

// The selected sentence's link if it has a stray clause, or else the first such link of the passage.
export function placeToMend(state, selected, selectedArea) {
  const strays = state.phrases.filter((phrase) => phrase.stray);
  const within = (area) => strays.find((stray) => holds(area, "source", stray.area[0]) || holds(area, "target", stray.area[2]));
  const stray = !within(selectedArea) && within(state.focus);
  if (!stray) return selected;
  const side = holds(state.focus, "source", stray.area[0]) ? "source" : "target";
  return { side, position: state[side].sentences.findLast((each) => each.position <= rangeOf(stray.area, side)[0]).position };
}

container.addEventListener("pointerover", ({ target }) => {
  const pointed = target.closest(".phrase")?.dataset.phrase;
  for (const node of container.querySelectorAll(".phrase")) node.classList.toggle("lit", node.dataset.phrase === pointed);
});
