// The word links near the screen, fetched before they are needed. A span is [start, end] in positions.

import { loadPhrases } from "../reading/chunks.js";
import { text } from "../reading/page.js";
import { getJson } from "../reading/server.js";

const { linksUrl, batchLength } = document.getElementById("word-card").dataset;
const RETRY_MS = 4000;
const SETTLE_MS = 100;

const batches = new Map();
const saved = new Map();
const asked = new Set();
let isJobRunning = false;
const startOf = (sentence) => sentence.dataset.at - (sentence.dataset.at % batchLength);

async function load(start, onChange) {
  asked.add(start);
  let pending;
  try {
    const answer = await getJson(`${linksUrl}?start=${start}`);
    batches.set(start, answer.words.map((word) => ({ source: word.slice(0, 2), target: word.slice(2) })));
    saved.set(start, answer.saved ?? {});
    pending = answer.pending;
    onChange(isJobRunning && !pending);
    // The same job finds the phrases. It may have ended between the page's request and this one.
    if (!pending) loadPhrases();
    isJobRunning = pending;
  } catch (error) {
    // The text is readable without word links, so a failure shows no error. Network and server errors are retried.
    pending = !error.status || error.status >= 500;
  }
  if (pending) setTimeout(() => (asked.delete(start), loadNearScreen(onChange)), RETRY_MS);
}

function loadNearScreen(onChange) {
  const isNear = (element) => {
    const { top, bottom } = element.getBoundingClientRect();
    return bottom > top && bottom > -innerHeight && top < 2 * innerHeight;
  };
  if (document.hidden) return;
  for (const paragraph of [...text.querySelectorAll("div.side > *")].filter(isNear)) {
    for (const sentence of paragraph.querySelectorAll(".sentence")) {
      if (!asked.has(startOf(sentence))) load(startOf(sentence), onChange);
    }
  }
}

export const linksAround = (sentence) => batches.get(startOf(sentence)) ?? [];

// Where the reader's saved words come again in a sentence's batch.
export const savedAround = (sentence, side) => saved.get(startOf(sentence))?.[side] ?? [];

export function reloadLinks(onChange) {
  asked.clear();
  loadNearScreen(onChange);
}

// `onChange` is told whether the words job has just ended.
export function startLinks(onChange) {
  let timer;
  const soon = () => (timer ??= setTimeout(() => ((timer = null), loadNearScreen(onChange)), SETTLE_MS));
  for (const name of ["scroll", "visibilitychange", "toggle", "reading:changed"]) {
    document.addEventListener(name, soon, { capture: true, passive: true });
  }
  loadNearScreen(onChange);
}
