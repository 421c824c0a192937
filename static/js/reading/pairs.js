// Highlights the pair under the pointer, and the one that was chosen by tap, click or key.

import { announce, flowingSentences, membersOf, on, pointedAt, sentenceOf, sideOf, text } from "./page.js";
import { currentSentence, isInView } from "./place.js";

const memberAt = (event) => pointedAt(event).closest("[data-at]");

// { at, side }, or null.
export let chosen = null;

function paint(className, at) {
  for (const member of text.querySelectorAll(`.${className}`)) member.classList.remove(className);
  if (at) for (const member of membersOf(at)) member.classList.add(className);
}

// One sentence at a time takes part in the tab order, so that Tab passes through the text in one step.
function offerFocus(sentence) {
  for (const other of text.querySelectorAll(".sentence[tabindex]")) {
    if (other !== sentence && other !== document.activeElement) other.removeAttribute("tabindex");
  }
  if (sentence) sentence.tabIndex = 0;
}

export function choose(member) {
  chosen = member ? { at: member.dataset.at, side: sideOf(member) } : null;
  paint("lit", chosen?.at);
  announce("chosen");
}

export function step(direction) {
  const lit = chosen && membersOf(chosen.at).some(isInView);
  let sentence = currentSentence();
  if (lit) {
    const locations = [...new Set(flowingSentences().map((each) => Number(each.dataset.at)))].sort((a, b) => direction * (a - b));
    sentence = sentenceOf(locations.find((at) => direction * (at - chosen.at) > 0));
  }
  if (!sentence) return false;
  paint("hovered", null);
  sentence.tabIndex = 0;
  sentence.focus({ preventScroll: true });
  offerFocus(sentence);
  choose(sentence);
  for (const member of [...membersOf(chosen.at).reverse(), sentence]) member.scrollIntoView({ block: "nearest" });
  return true;
}

function chooseClicked(event) {
  const { target } = event;
  if (!getSelection().isCollapsed || !target.isConnected || target.closest("a, button, summary, .note")) return;
  const member = memberAt(event);
  if (!member && target.closest(".gloss")) return;
  // A second tap on the pair keeps it, since that is how one of its words is picked.
  if (member || chosen) choose(member);
}

export function startPairs() {
  text.addEventListener("pointermove", (event) => {
    const member = event.pointerType === "touch" || event.buttons ? null : memberAt(event);
    if (!member?.matches(".hovered")) paint("hovered", member?.dataset.at);
  });
  text.addEventListener("pointerleave", () => paint("hovered", null));
  text.addEventListener("pointerdown", ({ target }) => {
    if (target.closest(".side")) text.dataset.selecting = sideOf(target);
  });
  document.addEventListener("pointerup", () => getSelection().isCollapsed && delete text.dataset.selecting);
  document.addEventListener("click", (event) => event.target.matches("main, #text, #text *") && chooseClicked(event));
  text.addEventListener("focusin", ({ target }) => target.matches(".sentence:focus-visible") && choose(target));
  document.addEventListener("keydown", ({ key }) => key === "Tab" && offerFocus(currentSentence()));
  on("changed", () => paint("lit", chosen?.at));
}
