// Where the reader is on the page, and keeping them there while the page changes around them.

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

// The lit sentence if it is in view, or else the first that begins under the bar.
export function currentSentence() {
  const lit = [...text.querySelectorAll(".sentence.lit:not(.gloss *)")].find(isInView);
  if (lit) return sentenceOf(lit.dataset.at);
  const pieces = [...text.querySelectorAll(".piece:not(.fold:not([open]) *)")];
  const piece = pieces.find((each) => each.getBoundingClientRect().bottom > READING_LINE) ?? pieces.at(-1);
  const firsts = new Map();
  for (const sentence of piece?.querySelectorAll(".sentence:not(.gloss *)") ?? []) {
    if (!firsts.has(sentence.dataset.at)) firsts.set(sentence.dataset.at, sentence);
  }
  const offsets = [...firsts.keys()].sort((a, b) => a - b);
  const next = offsets.findIndex((at) => topOf(firsts.get(at)) >= READING_LINE && topOf(sentenceOf(at)) >= READING_LINE);
  const begunInView = next >= 0 && topOf(firsts.get(offsets[next])) < innerHeight;
  return sentenceOf(begunInView ? offsets[next] : offsets.at(next > 0 ? next - 1 : next)) ?? flowingSentences()[0];
}

export function scrollToSentence(sentence, top = READING_LINE + (sentence.closest(".heading") ? HEADING_ROOM : 2)) {
  scrollBy(0, topOf(sentence) - top);
}

// `change` may replace every sentence, so the place is found again by its offset.
export function keepingPlace(change) {
  const before = currentSentence();
  if (!before) return change();
  const [at, side, top] = [before.dataset.at, sideOf(before), topOf(before)];
  change();
  const after = before.isConnected ? before : (sentenceOf(at, side) ?? sentenceNear(Number(at)));
  if (after) scrollToSentence(after, top);
}

// A phone that is turned, or a window that is resized, has set its lines anew before it says so.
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
