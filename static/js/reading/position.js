// Follows the reader through the page: the progress bar, the address, and the saved position.

import { canQueue, postOrQueue } from "../offline/outbox.js";
import { on, preferences, text } from "./page.js";
import { currentSentence } from "./place.js";
import { getJson } from "./server.js";
import { recall, remember } from "./storage.js";
import { say } from "./toast.js";

const SETTLE_MS = 150;
const SAVE_MS = 1000;
const { address, positionUrl } = text.dataset;
const isLastPage = !document.querySelector("[rel=next]");

// The saved position as this tab last knew it. If the site's differs, the book was read somewhere else since.
let known = history.state?.known ?? text.dataset.saved;
let unsaved = null;
let hasWarned = false;
let settling, saving;

function showProgress(sentence) {
  const { progress, locations } = sentence.closest(".chunk").dataset;
  const [from, to, start, stop] = `${progress} ${locations}`.split(" ").map(Number);
  const percent = 100 * (isAtEnd() ? 1 : from + ((to - from) * (sentence.dataset.at - start)) / (stop - start));
  document.getElementById("progress").value = percent;
  document.getElementById("percent").textContent = `${Math.round(percent)}%`;
}

function isAtEnd() {
  const hasMore = text.querySelector(":scope > .rest:not([data-earlier])");
  return isLastPage && !hasMore && scrollY > 0 && text.getBoundingClientRect().bottom < innerHeight;
}

async function save() {
  clearTimeout(saving);
  if (!unsaved) return;
  const { sentence, place } = unsaved;
  unsaved = null;
  if (!positionUrl || canQueue()) remember(`place.${preferences.book}`, place);
  if (!positionUrl) return;
  known = sentence;
  history.replaceState({ known }, "");
  try {
    await postOrQueue(positionUrl, { sentence });
    hasWarned = false;
  } catch (error) {
    unsaved ??= { sentence, place };
    if (!hasWarned) say(`${gettext("Your place was not saved.")} ${error.message}`);
    hasWarned = true;
  }
}

function follow() {
  clearTimeout(settling);
  settling = null;
  const sentence = currentSentence();
  if (!sentence) return;
  showProgress(sentence);
  // One character into the pair, so that a fold which begins with it opens again.
  const place = `${address}&at=${Number(sentence.dataset.at) + 1}`;
  history.replaceState({ known }, "", place);
  unsaved = { sentence: sentence.dataset.sentence, place };
  clearTimeout(saving);
  saving = setTimeout(save, SAVE_MS);
}

function followSoon() {
  clearTimeout(settling);
  settling = setTimeout(follow, SETTLE_MS);
}

export function saveNow() {
  if (settling) follow();
  return save();
}

async function checkElsewhere() {
  // Ignore network errors here: a failed save already reports them.
  const asked = known;
  const saved = positionUrl && (await getJson(positionUrl).catch(() => null))?.sentence;
  if (!saved || String(saved) === asked || known !== asked || unsaved) return;
  known = String(saved);
  say(gettext("You have since read elsewhere in this book."), { href: location.pathname, textContent: gettext("Go there") });
}

// Visitors without an account keep their place in the browser, and so do pages that are read offline.
export function placeKeptHere() {
  const asksForPlace = /[?&](at|source|target)=/.test(location.search);
  const place = (!positionUrl || "whole" in text.dataset) && !asksForPlace && recall(`place.${preferences.book}`);
  return place && place.startsWith(`${address}&`) ? place : null;
}

export function startPosition() {
  if (history.state) checkElsewhere();
  // Opening a link or an old tab must not overwrite the saved position, so save only after the reader moves.
  const begin = new AbortController();
  for (const name of ["wheel", "touchmove", "keydown", "pointerdown"]) {
    addEventListener(name, () => (begin.abort(), addEventListener("scroll", followSoon, { passive: true })), { signal: begin.signal, passive: true });
  }
  on("chosen", followSoon);
  const isNewPlace = new URLSearchParams(location.search).has("at") || !text.dataset.saved;
  // A kept page may open at an old place, which must not count as new.
  if (isNewPlace && !history.state && !("pointed" in text.dataset || "whole" in text.dataset)) followSoon();
  addEventListener("pagehide", saveNow);
  document.addEventListener("visibilitychange", () => (document.hidden ? saveNow() : checkElsewhere()));
}
