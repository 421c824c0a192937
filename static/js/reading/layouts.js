// Arranges each chunk in the chosen layout. The server's side-by-side HTML is kept, and each layout is built from it.

import { otherSide, preferences, text } from "./page.js";

const originals = new WeakMap();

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

export function arrange(container = text) {
  for (const chunk of container.querySelectorAll(".chunk")) {
    if (!originals.has(chunk)) originals.set(chunk, element("", ...chunk.children));
    const layout = "unfolded" in chunk.dataset ? showUnfolded : (LAYOUTS[preferences.layout] ?? LAYOUTS.facing);
    chunk.replaceChildren(...layout([...originals.get(chunk).children]));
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

// Finds elements in the page and in the kept HTML, for changes that must survive a change of layout.
export function everyCopy(selector) {
  const kept = [...text.querySelectorAll(".chunk")].map((chunk) => originals.get(chunk));
  return [text, ...kept].flatMap((container) => [...container.querySelectorAll(selector)]);
}
