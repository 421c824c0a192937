// In one language, shows the chosen phrase's counterpart under it, and the whole sentence's on request.

import { copyOfPairs, copyOfPhrase } from "./layouts.js";
import { announce, membersOf, on, otherSide, preferences, text } from "./page.js";
import { chosen, paintChosen } from "./pairs.js";
import { partsOfPhrase } from "./phrases.js";

const GAP = 6;
const BAR_ROOM = 56;
const PAIR_BAR_ROOM = 116;

// What was last chosen outside the gloss, and whether its whole sentence was asked for.
let subject = null;
let isWhole = false;

const inText = (elements) => elements.filter((each) => !each.closest(".gloss"));

// Includes everything up to the next visible pair, because one mark stands for a whole run of added sentences.
function wholeCounterpart(chunk, side, phrase) {
  const at = Number(subject.at);
  const next = [...chunk.querySelectorAll("[data-at]")].map((each) => Number(each.dataset.at)).find((each) => each > at);
  // A clause that strayed brings its own sentence with it.
  const home = Number(phrase?.querySelector(".sentence").dataset.at ?? at);
  return copyOfPairs(chunk, side, Math.min(at, home), Math.max(next ?? Infinity, home + 1));
}

function contentOf(chunk) {
  const side = otherSide(preferences.first);
  const phrase = subject.phrase && copyOfPhrase(subject.phrase, side);
  const whole = wholeCounterpart(chunk, side, phrase || null);
  if (!subject.phrase || !whole) return [phrase || whole].filter(Boolean);

  const absence = partsOfPhrase(subject.phrase).map((part) => part.querySelector(".clause-note")).find(Boolean);
  const shown = isWhole ? whole : (phrase ?? absence?.cloneNode(true));
  if (!shown) return [whole];
  const button = Object.assign(document.createElement("button"), { className: "gloss-more", onclick: toggleWhole });
  button.textContent = isWhole ? gettext("Phrase only") : gettext("Whole sentence");
  return [shown, button];
}

function place(gloss, chunk, members) {
  const [top, bottom] = [members[0].getBoundingClientRect().top, members.at(-1).getBoundingClientRect().bottom];
  const fitsBelow = bottom + gloss.offsetHeight + PAIR_BAR_ROOM < innerHeight;
  const goesAbove = !fitsBelow && top - gloss.offsetHeight > BAR_ROOM;
  gloss.style.top = `${(goesAbove ? top - gloss.offsetHeight - GAP : bottom + GAP) - chunk.getBoundingClientRect().top}px`;
}

function showGloss() {
  text.querySelector(".gloss")?.remove();
  const members = subject && preferences.layout === "single" ? membersOf(subject.at) : [];
  const chunk = members[0]?.closest(".chunk:not([data-unfolded])");
  const content = chunk ? contentOf(chunk) : [];
  if (!content.length) return;

  const gloss = Object.assign(document.createElement("div"), { className: "gloss", role: "status" });
  gloss.classList.toggle("whole", isWhole);
  gloss.append(...content);
  chunk.append(gloss);
  paintChosen();
  const parts = inText(partsOfPhrase(subject.phrase));
  place(gloss, chunk, parts.length ? parts : members);
}

export function toggleWhole() {
  const button = text.querySelector(".gloss-more");
  if (!button) return;
  const hadFocus = button === document.activeElement;
  isWhole = !isWhole;
  announce("changed");
  if (hadFocus) text.querySelector(".gloss-more")?.focus({ preventScroll: true });
}

export function startGloss() {
  on("chosen", () => {
    if (chosen?.isInGloss) return;
    isWhole &&= chosen?.at === subject?.at;
    subject = chosen;
    showGloss();
  });
  on("changed", showGloss);
  addEventListener("resize", showGloss);
}
