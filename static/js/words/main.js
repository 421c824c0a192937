// Highlights the word under the pointer, or the one picked by tap or key, and its counterpart. The text is never changed.

import { isKeyTaken } from "../reading/dialogs.js";
import { copyOfPair } from "../reading/layouts.js";
import { membersOf, otherSide, pointedAt, sideOf, text } from "../reading/page.js";
import { chosen, step } from "../reading/pairs.js";
import { partsOfPhrase } from "../reading/phrases.js";
import { closeCard, focusCard, openCard } from "./card.js";
import { linksAround, reloadLinks, savedAround, startLinks } from "./links.js";
import { rangesOf, wordAt, wordsOf } from "./spans.js";

const card = document.getElementById("word-card");
const heading = document.getElementById("picked-word");

// Each is { at, side, span }, or null.
let hovered = null;
let picked = null;

const sentencesOf = (at, side) => membersOf(at).filter((each) => each.matches(".sentence") && sideOf(each) === side);

function counterparts({ at, side, span }) {
  const links = sentencesOf(at, side).slice(0, 1).flatMap(linksAround);
  return links.filter((link) => link[side][0] === span[0]).map((link) => link[otherSide(side)]);
}

const rangesIn = (sentences, spans) => sentences.flatMap((sentence) => spans.flatMap((span) => rangesOf(sentence, span)));

function paint() {
  if (!CSS.highlights) return;
  const word = hovered ?? picked;
  const others = word ? counterparts(word) : [];
  const own = word ? rangesIn(sentencesOf(word.at, word.side), [word.span]) : [];
  const linked = others.length ? [...own, ...rangesIn(sentencesOf(word.at, otherSide(word.side)), others)] : [];
  CSS.highlights.set("word", new Highlight(...linked));
  CSS.highlights.set("lone-word", new Highlight(...(others.length ? [] : own)));
}

// Read from a copy of the pair, since the layout may show one side only.
function label(at, side, spans) {
  const copy = copyOfPair(membersOf(at)[0].closest(".chunk"), at, side);
  const sentences = [...copy.querySelectorAll(".sentence")];
  const words = spans.map((span, n) => {
    const gap = n ? (["", " "][span[0] - spans[n - 1][1]] ?? " … ") : "";
    return gap + rangesIn(sentences, [span]).join("");
  });
  return Object.assign(document.createElement("bdi"), { lang: copy.lang, textContent: words.join("") });
}

function paintSaved() {
  if (!CSS.highlights) return;
  const ranges = [...text.querySelectorAll(".sentence")].flatMap((sentence) => {
    const first = Number(sentence.dataset.position);
    const spans = savedAround(sentence, sideOf(sentence));
    return rangesIn([sentence], spans.filter(([start]) => start >= first && start < first + sentence.textContent.length));
  });
  CSS.highlights.set("saved-word", new Highlight(...ranges));
}

// What the card should not cover, from the most to the least.
function surroundings({ at, side, span }) {
  const own = sentencesOf(at, side);
  const [gloss, word] = [[...text.querySelectorAll(".gloss")], rangesIn(own, [span])];
  const sentence = own.filter((each) => word.some((range) => range.intersectsNode(each)));
  return [[...membersOf(at), ...gloss], [...sentence, ...gloss], [...partsOfPhrase(chosen?.phrase), ...gloss, ...word], word];
}

function show(again = false) {
  if (picked && (picked.at !== chosen?.at || !membersOf(picked.at).length)) picked = null;
  if (picked) {
    // The heading needs no request, so it answers at once. The rest of the card follows.
    const [word, others] = [picked, counterparts(picked)];
    heading.replaceChildren(label(word.at, word.side, [word.span]));
    if (others.length) heading.append(label(word.at, otherSide(word.side), others));
    openCard(word, () => surroundings(word), again);
  } else closeCard();
  paint();
}

function showAll(again) {
  show(again === true);
  paintSaved();
}

function wordUnder(event) {
  const target = pointedAt(event);
  const sentence = target.closest("[data-extra]") ? null : target.closest(".sentence");
  const span = sentence && wordAt(sentence, event.clientX, event.clientY);
  return span ? { at: sentence.dataset.at, side: sideOf(sentence), span } : null;
}

function hover(word) {
  if (word?.side === hovered?.side && word?.span[0] === hovered?.span[0]) return;
  hovered = word;
  paint();
}

// The index of the first or last word of the chosen phrase, or else of the pair.
function entryInto(words, direction) {
  const parts = partsOfPhrase(chosen.phrase);
  const isInPhrase = ({ at, side, span }) =>
    side === chosen.side && rangesIn(sentencesOf(at, side), [span]).some((range) => parts.some((part) => range.intersectsNode(part)));
  const index = parts.length ? words[direction > 0 ? "findIndex" : "findLastIndex"](isInPhrase) : -1;
  return index < 0 ? Math.min(direction, 0) : index;
}

// Moves to the next or previous word of the chosen pair: the chosen side first, then the other.
function stepWord(direction) {
  if (!chosen && !step(1)) return;
  const { at } = chosen;
  const words = [chosen.side, otherSide(chosen.side)].flatMap((side) =>
    sentencesOf(at, side).flatMap((sentence) => wordsOf(sentence).map((span) => ({ at, side, span }))),
  );
  const now = words.findIndex(({ side, span }) => side === picked?.side && span[0] === picked.span[0]);
  picked = words.at((now < 0 ? entryInto(words, direction) : now + direction) % words.length) ?? null;
  hovered = null;
  show();
}

const KEYS = new Map([
  ["w", () => stepWord(1)],
  ["W", () => stepWord(-1)],
  ["d", () => picked && focusCard()],
]);

document.getElementById("pair").prepend(card);
card.querySelector(".dismiss").onclick = () => ((picked = null), show());
card.addEventListener("words:saved", () => reloadLinks(showAll));
text.addEventListener("pointermove", (event) => hover(event.pointerType === "touch" || event.buttons ? null : wordUnder(event)));
text.addEventListener("pointerleave", () => hover(null));
text.addEventListener("click", (event) => {
  if (!getSelection().isCollapsed) return;
  picked = wordUnder(event);
  // Outside a gloss, the click also chooses the pair, and that calls show().
  if (event.target.closest(".gloss")) show();
});
document.addEventListener("keydown", (event) => {
  if (!isKeyTaken(event) && !event.ctrlKey && !event.metaKey && !event.altKey) KEYS.get(event.key)?.();
});
document.addEventListener("reading:chosen", () => show());
document.addEventListener("reading:changed", showAll);
addEventListener("resize", () => requestAnimationFrame(paint));
startLinks(showAll);
