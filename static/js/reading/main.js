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

function start() {
  // The #here anchor is for browsers without JavaScript. Remove it, or the browser would override our scrolling.
  const here = document.getElementById("here");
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
