// Asks which sentence of the other text belongs with the selected one, however far away it is.

import { linkHolding, otherSide, rangeOf, sentenceAt } from "./areas.js";
import { ask, byId, element, inLanguageOf } from "./dom.js";
import { get } from "./requests.js";

const TYPING_PAUSE_MS = 150;
const [dialog, input, list, note] = ["partner-dialog", "partner-words", "partners", "partner-note"].map(byId);

dialog.addEventListener("keydown", (event) => {
  const step = { ArrowUp: -1, ArrowDown: 1, Enter: event.target === input && !event.isComposing && 1 }[event.key];
  if (!step) return;
  event.preventDefault();
  const stops = [input, ...list.children];
  stops[stops.indexOf(event.target) + step]?.focus();
});

// Returns that sentence's position, or undefined if the reviewer cancelled.
export async function askForPartner(state, place) {
  const side = otherSide(place.side);
  const [near] = rangeOf(linkHolding(state, place).area, side);
  const partnerElement = ({ position, text, percent }) => element(
    "button",
    { value: position },
    element("span", inLanguageOf(state[side]), text),
    element("span", { class: "hint" }, interpolate(gettext("at %(percent)s"), { percent: `${percent}%` }, true)),
  );

  async function search() {
    const words = input.value;
    const { sentences = [], message } = await get(state.urls.search, { side, near, words });
    if (words !== input.value) return;
    note.textContent = message ?? (sentences.length ? gettext("Nearest first.") : gettext("No sentence has all these words."));
    list.replaceChildren(...sentences.map(partnerElement));
  }

  let timer;
  input.value = "";
  input.oninput = () => {
    clearTimeout(timer);
    list.replaceChildren();
    note.textContent = gettext("Searching…");
    timer = setTimeout(search, TYPING_PAUSE_MS);
  };
  input.oninput();
  Object.assign(byId("partner-of"), inLanguageOf(state[place.side]), { textContent: sentenceAt(state, place).text });
  const answer = await ask(dialog);
  clearTimeout(timer);
  return answer === "" ? undefined : Number(answer);
}
