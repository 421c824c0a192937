// The bar at the top: out of the way while reading on, and the way to the contents, the keys and the printer.

import { closeOnClickOutside } from "./dialogs.js";
import { loadAll } from "./pieces.js";
import { currentSentence } from "./place.js";
import { saveNow } from "./position.js";
import { getHtml } from "./server.js";
import { say } from "./toast.js";

const SCROLL_SLACK = 8;
const GESTURE_MS = 500;
// About a hundred printed pages.
const MOST_PRINTED_PIECES = 10;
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
    // The page also scrolls by itself to keep its place, often by a leap; that is not the reader moving.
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
  body.textContent = "Loading…";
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
  const isWhole = await loadAll(MOST_PRINTED_PIECES);
  // Pictures load as they near the screen, which those on later sheets have not.
  const pictures = [...document.querySelectorAll(".text img")];
  await Promise.allSettled(pictures.map((picture) => Object.assign(picture, { loading: "eager" }).decode()));
  if (!isWhole) say("Only the part that has loaded is printed. Export the book for all of it.");
  print();
}

export function startBar() {
  hideWhileReading();
  byId("open-contents").onclick = openContents;
  byId("open-keys").onclick = () => byId("keys").showModal();
  byId("print").onclick = printChapter;
  closeOnClickOutside(byId("contents"));
  closeOnClickOutside(byId("keys"));
  // Another translation opens at the saved position, so that has to arrive first.
  document.querySelector(".translations")?.addEventListener("click", async (event) => {
    const link = event.target.closest("a");
    if (!link) return;
    event.preventDefault();
    await saveNow();
    location.assign(link.href);
  });
}
