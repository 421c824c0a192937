// The bar under the chosen pair: why it is marked, and what can be done with it.

import { postOrQueue } from "../offline/outbox.js";
import { copyOfPair, everyCopy } from "./layouts.js";
import { membersOf, on, otherSide, text } from "./page.js";
import { choose, chosen } from "./pairs.js";
import { partsOfPhrase } from "./phrases.js";
import { getHtml, getJson, post } from "./server.js";
import { hush, speak, voiceFor, watchVoices } from "./speech.js";
import { recall, remember } from "./storage.js";
import { say } from "./toast.js";

const EXPLANATIONS = {
  doubtful: gettext("May be misaligned: the two texts differ here, and the true counterpart may be a sentence or two away."),
  source_only: gettext("Not in the translation."),
  target_only: gettext("Added by the translator: it is not in the original."),
  moved: gettext("Translated in another place: its counterpart seems to stand elsewhere in the book."),
  undecided: gettext("No counterpart found: the aligner left this passage undecided."),
};
const CLAUSE_EXPLANATIONS = {
  source: gettext("This clause is not in the translation."),
  target: gettext("This clause was added by the translator."),
};

const bar = document.getElementById("pair");
const bookmark = document.getElementById("bookmark");
const correct = document.getElementById("correct");
const report = document.getElementById("report");
const note = document.getElementById("own-note");
const listen = document.getElementById("listen");

const sideOfPair = (side) => copyOfPair(membersOf(chosen.at)[0].closest(".chunk"), chosen.at, side);
const marked = () => everyCopy(`[data-at="${chosen.at}"][data-bookmarked]`);

// The chosen pair's first sentence, on the side that was touched if that has one.
function chosenSentence() {
  const sides = [chosen.side, otherSide(chosen.side)];
  const side = sides.find(sideOfPair);
  return { side, ...sideOfPair(side).querySelector(".sentence").dataset };
}

function showBar() {
  const member = chosen && membersOf(chosen.at)[0];
  bar.hidden = !member;
  if (!member) return;
  const explanations = [CLAUSE_EXPLANATIONS[partsOfPhrase(chosen.phrase)[0]?.dataset.only], EXPLANATIONS[member.dataset.flag]];
  document.getElementById("pair-explanation").textContent = explanations.filter(Boolean).join(" ");
  if (bookmark) bookmark.ariaPressed = marked().length > 0;
  const { side, position } = chosenSentence();
  if (correct) correct.search = `${side}=${position}`;
  listen.hidden = !voiceFor(sideOfPair(side).lang);
}

async function toggleBookmark() {
  const removed = new Set(marked().map((each) => each.dataset.sentence));
  const isAdding = !removed.size;
  try {
    for (const sentence of isAdding ? [chosenSentence().sentence] : removed) {
      await postOrQueue(text.dataset.bookmarkUrl, isAdding ? { sentence } : { sentence, remove: "" }, sentence);
      for (const copy of everyCopy(`[data-sentence="${sentence}"]`)) copy.toggleAttribute("data-bookmarked", isAdding);
    }
  } catch (error) {
    say(error.message);
  }
  showBar();
}

async function copyLink() {
  const { side, position } = chosenSentence();
  const href = new URL(`${text.dataset.address}&${side}=${position}#here`, location).href;
  try {
    await navigator.clipboard.writeText(href);
    say(gettext("Link copied."));
  } catch {
    // The clipboard API is only available over HTTPS.
    say(gettext("Copy this:"), { href, textContent: href });
  }
}

// If `send` fails, the dialog stays open with what was typed.
function sendOnSubmit(dialog, send) {
  dialog?.addEventListener("submit", async (event) => {
    if (event.submitter?.formMethod === "dialog") return;
    event.preventDefault();
    const form = event.target;
    const failure = form.querySelector("[role=alert]");
    try {
      await send(form);
      dialog.close();
      form.reset();
      failure.hidden = true;
    } catch (error) {
      Object.assign(failure, { hidden: false, textContent: error.message });
    }
  });
}

async function sendReport(form) {
  await post(text.dataset.reportUrl, { sentence: chosenSentence().sentence, comment: form.comment.value });
  say(gettext("Thank you. The pair will be reviewed."));
}

const notedSentence = () => marked()[0]?.dataset.sentence ?? chosenSentence().sentence;

async function openNote() {
  note.querySelector("textarea").value = (await getJson(`${text.dataset.bookmarkUrl}?sentence=${notedSentence()}`)).note;
  note.showModal();
}

async function sendNote(form) {
  const sentence = notedSentence();
  await post(text.dataset.bookmarkUrl, { sentence, note: form.note.value });
  for (const copy of everyCopy(`[data-sentence="${sentence}"]`)) copy.dataset.bookmarked = "";
  showBar();
}

async function showOthers({ target }) {
  const { side, position } = chosenSentence();
  const dialog = document.getElementById("others");
  dialog.querySelector("div").replaceChildren(await getHtml(`${target.dataset.url}?${side}=${position}`));
  dialog.showModal();
}

function hintUntilFirstChoice() {
  const hint = document.getElementById("first-hint");
  hint.hidden = Boolean(recall("hinted"));
  on("chosen", () => ((hint.hidden = true), remember("hinted", true)));
}

export function speakChosen() {
  if (listen.hidden) say(gettext("This device has no voice of its own for that language."));
  else speak(sideOfPair(chosenSentence().side));
}

export function startActions() {
  on("chosen", () => (chosen || hush(), showBar()));
  on("changed", showBar);
  watchVoices(showBar);
  listen.onclick = speakChosen;
  if (bookmark) bookmark.onclick = toggleBookmark;
  document.getElementById("copy-link").onclick = copyLink;
  document.getElementById("open-report").onclick = () => report.showModal();
  document.getElementById("close-pair").onclick = () => choose(null);
  sendOnSubmit(report, sendReport);
  sendOnSubmit(note, sendNote);
  for (const [id, open] of [["open-note", openNote], ["open-others", showOthers]]) {
    document.getElementById(id)?.addEventListener("click", (event) => open(event).catch((error) => say(error.message)));
  }
  hintUntilFirstChoice();
}
