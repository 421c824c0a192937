// Starts the reading page. The text is readable without any of this.

import { startActions } from "./actions.js";
import { startBar } from "./bar.js";
import { startGloss } from "./gloss.js";
import { startKeys } from "./keys.js";
import { startNotes } from "./notes.js";
import { sentenceNear, sentenceOf, text } from "./page.js";
import { choose, startPairs } from "./pairs.js";
import { startLoading } from "./chunks.js";
import { keepPlaceOnResize, scrollToSentence } from "./place.js";
import { placeKeptHere, startPosition } from "./position.js";
import { startSettings } from "./settings.js";

function openAtFocus(at) {
  const { pointed, focus } = text.dataset;
  const sentence = sentenceOf(at, pointed) ?? sentenceNear(Number(focus));
  if (!sentence) return;
  if (pointed) {
    scrollToSentence(sentence, innerHeight / 4);
    choose(sentence);
  } else if (!("opensAtTop" in text.dataset)) {
    scrollToSentence(sentence);
  }
}

// A kept page holds its whole chapter and answers for any address in it, so the place is read from the address.
function findAskedPlace() {
  const query = new URLSearchParams(location.search);
  const side = ["source", "target"].find((each) => query.has(each));
  if (!side && !query.has("at")) return;
  const [selector, name] = side ? [`.${side} .sentence`, "position"] : [".sentence", "at"];
  const before = [...text.querySelectorAll(selector)].filter((each) => each.dataset[name] <= Number(query.get(side ?? "at")));
  const sentence = before.sort((a, b) => a.dataset[name] - b.dataset[name]).at(-1);
  if (!sentence) return;
  const fold = sentence.closest(".fold");
  if (fold && (side || query.get("at") !== fold.dataset.start)) fold.open = true;
  if (side) text.dataset.pointed = side;
  text.toggleAttribute("data-opens-at-top", sentence.dataset.at === text.dataset.focus);
  text.dataset.focus = sentence.dataset.at;
  return sentence;
}

function start() {
  // The #here anchor is for browsers without JavaScript. Remove it, or the browser would override our scrolling.
  const here = "whole" in text.dataset ? findAskedPlace() : document.getElementById("here");
  here?.removeAttribute("id");
  history.scrollRestoration = "manual";

  startSettings();
  startPairs();
  startGloss();
  startActions();
  startNotes();
  openAtFocus(here?.dataset.at);
  keepPlaceOnResize();
  startBar();
  startKeys();
  startLoading();
  startPosition();
}

const kept = placeKeptHere();
if (kept) location.replace(kept);
else start();
