// The model's next-best alignments of the passage.

import { SIDES, meets, sameArea, sentencesIn } from "./areas.js";
import { byId, element, percent } from "./dom.js";
import { get } from "./requests.js";

const list = byId("offers");
const note = byId("offers-note");
const besideTheText = matchMedia("(min-width: 64rem)");

const isPresent = (state, area) => state.links.some((link) => sameArea(link.area, area));

function summary(state, offer) {
  return offer.links.filter((area) => !isPresent(state, area)).map((area) => {
    const [source, target] = SIDES.map((side) => sentencesIn(state, area, side).map((each) => each.label).join("+"));
    return element("span", { class: "chip" }, source && target ? `${source} = ${target}` : `${source || target} alone`);
  });
}

// The passage's links as they would be with an offer taken.
export function withOffer(state, offer) {
  const replaced = (link) => offer.links.some((area) => meets(area, link.area));
  const offered = offer.links.map((area) => (
    state.links.find((link) => sameArea(link.area, area)) ?? { area, status: "proposed", flags: [] }
  ));
  return [
    ...state.links.slice(0, state.links.findIndex(replaced)),
    ...offered,
    ...state.links.slice(state.links.findLastIndex(replaced) + 1),
  ];
}

export class Offers {
  #state;
  #offers = [];
  #onView;
  findings;

  // `onView` is called with an offer to preview, or with nothing to end the preview.
  constructor(onView) {
    this.#onView = onView;
  }

  load(state) {
    this.#state = state;
    this.#offers = [];
    list.replaceChildren();
    note.textContent = "Working them out…";
    const tooLong = { message: "This passage is too long. Select a sentence and press F to study its link." };
    this.findings = state.folded ? Promise.resolve(tooLong) : get(state.urls.study);
    this.findings.then((findings) => state === this.#state && this.#draw(state, findings));
  }

  // Only what is on the screen can be taken.
  at(index) {
    return this.#offers[index];
  }

  // False after the last.
  focusNext() {
    const buttons = [...list.querySelectorAll(".offer")];
    const next = buttons[buttons.indexOf(document.activeElement) + 1];
    next?.focus({ preventScroll: true });
    return Boolean(next);
  }

  #draw(state, { offers = [], present_probability: present, message }) {
    const standing = present ? `As it stands: ${percent(present)} likely.` : "The model would not align it as it stands.";
    note.textContent = message ?? (offers.length ? standing : "There is no other way to align this.");
    this.#offers = offers;
    list.replaceChildren(...offers.map((offer, index) => this.#offerElement(state, offer, index)));
  }

  #offerElement(state, offer, index) {
    const take = element(
      "button",
      { class: "offer", "data-command": "choose", "data-index": index },
      element("kbd", {}, String(index + 1)),
      element("span", { class: "chips" }, ...summary(state, offer)),
      element("span", { class: "probability" }, percent(offer.probability)),
    );
    // Where the list stands under the text, a preview would move it from under the pointer.
    take.addEventListener("pointerenter", ({ pointerType }) => pointerType === "mouse" && besideTheText.matches && this.#onView(offer));
    take.addEventListener("focus", () => take.matches(":focus-visible") && this.#onView(offer));
    for (const type of ["pointerleave", "blur"]) take.addEventListener(type, () => this.#onView());
    const view = element("button", { class: "button quiet small view", "aria-label": `View alignment ${index + 1}` }, "View");
    view.addEventListener("click", () => {
      this.#onView(offer);
      document.querySelector(".link.proposed").scrollIntoView({ block: "center" });
    });
    return element("li", {}, take, view);
  }
}
