// Finds the sentence being read, and keeps it in view when the page's layout changes.

import { flowingSentences, sentenceNear, sideOf, sentenceOf, text } from "./page.js";

// Just under the bar and the label of an open fold.
const READING_LINE = 84;
const HEADING_ROOM = 20;
const SETTLE_MS = 150;
const topOf = (element) => element.getBoundingClientRect().top;

export function isInView(element) {
  const { top, bottom } = element.getBoundingClientRect();
  return bottom > READING_LINE && top < innerHeight;
}

// The highlighted sentence if it is in view, or else the first that begins under the bar.
export function currentSentence() {
  const lit = [...text.querySelectorAll(".sentence.lit:not(.gloss *)")].find(isInView);
  if (lit) return sentenceOf(lit.dataset.at);
  const chunks = [...text.querySelectorAll(".chunk:not(.fold:not([open]) *)")];
  const chunk = chunks.find((each) => each.getBoundingClientRect().bottom > READING_LINE) ?? chunks.at(-1);
  const firsts = new Map();
  for (const sentence of chunk?.querySelectorAll(".sentence:not(.gloss *)") ?? []) {
    if (!firsts.has(sentence.dataset.at)) firsts.set(sentence.dataset.at, sentence);
  }
  const locations = [...firsts.keys()].sort((a, b) => a - b);
  const next = locations.findIndex((at) => topOf(firsts.get(at)) >= READING_LINE && topOf(sentenceOf(at)) >= READING_LINE);
  const begunInView = next >= 0 && topOf(firsts.get(locations[next])) < innerHeight;
  return sentenceOf(begunInView ? locations[next] : locations.at(next > 0 ? next - 1 : next)) ?? flowingSentences()[0];
}

export function scrollToSentence(sentence, top = READING_LINE + (sentence.closest(".heading") ? HEADING_ROOM : 2)) {
  scrollBy(0, topOf(sentence) - top);
}

// `change` may replace every sentence, so the place is found again by its location.
export function keepingPlace(change) {
  const before = currentSentence();
  if (!before) return change();
  const [at, side, top] = [before.dataset.at, sideOf(before), topOf(before)];
  change();
  const after = before.isConnected ? before : (sentenceOf(at, side) ?? sentenceNear(Number(at)));
  if (after) scrollToSentence(after, top);
}

// The resize event fires after the text has reflowed, so the place has to be recorded beforehand.
export function keepPlaceOnResize() {
  let width = innerWidth;
  let held, settling;
  const hold = () => {
    const sentence = currentSentence();
    held = sentence && scrollY > 0 && { at: sentence.dataset.at, top: topOf(sentence) };
  };
  const holdSoon = () => {
    clearTimeout(settling);
    settling = setTimeout(hold, SETTLE_MS);
  };
  hold();
  addEventListener("scroll", holdSoon, { passive: true });
  addEventListener("resize", () => {
    const sentence = innerWidth !== width && held && sentenceOf(held.at);
    if (sentence) scrollToSentence(sentence, Math.min(held.top, innerHeight / 2));
    width = innerWidth;
  });
}
