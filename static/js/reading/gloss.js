// In one language, shows the chosen sentence's counterpart under it.

import { copyOfPairs } from "./layouts.js";
import { membersOf, on, otherSide, preferences, text } from "./page.js";
import { chosen } from "./pairs.js";

const GAP = 6;
const BAR_ROOM = 56;
const PAIR_BAR_ROOM = 116;

// Includes everything up to the next visible pair, because one mark stands for a whole run of added sentences.
function counterpartIn(chunk) {
  const at = Number(chosen.at);
  const next = [...chunk.querySelectorAll("[data-at]")].map((each) => Number(each.dataset.at)).find((each) => each > at);
  return copyOfPairs(chunk, otherSide(preferences.first), at, next ?? Infinity);
}

function showGloss() {
  text.querySelector(".gloss")?.remove();
  const members = chosen && preferences.layout === "single" ? membersOf(chosen.at) : [];
  const chunk = members[0]?.closest(".chunk:not([data-unfolded])");
  const counterpart = chunk && counterpartIn(chunk);
  if (!counterpart) return;

  const gloss = Object.assign(document.createElement("div"), { className: "gloss", role: "status" });
  gloss.append(counterpart);
  for (const sentence of gloss.querySelectorAll(".sentence")) sentence.classList.add("lit");
  chunk.append(gloss);
  const [top, bottom] = [members[0].getBoundingClientRect().top, members.at(-1).getBoundingClientRect().bottom];
  const fitsBelow = bottom + gloss.offsetHeight + PAIR_BAR_ROOM < innerHeight;
  const goesAbove = !fitsBelow && top - gloss.offsetHeight > BAR_ROOM;
  gloss.style.top = `${(goesAbove ? top - gloss.offsetHeight - GAP : bottom + GAP) - chunk.getBoundingClientRect().top}px`;
}

export function startGloss() {
  on("chosen", () => {
    const isInGloss = chosen && text.querySelector(`.gloss [data-at="${chosen.at}"]`);
    if (!isInGloss) showGloss();
  });
  on("changed", showGloss);
  addEventListener("resize", showGloss);
}
