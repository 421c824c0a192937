// Asks where to split a sentence.

import { ask, byId, element, inLanguageOf } from "./dom.js";

const UNSPACED = String.raw`[\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{scx=Thai}\p{scx=Lao}\p{scx=Khmer}\p{scx=Myanmar}！？，；：]`;
// A cut is possible after a space, after a stop that lacks its space, and between letters of scripts without spaces.
const CUT = new RegExp(String.raw`(?<=\s)(?=\S)|(?<=[.!?…])(?=\p{Lu})|(?<=${UNSPACED}[”’]?)(?=[\p{L}\p{Ps}\p{Pi}])`, "u");
const ENDS_A_SENTENCE = /[.!?…;:。！？][\p{Pe}\p{Pf}"'\s]*$/u;
const holder = byId("cuts");

holder.addEventListener("keydown", (event) => {
  const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  const marks = [...holder.querySelectorAll("button")];
  if (step) marks[marks.indexOf(event.target) + (holder.dir === "rtl" ? -step : step)]?.focus();
});

// Returns the offset in code points, as the server counts, or 0 if the reviewer cancelled.
export async function askForCut(edition, text) {
  const pieces = text.split(CUT);
  let offset = 0;
  const parts = pieces.flatMap((piece, index) => {
    const mark = index > 0 && element("button", { value: offset, "aria-label": interpolate(gettext("Split before %(words)s"), { words: piece }, true) });
    offset += [...piece].length;
    return mark ? [mark, piece] : [piece];
  });
  Object.assign(holder, inLanguageOf(edition)).replaceChildren(...parts);
  const answer = ask(byId("cut-dialog"));
  const likeliest = pieces.slice(0, -1).findIndex((piece, index) => ENDS_A_SENTENCE.test(piece) && !/^[\p{Pf}\p{Pe}]/u.test(pieces[index + 1]));
  holder.querySelectorAll("button")[Math.max(likeliest, 0)]?.focus();
  return Number(await answer);
}
