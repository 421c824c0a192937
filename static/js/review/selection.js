// The selected sentence, and the one that was picked before it. Each is { side, position }.

import { SIDES, linkHolding, rangeOf, sentenceAt, sentencesIn } from "./areas.js";
import { byId } from "./dom.js";

const container = byId("links");
const nodeOf = (place) => place && container.querySelector(`[data-side="${place.side}"][data-position="${place.position}"]`);
const same = (one, other) => one?.side === other?.side && one?.position === other?.position;

export const placeOf = (node) => ({ side: node.dataset.side, position: Number(node.dataset.position) });

export class Selection {
  current = null;
  picked = null;

  // Keeps the selection after an edit. In a new passage, starts at its first sentence.
  settle(state, isNewPassage) {
    if (isNewPassage || (this.picked && !sentenceAt(state, this.picked))) this.picked = null;
    if (!isNewPassage && linkHolding(state, this.current)) {
      const { side, position } = this.current;
      this.current = { side, position: state[side].sentences.findLast((each) => each.position <= position).position };
      return;
    }
    const side = SIDES.find((each) => sentencesIn(state, state.focus, each).length);
    this.current = { side, position: rangeOf(state.focus, side)[0] };
  }

  // Selects the next or previous sentence. Returns false if it is not loaded.
  step(state, by) {
    const { side, position } = this.current;
    const { sentences } = state[side];
    const next = sentences[sentences.findIndex((each) => each.position === position) + by];
    if (next) this.current = { side, position: next.position };
    return Boolean(next);
  }

  cross(state, side) {
    if (side === this.current.side) return;
    const [start] = rangeOf(linkHolding(state, this.current).area, side);
    const { sentences } = state[side];
    const facing = sentences.find((each) => each.position >= start) ?? sentences.at(-1);
    if (facing) this.current = { side, position: facing.position };
  }

  togglePick(place = this.current) {
    this.picked = same(this.picked, place) ? null : place;
  }

  // The picked sentence's position, if it is on that side.
  pickedOn(side) {
    return this.picked?.side === side ? this.picked.position : undefined;
  }

  show({ takeFocus = false, reveal = takeFocus } = {}) {
    for (const node of container.querySelectorAll("[aria-current], .picked")) {
      node.removeAttribute("aria-current");
      node.classList.remove("picked");
      node.tabIndex = -1;
    }
    nodeOf(this.picked)?.classList.add("picked");
    const node = nodeOf(this.current);
    node.setAttribute("aria-current", "true");
    node.tabIndex = 0;
    if (takeFocus) node.focus({ preventScroll: true });
    if (reveal) node.scrollIntoView({ block: "nearest" });
  }
}
