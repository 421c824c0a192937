// The top bar: it hides while the reader scrolls down, and opens the contents, the list of keys and printing.

import { closeOnClickOutside } from "./dialogs.js";
import { loadAll } from "./chunks.js";
import { positionInOriginal } from "./layouts.js";
import { currentSentence } from "./place.js";
import { saveNow } from "./position.js";
import { getHtml } from "./server.js";
import { say } from "./toast.js";

const SCROLL_SLACK = 8;
const GESTURE_MS = 500;
// About a hundred printed pages.
const MAX_PRINTED_CHUNKS = 10;
const byId = (id) => document.getElementById(id);

function hideWhileReading() {
  const bar = document.querySelector(".bar");
  let last = scrollY;
  let touchedAt = -Infinity;
  for (const name of ["wheel", "touchmove", "keydown"]) {
    addEventListener(name, () => (touchedAt = performance.now()), { passive: true });
  }
  const onScroll = () => {
    if (Math.abs(scrollY - last) < SCROLL_SLACK) return;
    // Ignore large jumps: they come from the page restoring its scroll position, not from the reader.
    if (performance.now() - touchedAt < GESTURE_MS && Math.abs(scrollY - last) < innerHeight) {
      bar.classList.toggle("away", scrollY > last && scrollY > bar.offsetHeight && !byId("settings").matches(":popover-open"));
    }
    last = scrollY;
  };
  addEventListener("scroll", onScroll, { passive: true });
  addEventListener("pointermove", ({ clientY }) => clientY < bar.offsetHeight && bar.classList.remove("away"));
}

async function openContents(event) {
  event.preventDefault();
  const url = new URL(event.currentTarget.href);
  const body = byId("contents-body");
  const sentence = currentSentence();
  if (sentence) url.searchParams.set("at", sentence.dataset.at);
  body.textContent = gettext("Loading…");
  byId("contents").showModal();
  try {
    body.replaceChildren((await getHtml(url)).querySelector(".contents"));
  } catch (error) {
    body.textContent = error.message;
  }
  const current = body.querySelector("[aria-current]");
  current?.focus({ preventScroll: true });
  if (!body.querySelector(".bookmarks")) current?.scrollIntoView({ block: "center" });
}

export async function printChapter() {
  byId("settings").hidePopover();
  const isWhole = await loadAll(MAX_PRINTED_CHUNKS);
  // Pictures load lazily, so those on later printed pages have to be loaded now.
  const pictures = [...document.querySelectorAll(".text img")];
  await Promise.allSettled(pictures.map((picture) => Object.assign(picture, { loading: "eager" }).decode()));
  if (!isWhole) say(gettext("Only the part that has loaded is printed. Export the book for all of it."));
  print();
}

export function startBar() {
  hideWhileReading();
  byId("open-contents").onclick = openContents;
  byId("open-keys").onclick = () => byId("keys").showModal();
  byId("print").onclick = printChapter;
  closeOnClickOutside(byId("contents"));
  closeOnClickOutside(byId("keys"));
  // Another translation opens at the same sentence of the original.
  document.querySelector(".translations")?.addEventListener("click", async (event) => {
    const link = event.target.closest("a");
    if (!link) return;
    event.preventDefault();
    const position = positionInOriginal(currentSentence()?.dataset.at);
    await saveNow();
    location.assign(position === undefined ? link.href : `${link.href}&source=${position}`);
  });
}
