// In one language, shows the chosen sentence's counterpart under it.

import { copyOfPairs } from "./layouts.js";
import { membersOf, on, otherSide, preferences, text } from "./page.js";
import { chosen } from "./pairs.js";

const GAP = 6;
const BAR_ROOM = 56;
const PAIR_BAR_ROOM = 116;

// It reaches to the next pair that the page shows, since one mark stands for a whole run of added sentences.
function counterpartIn(piece) {
  const at = Number(chosen.at);
  const next = [...piece.querySelectorAll("[data-at]")].map((each) => Number(each.dataset.at)).find((each) => each > at);
  return copyOfPairs(piece, otherSide(preferences.first), at, next ?? Infinity);
}

function showGloss() {
  text.querySelector(".gloss")?.remove();
  const members = chosen && preferences.layout === "single" ? membersOf(chosen.at) : [];
  const piece = members[0]?.closest(".piece:not([data-unfolded])");
  const counterpart = piece && counterpartIn(piece);
  if (!counterpart) return;

  const gloss = Object.assign(document.createElement("div"), { className: "gloss", role: "status" });
  gloss.append(counterpart);
  for (const sentence of gloss.querySelectorAll(".sentence")) sentence.classList.add("lit");
  piece.append(gloss);
  const [top, bottom] = [members[0].getBoundingClientRect().top, members.at(-1).getBoundingClientRect().bottom];
  const fitsBelow = bottom + gloss.offsetHeight + PAIR_BAR_ROOM < innerHeight;
  const goesAbove = !fitsBelow && top - gloss.offsetHeight > BAR_ROOM;
  gloss.style.top = `${(goesAbove ? top - gloss.offsetHeight - GAP : bottom + GAP) - piece.getBoundingClientRect().top}px`;
}

export function startGloss() {
  on("chosen", () => {
    const isInGloss = chosen && text.querySelector(`.gloss [data-at="${chosen.at}"]`);
    if (!isInGloss) showGloss();
  });
  on("changed", showGloss);
  addEventListener("resize", showGloss);
}
