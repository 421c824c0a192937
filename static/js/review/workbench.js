// The workbench's state, and how an answer from the server changes it.

import { labelSentences, meets } from "./areas.js";
import { byId } from "./dom.js";
import { drawHeading } from "./heading.js";
import { drawLinks } from "./links.js";
import { Alternatives, withAlternative } from "./alternatives.js";
import { labelPhrases } from "./phrases.js";
import { get, post } from "./requests.js";
import { Selection } from "./selection.js";
import { leadWithFittingTools } from "./tools.js";

const FIRST_WAIT_MS = 1500;
const LONGEST_WAIT_MS = 60_000;
const pathOf = (state) => state.urls.workbench.split("?")[0];

export class Workbench {
  state;
  selection = new Selection();
  alternatives = new Alternatives((alternative) => this.preview(alternative));
  retry = null; // repeats a refused action if the reviewer confirms it
  #previewed;
  #phraseTimer;

  show(state, { isNewPassage = false } = {}) {
    const old = this.state;
    const hasMoved = isNewPassage || !old || pathOf(old) !== pathOf(state) || !meets(old.focus, state.focus);
    const takeFocus = hasMoved || !document.activeElement.matches("[data-command]:not(.alternative, #retry)");
    this.state = state;
    this.#previewed = undefined;
    labelSentences(state);
    labelPhrases(state);
    drawHeading(state);
    drawLinks(state);
    this.alternatives.load(state);
    this.selection.settle(state, hasMoved);
    if (hasMoved) {
      leadWithFittingTools(state);
      scrollTo(0, 0);
      [...document.querySelectorAll(".link.focus")].at(-1).scrollIntoView({ block: "nearest" });
    }
    this.selection.show({ takeFocus, reveal: takeFocus || state.revision !== old.revision });
    history[old && hasMoved ? "pushState" : "replaceState"](null, "", state.urls.workbench);
    this.#awaitPhrases(state);
  }

  // After an edit, a job finds the new links' phrases. They are drawn when they come, and nothing else changes.
  #awaitPhrases(state, wait = FIRST_WAIT_MS) {
    clearTimeout(this.#phraseTimer);
    if (!state.isFindingPhrases || wait > LONGEST_WAIT_MS) return;
    this.#phraseTimer = setTimeout(async () => {
      const { state: fresh } = await get(state.urls.state, { context: state.context, shown: state.shown });
      if (this.state !== state || fresh?.revision !== state.revision) return;
      if (fresh.isFindingPhrases) return this.#awaitPhrases(state, 1.5 * wait);
      const takeFocus = document.activeElement.matches(".sentence");
      state.links = fresh.links;
      labelPhrases(state);
      if (this.#previewed) return;
      drawLinks(state);
      this.selection.show({ takeFocus, reveal: false });
    }, wait);
  }

  preview(alternative) {
    if (alternative === this.#previewed) return;
    this.#previewed = alternative;
    drawLinks(this.state, alternative ? withAlternative(this.state, alternative) : this.state.links);
    this.selection.show();
  }

  showMessage(message = "") {
    this.retry = null;
    byId("message").textContent = message;
    byId("refusal").hidden = true;
  }

  async load(parameters) {
    const { context, shown, urls } = this.state;
    const answer = await get(urls.state, { context, shown, ...parameters });
    if (answer.state) this.show(answer.state);
    else this.#showRefusal(answer);
  }

  async act(action, fields = {}) {
    const { context, shown, urls, revision } = this.state;
    const given = Object.entries(fields).filter(([, value]) => value !== undefined);
    const answer = await post(`${urls.act}&context=${context}&shown=${shown}`, [["action", action], ["revision", revision], ...given]);
    if (answer.redirect) return location.assign(answer.redirect);
    if (!answer.code) this.selection.picked = null;
    if (answer.state) this.show(answer.state, { isNewPassage: !answer.code && ["skip", "pair"].includes(action) });
    if (answer.code === "conflict") {
      this.#showRefusal({ message: `${answer.message} ${gettext("This is how it stands now.")}` }, gettext("Make my change anyway"), () => this.act(action, fields));
    } else if (answer.code === "crosses_reviewed" && action === "pair") {
      this.#showRefusal(answer, gettext("Give up those and pair these"), () => this.act(action, { ...fields, release: true }));
    } else if (answer.code) {
      this.#showRefusal(answer);
    } else {
      this.showMessage(answer.message);
    }
  }

  #showRefusal({ message }, label, retry = null) {
    this.showMessage();
    this.retry = retry;
    byId("refusal").hidden = false;
    byId("refusal-words").textContent = message;
    Object.assign(byId("retry"), { hidden: !retry, textContent: label ?? "" });
    if (retry) byId("retry").focus({ preventScroll: true });
  }
}
