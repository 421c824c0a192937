// The word card: it opens beside the sentence without covering it, and saves its word.

import { canQueue, postOrQueue } from "../offline/outbox.js";
import { getHtml } from "../reading/server.js";

const GAP = 8;
const MIN_HEIGHT = 170;
const MAX_HEIGHT = 384;
const card = document.getElementById("word-card");
const content = card.lastElementChild;
const phone = matchMedia("(max-width: 44rem)");
let address = null;
let requests = 0;
// Gives lists of elements or ranges to keep in sight: the whole pair first, and the word alone last.
let subjects = () => [];

const paragraph = (className, textContent) => Object.assign(document.createElement("p"), { className, textContent, role: "status" });

// Offline, the heading still shows the counterpart, and the word can be saved for later.
function withoutCard(error) {
  if (!canQueue() || error.status < 500) return paragraph("notice error", error.message);
  const save = Object.assign(document.createElement("button"), { className: "button small", textContent: gettext("Save this word") });
  save.dataset.save = "word";
  const failure = Object.assign(paragraph("field-error", ""), { role: "alert", hidden: true });
  const parts = new DocumentFragment();
  parts.append(paragraph("muted", gettext("Dictionaries and other passages need the site, which is out of reach.")), save, failure);
  return parts;
}

function boxAround(parts) {
  const boxes = parts.map((part) => part.getBoundingClientRect()).filter((box) => box.height);
  return { top: Math.min(...boxes.map((box) => box.top)), bottom: Math.max(...boxes.map((box) => box.bottom)), left: boxes[0]?.left };
}

const ceiling = () => Math.max(document.querySelector(".bar").getBoundingClientRect().bottom, 0) + GAP;
const floor = () => card.parentElement.getBoundingClientRect().top - GAP;

export function placeCard() {
  if (card.hidden) return;
  card.classList.toggle("sheet", phone.matches);
  card.style.cssText = "";
  if (phone.matches) return;
  const boxes = subjects().map(boxAround);
  const [top, bottom] = [ceiling(), floor()];
  const box = boxes.find((each) => Math.max(each.top - top, bottom - each.bottom) >= MIN_HEIGHT + GAP) ?? boxes.at(-1);
  const [above, below] = [box.top - GAP - top, bottom - box.bottom - GAP];
  const goesBelow = below >= Math.min(above, MAX_HEIGHT);
  const left = Math.max(Math.min(boxes.at(-1).left - 2 * GAP, document.documentElement.clientWidth - card.offsetWidth - GAP), GAP);
  const edge = goesBelow ? { top: `${box.bottom + GAP}px` } : { bottom: `${innerHeight - box.top + GAP}px` };
  Object.assign(card.style, edge, { left: `${left}px`, maxHeight: `${Math.min(goesBelow ? below : above, MAX_HEIGHT)}px` });
}

// Scrolls as much of the pair as fits out from under the sheet.
function uncover() {
  const boxes = subjects().map(boxAround);
  const box = boxes.find((each) => each.bottom - each.top <= floor() - ceiling()) ?? boxes.at(-1);
  if (phone.matches && box.bottom > floor()) scrollBy({ top: box.bottom - floor(), behavior: "instant" });
}

export function closeCard() {
  card.hidden = true;
  address = null;
}

// With `again`, an open card is fetched anew, since more is known now.
export async function openCard({ side, span }, toKeepInSight, again = false) {
  const asked = `${card.dataset.cardUrl}?side=${side}&position=${span[0]}`;
  const isNew = asked !== address;
  [address, subjects, card.hidden] = [asked, toKeepInSight, false];
  if (isNew) content.replaceChildren(paragraph("muted", gettext("Looking it up…")));
  placeCard();
  if (!isNew && !again) return;
  const request = ++requests;
  const answer = await getHtml(asked).catch(withoutCard);
  if (request !== requests || card.hidden) return;
  content.replaceChildren(answer);
  card.scrollTop = 0;
  uncover();
}

export const focusCard = () => (content.querySelector("[data-save]") ?? card).focus({ preventScroll: true });

async function send(fields) {
  const failure = content.querySelector("[role=alert]");
  try {
    await postOrQueue(address, fields, ["phrase", "meaning"].find((name) => name in fields));
    card.dispatchEvent(new Event("words:saved"));
    return (failure.hidden = true);
  } catch (error) {
    Object.assign(failure, { hidden: false, textContent: error.message });
    return false;
  }
}

card.addEventListener("click", async ({ target }) => {
  if (!target.matches("[data-save]")) return;
  const wasSaved = target.ariaPressed === "true";
  if (await send({ [target.dataset.save]: "", ...(wasSaved && { remove: "" }) })) target.ariaPressed = !wasSaved;
});
card.addEventListener("change", ({ target }) => send({ meaning: target.value }));
card.addEventListener("submit", (event) => (event.preventDefault(), focusCard()));
for (const name of ["scroll", "resize"]) addEventListener(name, placeCard, { passive: true });
