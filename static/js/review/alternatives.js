// The model's next-best alignments of the passage.

import { SIDES, meets, sameArea, sentencesIn } from "./areas.js";
import { byId, element, percent } from "./dom.js";
import { get } from "./requests.js";

const list = byId("alternatives");
const note = byId("alternatives-note");
const besideTheText = matchMedia("(min-width: 64rem)");

const isPresent = (state, area) => state.links.some((link) => sameArea(link.area, area));

function summary(state, alternative) {
  return alternative.links.filter((area) => !isPresent(state, area)).map((area) => {
    const [source, target] = SIDES.map((side) => sentencesIn(state, area, side).map((each) => each.label).join("+"));
    return element("span", { class: "chip" }, source && target ? `${source} = ${target}` : `${source || target} alone`);
  });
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
    note.textContent = "Working them out…";
    const tooLong = { message: "This passage is too long. Select a sentence and press F to study its link." };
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

  #draw(state, { alternatives = [], present_probability: present, message }) {
    const standing = present ? `As it stands: ${percent(present)} likely.` : "The model would not align it as it stands.";
    note.textContent = message ?? (alternatives.length ? standing : "There is no other way to align this.");
    this.#alternatives = alternatives;
    list.replaceChildren(...alternatives.map((alternative, index) => this.#alternativeElement(state, alternative, index)));
  }

  #alternativeElement(state, alternative, index) {
    const take = element(
      "button",
      { class: "alternative", "data-command": "choose", "data-index": index },
      element("kbd", {}, String(index + 1)),
      element("span", { class: "chips" }, ...summary(state, alternative)),
      element("span", { class: "probability" }, percent(alternative.probability)),
    );
    // No hover preview when the list is below the text: it would move the list away from the pointer.
    take.addEventListener("pointerenter", ({ pointerType }) => pointerType === "mouse" && besideTheText.matches && this.#onView(alternative));
    take.addEventListener("focus", () => take.matches(":focus-visible") && this.#onView(alternative));
    for (const type of ["pointerleave", "blur"]) take.addEventListener(type, () => this.#onView());
    const view = element("button", { class: "button quiet small view", "aria-label": `View alignment ${index + 1}` }, "View");
    view.addEventListener("click", () => {
      this.#onView(alternative);
      document.querySelector(".link.proposed").scrollIntoView({ block: "center" });
    });
    return element("li", {}, take, view);
  }
}
