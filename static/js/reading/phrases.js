// Finds phrases in the page. A phrase and its counterpart share `data-phrase`. A pair that is not cut has none.

import { flowingSentences, pointedAt, preferences, sideOf, text } from "./page.js";

export const partsOfPhrase = (name) => (name ? [...text.querySelectorAll(`[data-phrase="${name}"]`)] : []);

// The phrase under the pointer. On the space between two phrases, it is the nearer one.
export function phraseAt(event) {
  const target = pointedAt(event);
  const { clientX: x, clientY: y } = event;
  const toBox = ({ left, right, top, bottom }) => Math.hypot(Math.max(left - x, 0, x - right), 4 * Math.max(top - y, 0, y - bottom));
  const distance = (phrase) => Math.min(...[...phrase.getClientRects()].map(toBox));
  const near = () => [...(target.closest(".sentence")?.querySelectorAll(".phrase") ?? [])];
  return target.closest(".phrase") ?? near().sort((a, b) => distance(a) - distance(b))[0];
}

// What a key steps to: a phrase's name, or the location of a pair that is not cut.
export const stopName = (element) => element.dataset.phrase ?? element.dataset.at;

// One element for each phrase and each uncut pair, in the order of the first language.
export function stops() {
  const [first, second] = [new Map(), new Map()];
  for (const sentence of flowingSentences()) {
    const found = sideOf(sentence) === preferences.first ? first : second;
    const phrases = sentence.querySelectorAll(".phrase");
    for (const stop of phrases.length ? phrases : [sentence]) if (!found.has(stopName(stop))) found.set(stopName(stop), stop);
  }
  // What only the second language has comes after the phrase that it follows there.
  const ordered = [...first.values()];
  let previous;
  for (const [name, stop] of second) {
    if (!first.has(name)) ordered.splice(ordered.indexOf(previous) + 1, 0, stop);
    previous = first.get(name) ?? stop;
  }
  const locationOf = (stop) => stop.closest("[data-at]").dataset.at;
  return ordered.sort((a, b) => locationOf(a) - locationOf(b));
}
