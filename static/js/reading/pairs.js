// Highlights the phrase and pair under the pointer, and those that were chosen by tap, click or key.

import { announce, flowingSentences, membersOf, on, pointedAt, sentenceOf, sideOf, text } from "./page.js";
import { partsOfPhrase, phraseAt, stopName, stops } from "./phrases.js";
import { currentSentence, isInView } from "./place.js";

const elementAt = (event) => phraseAt(event) ?? pointedAt(event).closest("[data-at]");

// { at, side, phrase, isInGloss }, or null. It has no phrase if the whole pair is chosen.
export let chosen = null;

// `element` is a phrase, or a member of a pair.
function describe(element) {
  if (!element) return null;
  const { at } = element.closest("[data-at]").dataset;
  return { at, side: sideOf(element), phrase: element.dataset.phrase, isInGloss: Boolean(element.closest(".gloss")) };
}

// The pair gets the class `name`. If it has a phrase to show, that gets `name-phrase` and the pair also `name-around`.
function paint(name, { at, phrase } = {}) {
  const members = at ? membersOf(at) : [];
  const wanted = { [name]: members, [`${name}-around`]: phrase ? members : [], [`${name}-phrase`]: partsOfPhrase(phrase) };
  for (const [className, elements] of Object.entries(wanted)) {
    for (const each of text.querySelectorAll(`.${className}`)) each.classList.remove(className);
    for (const each of elements) each.classList.add(className);
  }
}

export const paintChosen = () => paint("lit", chosen ?? undefined);

// One sentence or phrase at a time takes part in the tab order, so that Tab passes through the text in one step.
function offerFocus(element) {
  for (const other of text.querySelectorAll(":is(.sentence, .phrase)[tabindex]")) {
    if (other !== element && other !== document.activeElement) other.removeAttribute("tabindex");
  }
  if (element) element.tabIndex = 0;
}

export function choose(element) {
  chosen = describe(element);
  paintChosen();
  announce("chosen");
}

function moveTo(element) {
  if (!element) return false;
  paint("hovered");
  element.tabIndex = 0;
  element.focus({ preventScroll: true });
  offerFocus(element);
  choose(element);
  const shown = chosen.phrase ? partsOfPhrase(chosen.phrase) : membersOf(chosen.at);
  for (const each of [...shown.reverse(), element]) each.scrollIntoView({ block: "nearest" });
  return true;
}

const isChosenInView = () => chosen && membersOf(chosen.at).some(isInView);

export function stepPair(direction) {
  if (!isChosenInView()) return moveTo(currentSentence());
  const locations = [...new Set(flowingSentences().map((each) => Number(each.dataset.at)))].sort((a, b) => direction * (a - b));
  return moveTo(sentenceOf(locations.find((at) => direction * (at - chosen.at) > 0)));
}

// Moves to the next or previous phrase. A pair that is not cut counts as one.
export function step(direction) {
  const all = stops();
  const firstIn = (at) => all.findIndex((stop) => stop.closest("[data-at]").dataset.at >= Number(at));
  if (!isChosenInView()) {
    const start = firstIn(currentSentence()?.dataset.at);
    return start >= 0 && moveTo(all.slice(start).find(isInView) ?? all[start]);
  }
  const now = all.findIndex((stop) => stopName(stop) === (chosen.phrase ?? chosen.at));
  if (now >= 0) return moveTo(all[now + direction]);
  // A whole pair was chosen, or a mark: forwards is its first phrase, and backwards is the one before it.
  const next = firstIn(chosen.at);
  return moveTo(all[(next < 0 ? all.length : next) + Math.min(direction, 0)]);
}

function chooseClicked(event) {
  const { target } = event;
  if (!getSelection().isCollapsed || !target.isConnected || target.closest("a, button, summary, .note")) return;
  const element = elementAt(event);
  if (!element && target.closest(".gloss")) return;
  // A second tap on the pair keeps it, since that is how one of its words is picked.
  if (element || chosen) choose(element);
}

function offerFocusForTab() {
  if (!document.activeElement.matches(".phrase") || !isInView(document.activeElement)) offerFocus(currentSentence());
}

export function startPairs() {
  text.addEventListener("pointermove", (event) => {
    const element = event.pointerType === "touch" || event.buttons ? null : elementAt(event);
    if (!element?.matches(".hovered-phrase, .hovered:not(.hovered-around)")) paint("hovered", describe(element) ?? undefined);
  });
  text.addEventListener("pointerleave", () => paint("hovered"));
  text.addEventListener("pointerdown", ({ target }) => {
    if (target.closest(".side")) text.dataset.selecting = sideOf(target);
  });
  document.addEventListener("pointerup", () => getSelection().isCollapsed && delete text.dataset.selecting);
  document.addEventListener("click", (event) => event.target.matches("main, #text, #text *") && chooseClicked(event));
  text.addEventListener("focusin", ({ target }) => target.matches(":is(.sentence, .phrase):focus-visible") && choose(target));
  document.addEventListener("keydown", ({ key }) => key === "Tab" && offerFocusForTab());
  on("changed", paintChosen);
}
