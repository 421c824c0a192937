// The parts of the page that every module needs. A pair is named by `data-at`, its location in the book.

export const text = document.getElementById("text");
export const preferences = document.documentElement.dataset;

export const otherSide = (side) => (side === "source" ? "target" : "source");
export const sideOf = (element) => (element.closest(".side").classList.contains("source") ? "source" : "target");
export const membersOf = (at) => [...text.querySelectorAll(`[data-at="${at}"]`)];

// The element under the pointer. Between two lines the browser reports the paragraph, so look at the nearer line.
export function pointedAt({ target, clientX, clientY }) {
  if (!target.matches(".side > :not(span), .echo")) return target;
  const { lineHeight, fontSize } = getComputedStyle(target);
  const reach = (parseFloat(lineHeight) - parseFloat(fontSize)) / 2;
  const near = reach > 0 ? [-reach, reach].map((step) => document.elementFromPoint(clientX, clientY + step)) : [];
  return near.find((each) => each?.closest(".sentence")) ?? target;
}

// The visible sentences: those that are not in a closed fold or a gloss.
export const flowingSentences = () => [...text.querySelectorAll(".sentence:not(.fold:not([open]) *, .gloss *)")];

// A pair's first sentence, in the language asked for if the page shows it.
export function sentenceOf(at, side = preferences.first) {
  const sentences = membersOf(at).filter((member) => member.matches(".sentence:not(.gloss *)"));
  return sentences.find((sentence) => sideOf(sentence) === side) ?? sentences[0];
}

// The sentence of the first pair at or after a location, or failing that of the last one.
export function sentenceNear(start) {
  const locations = flowingSentences().map((sentence) => Number(sentence.dataset.at));
  const later = locations.filter((at) => at >= start);
  return sentenceOf(later.length ? later.reduce((a, b) => Math.min(a, b)) : locations.at(-1));
}

export const announce = (name) => text.dispatchEvent(new CustomEvent(`reading:${name}`, { bubbles: true }));
export const on = (name, listener) => text.addEventListener(`reading:${name}`, listener);
