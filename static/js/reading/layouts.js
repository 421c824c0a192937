// Arranges each chunk in the chosen layout. The server's side-by-side HTML is kept, and each layout is built from it.

import { otherSide, preferences, text } from "./page.js";
import { piecesOf } from "./pieces.js";
import { weave } from "./weave.js";

const originals = new WeakMap();
const keptChunks = () => [...text.querySelectorAll(".chunk")].map((chunk) => originals.get(chunk));

const element = (className, ...children) => {
  const made = Object.assign(document.createElement("div"), { className });
  made.append(...children);
  return made;
};

// Splits one side of a spread by pair: location -> a side that holds only that pair's part of each paragraph.
function splitByPair(side) {
  const parts = new Map();
  for (const paragraph of side.children) {
    let at, copy;
    for (const node of paragraph.childNodes) {
      if (node.dataset?.at && Number(node.dataset.at) !== at) {
        at = Number(node.dataset.at);
        const isAbsence = node.matches(".absence");
        copy = isAbsence ? Object.assign(document.createElement("p"), { className: "absent" }) : paragraph.cloneNode();
        if (node !== paragraph.querySelector(".sentence")) copy.classList.add("continued");
        if (!parts.has(at)) parts.set(at, side.cloneNode());
        parts.get(at).append(copy);
      }
      copy.append(node.cloneNode(true));
    }
  }
  return parts;
}

// Two editions often share their pictures, so one column shows only the first language's where it has any.
function asideInOneColumn(spread) {
  const copy = spread.cloneNode(true);
  const [first, second] = [preferences.first, otherSide(preferences.first)].map((side) => copy.querySelector(`.${side}`));
  for (const kind of ["figure", "hr"]) {
    if (first?.querySelector(kind)) second?.querySelectorAll(kind).forEach((twin) => twin.remove());
  }
  return copy;
}

function interleave(spread) {
  const sides = [preferences.first, otherSide(preferences.first)].map((side) => splitByPair(spread.querySelector(`.${side}`)));
  const locations = [...new Set(sides.flatMap((parts) => [...parts.keys()]))].sort((a, b) => a - b);
  return locations.map((at) => {
    const couple = element("couple", ...sides.map((parts) => parts.get(at)).filter(Boolean));
    couple.classList.toggle("opens", !couple.querySelector(".sentence")?.parentElement.matches(".continued"));
    if (!sides[0].has(at)) couple.prepend(element("side"));
    return couple;
  });
}

// Paragraphs and stray clauses can cross from one spread to the next, so all between two asides is woven together.
function interleaveByPhrase(spreads) {
  const runs = [];
  for (const spread of spreads) {
    if (!runs.length || spread.matches(".aside") || runs.at(-1)[0].matches(".aside")) runs.push([]);
    runs.at(-1).push(spread);
  }
  return runs.map((run) => (run[0].matches(".aside") ? asideInOneColumn(run[0]) : weave(run, preferences.first, otherSide(preferences.first))));
}

// Rejoins paragraphs that were split to stay level with the other language.
function showOneLanguage(spreads, sidesOf = (spread) => [spread.querySelector(`.${preferences.first}`)]) {
  const column = [];
  for (const spread of spreads) {
    if (spread.matches(".aside")) column.push(asideInOneColumn(spread));
    else for (const side of sidesOf(spread)) appendSide(column, side.cloneNode(true));
  }
  return column;
}

function appendSide(column, side) {
  if (column.at(-1)?.className !== side.className) column.push(side.cloneNode());
  for (const paragraph of [...side.children]) {
    const last = column.at(-1).lastElementChild;
    const joins = last && (paragraph.matches(".continued") || (paragraph.matches(".absent") && last.matches("p")));
    if (joins) last.append(...paragraph.childNodes);
    else column.at(-1).append(paragraph);
  }
}

// The text in a fold has no counterpart, so it is one column in every layout.
const showUnfolded = (spreads) => showOneLanguage(spreads, (spread) => spread.querySelectorAll(".side:has(.sentence)"));

const LAYOUTS = {
  facing: (spreads) => spreads.map((spread) => spread.cloneNode(true)),
  interleaved: (spreads) => spreads.flatMap((spread) => (spread.matches(".aside") ? asideInOneColumn(spread) : interleave(spread))),
  single: showOneLanguage,
};

function layoutOf(chunk) {
  if ("unfolded" in chunk.dataset) return showUnfolded;
  const goesByPhrase = preferences.layout === "interleaved" && preferences.unit !== "sentences" && "phrased" in chunk.dataset;
  return goesByPhrase ? interleaveByPhrase : (LAYOUTS[preferences.layout] ?? LAYOUTS.facing);
}

export function arrange(container = text) {
  for (const chunk of container.querySelectorAll(".chunk")) {
    if (!originals.has(chunk)) originals.set(chunk, element("", ...chunk.children));
    chunk.replaceChildren(...layoutOf(chunk)([...originals.get(chunk).children]));
  }
}

// Gives the kept HTML of a chunk newer copies of its sentences.
export function renewSentences(chunk, sentences) {
  const newer = new Map(sentences.map((sentence) => [sentence.dataset.sentence, sentence]));
  for (const kept of originals.get(chunk).querySelectorAll(".sentence")) {
    const sentence = newer.get(kept.dataset.sentence);
    if (sentence?.dataset.at === kept.dataset.at) kept.replaceWith(sentence);
  }
}

// A copy of one side of the pairs from one location up to another, whether or not the layout shows it.
export function copyOfPairs(chunk, side, start, stop) {
  const isWanted = (at) => start <= at && at < stop;
  const members = [...originals.get(chunk).querySelectorAll(`.${side} .sentence`)].filter((each) => isWanted(each.dataset.at));
  const column = [];
  for (const holder of new Set(members.map((member) => member.closest(".side")))) {
    for (const [at, part] of splitByPair(holder)) if (isWanted(at)) appendSide(column, part);
  }
  return column[0];
}

export const copyOfPair = (chunk, at, side) => copyOfPairs(chunk, side, Number(at), Number(at) + 1);

// A copy of one side of a phrase, or undefined if it has no such side. A stray clause may be in another chunk.
export function copyOfPhrase(name, side) {
  const parts = keptChunks().flatMap((kept) => [...kept.querySelectorAll(`.${side} [data-phrase="${name}"]`)]);
  const holders = [...new Set(parts.map((part) => part.closest(".side")))];
  const pieces = holders.flatMap(piecesOf).filter((piece) => piece.phrase === name);
  if (!pieces.length) return undefined;
  const [copy, paragraph] = [holders[0].cloneNode(), document.createElement("p")];
  for (const piece of pieces) paragraph.append(piece.opens && paragraph.hasChildNodes() ? " " : "", ...piece.nodes);
  copy.append(paragraph);
  return copy;
}

// Finds elements in the page and in the kept HTML, for changes that must survive a change of layout.
export function everyCopy(selector) {
  return [text, ...keptChunks()].flatMap((container) => [...container.querySelectorAll(selector)]);
}

// Where the original stands at a location: at the pair's first sentence, or else at the nearest sentence on the page.
export function positionInOriginal(at) {
  const distance = (sentence) => Math.abs(sentence.dataset.at - at);
  const sentences = everyCopy(".side.source .sentence");
  return sentences.sort((a, b) => distance(a) - distance(b) || a.dataset.position - b.dataset.position)[0]?.dataset.position;
}
