// The parts of the page that every module needs. A pair is named by `data-at`, its offset in the book.

export const text = document.getElementById("text");
export const preferences = document.documentElement.dataset;

export const otherSide = (side) => (side === "source" ? "target" : "source");
export const sideOf = (element) => (element.closest(".side").classList.contains("source") ? "source" : "target");
export const membersOf = (at) => [...text.querySelectorAll(`[data-at="${at}"]`)];

// What the pointer is on. The gap between two lines is their paragraph's, but is meant as the nearer line.
export function pointedAt({ target, clientX, clientY }) {
  if (!target.matches(".side > *")) return target;
  const { lineHeight, fontSize } = getComputedStyle(target);
  const reach = (parseFloat(lineHeight) - parseFloat(fontSize)) / 2;
  const near = reach > 0 ? [-reach, reach].map((step) => document.elementFromPoint(clientX, clientY + step)) : [];
  return near.find((each) => each?.closest(".sentence")) ?? target;
}

// The sentences that stand in the flow of the page, not in a closed fold or a gloss.
export const flowingSentences = () => [...text.querySelectorAll(".sentence:not(.fold:not([open]) *, .gloss *)")];

// A pair's first sentence, in the language asked for if the page shows it.
export function sentenceOf(at, side = preferences.first) {
  const sentences = membersOf(at).filter((member) => member.matches(".sentence:not(.gloss *)"));
  return sentences.find((sentence) => sideOf(sentence) === side) ?? sentences[0];
}

// The sentence of the first pair at or after an offset, or failing that of the last one.
export function sentenceNear(offset) {
  const offsets = flowingSentences().map((sentence) => Number(sentence.dataset.at));
  const later = offsets.filter((at) => at >= offset);
  return sentenceOf(later.length ? later.reduce((a, b) => Math.min(a, b)) : offsets.at(-1));
}

export const announce = (name) => text.dispatchEvent(new CustomEvent(`reading:${name}`, { bubbles: true }));
export const on = (name, listener) => text.addEventListener(`reading:${name}`, listener);
