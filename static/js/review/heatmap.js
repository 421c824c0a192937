// The CRF's matrix: for each sentence of the original and each of the translation, how likely they are to be linked.

import { SIDES, holds, linkHolding, sentenceAt } from "./areas.js";
import { ask, byId, element, inLanguageOf } from "./dom.js";

function headElement(state, side, position) {
  const { label, text } = sentenceAt(state, { side, position });
  const words = element("span", { class: "words", ...inLanguageOf(state[side]) }, text);
  const scope = side === "source" ? "row" : "col";
  return element("th", { scope, title: text }, element("div", {}, element("span", { class: "label" }, label), words));
}

function cellElement(probability, isLinked) {
  const kinds = [isLinked && "linked", probability > 0.5 && "likely"].filter(Boolean).join(" ");
  const figure = Math.round(100 * probability);
  const cell = element("td", { class: kinds }, figure > 0 && String(figure), isLinked && element("span", { class: "visually-hidden" }, ` ${gettext("linked")}`));
  cell.style.setProperty("--probability", probability);
  return cell;
}

function tableElement(state, { cells, source_positions: sources, target_positions: targets }) {
  const rows = sources.map((position, row) => {
    const { area } = linkHolding(state, { side: "source", position });
    const figures = targets.map((target, column) => cellElement(cells[row][column], holds(area, "target", target)));
    return element("tr", {}, headElement(state, "source", position), ...figures);
  });
  const head = element("tr", {}, element("td"), ...targets.map((position) => headElement(state, "target", position)));
  return element("table", {}, element("thead", {}, head), element("tbody", {}, ...rows));
}

function errorMessage(state, study) {
  if (!study.cells[0]?.length) return gettext("One side of this passage has no sentence.");
  const isShown = (side) => study[`${side}_positions`].every((position) => sentenceAt(state, { side, position }));
  return SIDES.every(isShown) ? "" : gettext("Someone has just changed this passage. Reload the page.");
}

export function showHeatMap(state, study) {
  const error = study.message ?? errorMessage(state, study);
  byId("heat-map").replaceChildren(error ? element("p", { class: "notice" }, error) : tableElement(state, study));
  return ask(byId("heat-dialog"));
}
