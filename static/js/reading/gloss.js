// In one language, shows the chosen sentence's counterpart under it.

import { copyOfPair } from "./layouts.js";
import { membersOf, on, otherSide, preferences, text } from "./page.js";
import { chosen } from "./pairs.js";

const GAP = 6;
const PAIR_BAR_ROOM = 72;

function showGloss() {
  const shown = text.querySelector(".gloss");
  const members = chosen && preferences.layout === "single" ? membersOf(chosen.at).filter((x) => !x.closest(".gloss")) : [];
  const piece = members[0]?.closest(".piece");
  const counterpart = piece && copyOfPair(piece, chosen.at, otherSide(preferences.first));
  shown?.remove();
  if (!counterpart?.querySelector(".sentence")) return;

  const gloss = Object.assign(document.createElement("div"), { className: "gloss", role: "status" });
  gloss.append(counterpart);
  for (const sentence of gloss.querySelectorAll(".sentence")) sentence.classList.add("lit");
  piece.append(gloss);
  const [top, bottom] = [members[0].getBoundingClientRect().top, members.at(-1).getBoundingClientRect().bottom];
  const fitsBelow = bottom + gloss.offsetHeight + PAIR_BAR_ROOM < innerHeight;
  const goesAbove = !fitsBelow && top - gloss.offsetHeight > PAIR_BAR_ROOM;
  gloss.style.top = `${(goesAbove ? top - gloss.offsetHeight - GAP : bottom + GAP) - piece.getBoundingClientRect().top}px`;
}

export function startGloss() {
  on("chosen", () => text.querySelector(`.gloss [data-at="${chosen?.at}"]`) || showGloss());
  on("changed", showGloss);
  addEventListener("resize", showGloss);
}
