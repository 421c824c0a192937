// Converts between DOM ranges and positions. Positions count code points, and the page counts UTF-16 units.

import { sideOf } from "../reading/page.js";
import { linksAround } from "./links.js";

const WORD = /[\p{L}\p{N}][\p{L}\p{M}\p{N}]*/gu;
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;
const segmenter = Intl.Segmenter && new Intl.Segmenter(undefined, { granularity: "word" });

// A sentence's own characters, without note marks and ruby readings.
function charactersOf(sentence) {
  const walker = document.createTreeWalker(sentence, NodeFilter.SHOW_TEXT);
  const characters = [];
  while (walker.nextNode()) {
    const node = walker.currentNode;
    if (node.parentElement.closest("[data-extra]")) continue;
    let offset = 0;
    for (const character of node.data) {
      characters.push({ character, node, offset });
      offset += character.length;
    }
  }
  return characters;
}

// A range for each text node that the span touches, which leaves out ruby readings and note marks.
export function rangesOf(sentence, [start, end], characters = charactersOf(sentence)) {
  const first = Number(sentence.dataset.position);
  const ranges = [];
  for (const { character, node, offset } of characters.slice(Math.max(start - first, 0), Math.max(end - first, 0))) {
    if (ranges.at(-1)?.endContainer !== node) {
      ranges.push(new Range());
      ranges.at(-1).setStart(node, offset);
    }
    ranges.at(-1).setEnd(node, offset + character.length);
  }
  return ranges;
}

// The spans of a sentence's words, in order: linked words as the server tokenised them, and the others as split here.
export function wordsOf(sentence, characters = charactersOf(sentence)) {
  const [first, side] = [Number(sentence.dataset.position), sideOf(sentence)];
  const linked = linksAround(sentence).map((link) => link[side]);
  const spans = new Map(linked.filter(([start]) => start >= first && start < first + characters.length).map((span) => [span[0], span]));
  // Each character of two UTF-16 units is replaced by a placeholder of one, so that string indices count code points.
  const rest = characters.map(({ character }) => (character.length === 1 ? character : /\p{L}/u.test(character) ? "字" : " "));
  for (const [start, end] of spans.values()) rest.fill(" ", start - first, end - first);
  for (const run of rest.join("").matchAll(WORD)) {
    const parts = segmenter && UNSPACED.test(run[0]) ? segmenter.segment(run[0]) : [{ index: 0, segment: run[0] }];
    for (const { index, segment } of parts) {
      const start = first + run.index + index;
      spans.set(start, [start, start + segment.length]);
    }
  }
  return [...spans.values()].sort((a, b) => a[0] - b[0]);
}

// Boxes are compared because the browser's caret look-up fails on text that cannot be selected.
export function wordAt(sentence, x, y) {
  const characters = charactersOf(sentence);
  const holds = (box) => x >= box.left && x <= box.right && y >= box.top - box.height / 5 && y <= box.bottom + box.height / 5;
  const isHit = (span) => rangesOf(sentence, span, characters).some((range) => [...range.getClientRects()].some(holds));
  return wordsOf(sentence, characters).find(isHit);
}
