// Loads the rest of a long chapter as the reader nears it.

import { arrange, renewSentences } from "./layouts.js";
import { announce, text } from "./page.js";
import { keepingPlace } from "./place.js";
import { getHtml } from "./server.js";

const CHANGED = 409;
const RETRY_MS = 4000;
const MAX_TRIES = 3;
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
  retry.textContent = error.status === CHANGED ? gettext("Reload") : gettext("Try again");
  retry.onclick = () => (error.status === CHANGED ? location.reload() : load(rest));
  rest.replaceChildren(`${error.message} `, retry);
}

// Resolves to whether the text was loaded.
function load(rest) {
  if (!loading.has(rest)) {
    rest.textContent = gettext("Loading…");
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

async function chunksAt(url) {
  const parts = await getHtml(url);
  const rest = parts.querySelector(".rest:not(.fold *)");
  return [...parts.querySelectorAll(".chunk"), ...(rest ? await chunksAt(rest.dataset.url) : [])];
}

async function reloadWithPhrases(chunk, url, tries) {
  // The text is readable without phrases, so a failure shows no error.
  const newer = await chunksAt(url).catch(() => []);
  // The job saves a book in parts, and may not have reached the end of this chunk.
  if (tries > 1 && newer.some((each) => each.dataset.reloadUrl)) return setTimeout(reloadWithPhrases, RETRY_MS, chunk, url, tries - 1);
  if (!newer.some((each) => "phrased" in each.dataset)) return;
  renewSentences(chunk, newer.flatMap((each) => [...each.querySelectorAll(".sentence")]));
  chunk.dataset.phrased = "";
  keepingPlace(arrange);
  announce("changed");
}

// Adds the phrases to text that was loaded before the job had found them.
export function loadPhrases() {
  for (const chunk of text.querySelectorAll(".chunk[data-reload-url]")) {
    reloadWithPhrases(chunk, chunk.dataset.reloadUrl, MAX_TRIES);
    delete chunk.dataset.reloadUrl;
  }
}

export function startLoading() {
  watchRests();
  text.addEventListener("toggle", watchRests, true);
}
