// An area is [source start, source end, target start, target end], in positions.

export const SIDES = ["source", "target"];
export const otherSide = (side) => (side === "source" ? "target" : "source");
export const rangeOf = (area, side) => (side === "source" ? area.slice(0, 2) : area.slice(2));
export const sameArea = (one, other) => one.every((border, index) => border === other[index]);

const precedes = (one, other) => one[1] <= other[0] && one[3] <= other[2];
export const meets = (one, other) => !precedes(one, other) && !precedes(other, one);

export function holds(area, side, position) {
  const [start, end] = rangeOf(area, side);
  return start <= position && position < end;
}

export const sentencesIn = (state, area, side) => state[side].sentences.filter((each) => holds(area, side, each.position));
export const linkHolding = (state, { side, position }) => state.links.find((link) => holds(link.area, side, position));
export const sentenceAt = (state, { side, position }) => state[side].sentences.find((each) => each.position === position);

function letters(index) {
  const letter = String.fromCharCode(97 + (index % 26));
  return index < 26 ? letter : letters(Math.floor(index / 26) - 1) + letter;
}

// The original's sentences are numbered and the translation's lettered, so that the heat map can name them.
export function labelSentences(state) {
  state.source.sentences.forEach((sentence, index) => { sentence.label = String(index + 1); });
  state.target.sentences.forEach((sentence, index) => { sentence.label = letters(index); });
}
