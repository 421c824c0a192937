// Interleaves by phrase. The first language keeps its paragraphs, and each phrase is followed by its counterpart.

import { piecesOf } from "./pieces.js";

// A pair is cut if a side is longer than this: about twenty words.
const LONG_PAIR_CHARACTERS = 110;
// A character of these scripts says about as much as three letters.
const DENSE_LANGUAGES = /^(zh|ja|ko)\b/;
const DENSITY = 3;

const isAbsence = (piece) => piece.nodes[0].matches(".absence");

// Gives each piece the `name` that it shares with its counterpart. Short pairs stay whole, unless a clause has strayed.
function nameUnits(sides) {
  const cut = new Set();
  const homes = new Map();
  for (const pieces of sides) {
    const lengths = new Map();
    for (const { at, phrase, length, side } of pieces) {
      lengths.set(at, (lengths.get(at) ?? 0) + length * (DENSE_LANGUAGES.test(side.lang) ? DENSITY : 1));
      if (lengths.get(at) > LONG_PAIR_CHARACTERS) cut.add(at);
      if (phrase && (homes.get(phrase) ?? at) !== at) cut.add(at).add(homes.get(phrase));
      homes.set(phrase, at);
    }
  }
  // A heading stays whole, even where its number and its title are two pairs.
  const headings = new Map(sides[0].filter(({ paragraph }) => paragraph.matches(".heading")).map(({ at, paragraph }) => [at, paragraph]));
  for (const piece of sides.flat()) piece.name = headings.get(piece.at) ?? ((cut.has(piece.at) && piece.phrase) || piece.at);
}

// Yields the shortest runs [of first, of second] that translate each other. Swapped phrases share a run, so that
// each language stays in its own order.
function* turnsOf(sides) {
  const ends = sides.map((pieces) => new Map(pieces.map(({ name }, index) => [name, index + 1])));
  let start = [0, 0];
  while (start.some((index, side) => index < sides[side].length)) {
    const [first, second] = sides.map((pieces, side) => pieces[start[side]]);
    const secondLeads = !first || (second && second.at <= first.at && !ends[0].has(second.name));
    const stop = [...start];
    const waiting = [secondLeads ? second : first];
    for (const { name } of waiting) {
      for (const side of [0, 1]) {
        while (stop[side] < (ends[side].get(name) ?? 0)) waiting.push(sides[side][stop[side]++]);
      }
    }
    yield sides.map((pieces, side) => pieces.slice(start[side], stop[side]));
    start = stop;
  }
}

function echoOf(pieces) {
  const { className, lang, dir } = pieces[0].side;
  const echo = Object.assign(document.createElement("span"), { className: `${className} echo`, lang, dir });
  for (const piece of pieces) echo.append(piece.opens && echo.hasChildNodes() ? " " : "", ...piece.nodes);
  return echo;
}

export function weave(spreads, first, second) {
  const sides = [first, second].map((side) => spreads.flatMap((spread) => piecesOf(spread.querySelector(`.${side}`))));
  const [column, other] = [first, second].map((side) => spreads[0].querySelector(`.${side}`).cloneNode());
  column.classList.add("woven");
  // Two directions in one line would leave the reader no order to follow.
  column.classList.toggle("stacked", column.dir !== other.dir);
  nameUnits(sides);

  let paragraph, isBorrowed;
  const open = (piece, borrowed) => {
    [paragraph, isBorrowed] = [column.appendChild(piece.paragraph.cloneNode()), borrowed];
    paragraph.classList.toggle("continued", !piece.opens);
  };
  for (const [own, counterpart] of turnsOf(sides)) {
    // A paragraph that only the second language has is borrowed from it.
    const isAdded = own.every(isAbsence) && counterpart.length > 0;
    if (isAdded && (counterpart[0].opens || !paragraph || (!isBorrowed && paragraph.matches(".heading")))) open(counterpart[0], true);
    for (const piece of own) {
      if (!paragraph || (!isAdded && (piece.opens || isBorrowed))) open(piece, false);
      paragraph.append(...piece.nodes);
    }
    if (counterpart.length) paragraph.append(echoOf(counterpart));
  }
  return column;
}
