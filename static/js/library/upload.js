// Sends the upload form without leaving the page, so that a refusal or a question loses no chosen file.

import { Volumes } from "./volumes.js";

const form = document.querySelector("form.upload");
const feedback = form.querySelector(".feedback");
const sending = form.querySelector("[data-sending]");
const swap = form.querySelector("[data-swap]");
const sides = [...form.querySelectorAll("[data-side]")].map((element) => new Volumes(element, changed));

function changed() {
  // Encoding answers refer to files by index, so they are dropped when the list changes.
  feedback.replaceChildren();
  if (swap) swap.hidden = sides.every((side) => side.isEmpty);
}

function complain(cause) {
  const notice = Object.assign(document.createElement("p"), { className: "notice error", textContent: cause });
  notice.setAttribute("role", "alert");
  feedback.replaceChildren(notice);
}

function setBusy(busy) {
  sending.hidden = !busy;
  for (const control of form.querySelectorAll(".spread, [data-submit], [data-swap]")) control.disabled = busy;
}

function showSent(share) {
  const bar = sending.querySelector("progress");
  sending.querySelector("p").textContent = share < 1 ? gettext("Sending the files") : gettext("Reading the text");
  if (share < 1) bar.value = share;
  else bar.removeAttribute("value");
}

function receive(request) {
  if (request.status === 201) return location.assign(JSON.parse(request.responseText).location);
  setBusy(false);
  if (request.status === 0) complain(gettext("The files could not be sent. Check the connection, and that each is a file and not a folder."));
  else if (request.status === 403 || request.responseURL !== location.href.split("#")[0]) complain(gettext("You have been signed out. Reload the page and try again."));
  else if (request.status === 400 || request.status === 413) complain(gettext("This is more than the server accepts at once."));
  else if (request.status === 200 || request.status === 422) feedback.innerHTML = request.responseText;
  else if (request.getResponseHeader("Content-Type")?.startsWith("text/plain")) complain(request.responseText);
  else complain(interpolate(gettext("The server could not take the files (error %(status)s). Try again."), { status: request.status }, true));
  feedback.focus();
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  const limit = Number(form.dataset.maxBytes);
  const tooLarge = sides.find((side) => side.files.reduce((sum, file) => sum + file.size, 0) > limit);
  if (tooLarge) {
    const values = { edition: tooLarge.element.querySelector("h2").textContent, limit: Math.floor(limit / 2 ** 20) };
    return complain(interpolate(gettext("%(edition)s is larger than the limit of %(limit)s MB."), values, true));
  }

  const fields = new FormData(form);
  for (const side of sides) {
    fields.delete(side.name);
    for (const file of side.files) fields.append(side.name, file);
  }
  // Unlike fetch, XMLHttpRequest reports how much has been sent.
  const request = new XMLHttpRequest();
  request.upload.addEventListener("progress", ({ loaded, total }) => showSent(loaded / total));
  request.addEventListener("loadend", () => receive(request));
  request.open("POST", location.href);
  request.setRequestHeader("X-Requested-With", "XMLHttpRequest");
  setBusy(true);
  showSent(0);
  request.send(fields);
});

const sideAt = (event) => sides.find((side) => side.element.contains(event.target));
const markTarget = (target) => sides.forEach((side) => side.element.classList.toggle("dropping", side === target));

document.addEventListener("dragover", (event) => {
  if (!event.dataTransfer.types.includes("Files")) return;
  event.preventDefault();
  markTarget(sideAt(event));
});
document.addEventListener("dragleave", () => markTarget(null));
document.addEventListener("drop", (event) => {
  const files = [...event.dataTransfer.files];
  if (!files.length) return;
  event.preventDefault();
  markTarget(null);
  if (!sending.hidden) return;
  const empty = sides.filter((side) => side.isEmpty);
  const target = sideAt(event);
  if (!target && files.length === empty.length) empty.forEach((side, index) => side.add([files[index]]));
  else (target ?? empty[0] ?? sides.at(-1)).add(files);
});

swap?.addEventListener("click", () => sides[0].swapWith(sides[1]));
// The back button restores the page in its busy state, so that state is reset.
addEventListener("pageshow", () => setBusy(false));
form.classList.add("scripted");
for (const side of sides) side.takeChosen();
