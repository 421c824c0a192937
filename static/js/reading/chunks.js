// Loads the rest of a long chapter as the reader nears it.

import { arrange, renewSentences } from "./layouts.js";
import { announce, text } from "./page.js";
import { keepingPlace } from "./place.js";
import { getHtml } from "./server.js";

const CHANGED = 409;
const loading = new WeakMap();
const watcher = new IntersectionObserver(
  (entries) => entries.filter((entry) => entry.isIntersecting).forEach((entry) => load(entry.target)),
  { rootMargin: "200% 0px" },
);

const waiting = () => [...text.querySelectorAll(".rest:not(.fold:not([open]) *)")];

function insert(rest, parts) {
  arrange(parts);
  // If the reader is below the new text or is reading backwards, keep the text after it still on the screen.
  const { top } = rest.getBoundingClientRect();
  const isAbove = "earlier" in rest.dataset ? top < innerHeight : top < 0 && rest.nextElementSibling;
  const below = isAbove && rest.nextElementSibling;
  const anchor = below && (below.querySelector(".sentence:not(.fold:not([open]) *)") ?? below);
  const before = anchor && anchor.getBoundingClientRect().top;
  watcher.unobserve(rest);
  rest.replaceWith(parts);
  if (anchor) scrollBy(0, anchor.getBoundingClientRect().top - before);
  watchRests();
  announce("changed");
}

function showFailure(rest, error) {
  const retry = Object.assign(document.createElement("button"), { className: "button small" });
  retry.textContent = error.status === CHANGED ? "Reload" : "Try again";
  retry.onclick = () => (error.status === CHANGED ? location.reload() : load(rest));
  rest.replaceChildren(`${error.message} `, retry);
}

// Resolves to whether the text was loaded.
function load(rest) {
  if (!loading.has(rest)) {
    rest.textContent = "Loading…";
    const arrival = getHtml(rest.dataset.url).then(
      (parts) => (insert(rest, parts), true),
      (error) => (loading.delete(rest), showFailure(rest, error), false),
    );
    loading.set(rest, arrival);
  }
  return loading.get(rest);
}

function watchRests() {
  for (const rest of waiting()) watcher.observe(rest);
}

// Resolves to whether the whole chapter is on the page.
export async function loadAll(maxChunks) {
  for (let count = 0; count < maxChunks && waiting().length; count++) {
    if (!(await load(waiting().at(-1)))) break;
  }
  return !waiting().length;
}

async function sentencesAt(url) {
  const parts = await getHtml(url);
  const rest = parts.querySelector(".rest:not(.fold *)");
  return [...parts.querySelectorAll(".sentence"), ...(rest ? await sentencesAt(rest.dataset.url) : [])];
}

// Adds the phrases to text that was loaded before the job had found them.
export async function loadPhrases() {
  for (const chunk of text.querySelectorAll(".chunk[data-reload-url]")) {
    const url = chunk.dataset.reloadUrl;
    if (!url) continue;
    delete chunk.dataset.reloadUrl;
    // The text is readable without phrases, so a failure shows no error.
    const sentences = await sentencesAt(url).catch(() => []);
    if (!sentences.some((sentence) => sentence.querySelector(".phrase"))) continue;
    renewSentences(chunk, sentences);
    chunk.dataset.phrased = "";
    keepingPlace(arrange);
    announce("changed");
  }
}

export function startLoading() {
  watchRests();
  text.addEventListener("toggle", watchRests, true);
}
