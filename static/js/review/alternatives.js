// The model's next-best alignments of the passage.

import { SIDES, meets, sameArea, sentencesIn } from "./areas.js";
import { byId, element, percent } from "./dom.js";
import { get } from "./requests.js";

const QUOTED = 18; // characters at each end
const MAX_CHANGES = 3;
const SURE = 0.8;
const MIN_PROBABILITY = 0.01;
const list = byId("alternatives");
const note = byId("alternatives-note");
const besideTheText = matchMedia("(min-width: 64rem)");

const isPresent = (state, area) => state.links.some((link) => sameArea(link.area, area));

const changesIn = (state, alternative) => alternative.links.filter((area) => !isPresent(state, area));

// The first and last words of one side of a link.
function quote(state, area, side) {
  const characters = [...sentencesIn(state, area, side).map((each) => each.text).join(" ")];
  if (!characters.length) return null;
  const [head, tail] = [characters.slice(0, QUOTED).join(""), characters.slice(-QUOTED).join("")];
  const words = characters.length > 2 * QUOTED ? `${head.replace(/ \S*$/, "")} … ${tail.replace(/^\S* /, "")}` : characters.join("");
  return element("bdi", { lang: state[side].language }, words);
}

function summary(state, alternative) {
  const changes = changesIn(state, alternative);
  const lines = changes.slice(0, MAX_CHANGES).map((area) => {
    const [source, target] = SIDES.map((side) => quote(state, area, side));
    return element("span", {}, ...(source && target ? [source, ` ${gettext("goes with")} `, target] : [source ?? target ?? "", ` ${gettext("has no counterpart")}`]));
  });
  return changes.length > MAX_CHANGES ? [...lines, element("span", {}, interpolate(gettext("and %(count)s more"), { count: changes.length - MAX_CHANGES }, true))] : lines;
}

// The study sees only this passage, and wants to pair even a preface that the whole book shows to have no counterpart.
function plausible(state, alternatives, present) {
  const links = state.links.filter((link) => meets(link.area, state.focus));
  if (!(present >= MIN_PROBABILITY) && links.every((link) => link.status === "automatic" && link.confidence >= SURE)) return [];
  return alternatives.filter((each) => each.probability >= MIN_PROBABILITY || changesIn(state, each).length <= MAX_CHANGES);
}

// The passage's links as they would be if the alternative were chosen.
export function withAlternative(state, alternative) {
  const replaced = (link) => alternative.links.some((area) => meets(area, link.area));
  const proposed = alternative.links.map((area) => (
    state.links.find((link) => sameArea(link.area, area)) ?? { area, status: "proposed", flags: [] }
  ));
  return [
    ...state.links.slice(0, state.links.findIndex(replaced)),
    ...proposed,
    ...state.links.slice(state.links.findLastIndex(replaced) + 1),
  ];
}

export class Alternatives {
  #state;
  #alternatives = [];
  #onView;
  study;

  // `onView` is called with an alternative to preview, or with nothing to end the preview.
  constructor(onView) {
    this.#onView = onView;
  }

  load(state) {
    this.#state = state;
    this.#alternatives = [];
    list.replaceChildren();
    note.textContent = gettext("Working them out…");
    const tooLong = { message: gettext("This passage is too long. Select a sentence and press F to study its link.") };
    this.study = state.folded ? Promise.resolve(tooLong) : get(state.urls.study);
    this.study.then((study) => state === this.#state && this.#draw(state, study));
  }

  // Only an alternative that is already on the screen can be chosen.
  at(index) {
    return this.#alternatives[index];
  }

  // Moves the focus to the next alternative. Returns false after the last.
  focusNext() {
    const buttons = [...list.querySelectorAll(".alternative")];
    const next = buttons[buttons.indexOf(document.activeElement) + 1];
    next?.focus({ preventScroll: true });
    return Boolean(next);
  }

  #draw(state, { alternatives: all = [], present_probability: present, message }) {
    const alternatives = plausible(state, all, present);
    const standing = present ? interpolate(gettext("As it stands: %(percent)s likely."), { percent: percent(present) }, true) : gettext("By this passage alone, these are likelier.");
    note.textContent = message ?? (alternatives.length ? standing : gettext("No other way to align this is plausible."));
    this.#alternatives = alternatives;
    list.replaceChildren(...alternatives.map((alternative, index) => this.#alternativeElement(state, alternative, index)));
  }

  #alternativeElement(state, alternative, index) {
    const take = element(
      "button",
      { class: "alternative", "data-command": "choose", "data-index": index },
      element("kbd", {}, String(index + 1)),
      element("span", { class: "changes" }, ...summary(state, alternative)),
      element("span", { class: "probability" }, percent(alternative.probability)),
    );
    // No hover preview when the list is below the text: it would move the list away from the pointer.
    take.addEventListener("pointerenter", ({ pointerType }) => pointerType === "mouse" && besideTheText.matches && this.#onView(alternative));
    take.addEventListener("focus", () => take.matches(":focus-visible") && this.#onView(alternative));
    for (const type of ["pointerleave", "blur"]) take.addEventListener(type, () => this.#onView());
    const view = element("button", { class: "button quiet small view", "aria-label": interpolate(gettext("View alignment %(number)s"), { number: index + 1 }, true) }, gettext("View"));
    view.addEventListener("click", () => {
      this.#onView(alternative);
      document.querySelector(".link.proposed").scrollIntoView({ block: "center" });
    });
    return element("li", {}, take, view);
  }
}
