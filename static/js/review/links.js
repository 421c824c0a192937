// Draws the passage with one link in each row, and connector lines between the sentences of each link.

import { SIDES, meets, sentencesIn } from "./areas.js";
import { byId, element, formatted, inLanguageOf, percent } from "./dom.js";
import { withPhrases } from "./phrases.js";

const NO_COUNTERPART = { source: gettext("Added by the translator"), target: gettext("Not in the translation") };
const STATUS_WORDS = { confirmed: `✓ ${gettext("Confirmed")}`, corrected: `✓ ${gettext("Corrected")}`, proposed: gettext("Proposed") };
const container = byId("links");

function sentenceElement(state, link, side, sentence) {
  const text = link.status === "proposed" ? [sentence.text] : withPhrases(state, side, sentence);
  return element(
    "p",
    { class: `sentence${sentence.opensParagraph ? " opens" : ""}`, tabindex: -1, "data-side": side, "data-position": sentence.position },
    element("span", { class: "label" }, sentence.label),
    element("span", inLanguageOf(state[side]), ...text),
  );
}

function sideElement(state, link, side) {
  const sentences = sentencesIn(state, link.area, side).map((sentence) => sentenceElement(state, link, side, sentence));
  const absent = element("p", { class: "absent" }, NO_COUNTERPART[side]);
  return element("div", { class: `side ${side}` }, ...(sentences.length ? sentences : [absent]));
}

function linkElement(state, link) {
  const verdict = STATUS_WORDS[link.status] ?? (link.confidence ? percent(link.confidence) : gettext("Unsure"));
  const isDoubtful = link.flags.some((flag) => flag === "doubtful" || flag === "undecided");
  const kinds = ["link", link.status, isDoubtful && "doubtful", meets(link.area, state.focus) ? "focus" : "context"];
  const [source, target] = SIDES.map((side) => sideElement(state, link, side));
  const knot = element("div", { class: "knot" }, element("svg", { "aria-hidden": true }), element("span", {}, verdict));
  return element("div", { class: kinds.filter(Boolean).join(" "), role: "group", "aria-label": interpolate(gettext("Link, %(verdict)s"), { verdict }, true) }, source, knot, target);
}

function foldElement(state) {
  const message = ngettext("%(count)s more link of this passage is folded away. Show more", "%(count)s more links of this passage are folded away. Show more", state.folded);
  const words = interpolate(message, { count: formatted(state.folded) }, true);
  return element("p", { class: "fold" }, element("button", { class: "button quiet small", "data-command": "unfold" }, words));
}

function drawConnectors() {
  // Measure everything before changing anything, or each row would lay the page out again.
  const drawings = [...container.querySelectorAll(".link")].map((row) => {
    const frame = row.querySelector(".knot").getBoundingClientRect();
    const middleOf = (node) => {
      const box = node.getBoundingClientRect();
      return box.top + box.height / 2 - frame.top;
    };
    const [x, y] = [frame.width / 2, middleOf(row.querySelector(".knot span"))];
    const threads = [...row.querySelectorAll(".sentence")].map((sentence) => {
      const [edge, height] = [sentence.dataset.side === "source" ? 0 : frame.width, middleOf(sentence.firstChild)];
      const bend = (3 * edge + x) / 4;
      return `M${edge} ${height}C${bend} ${height} ${x} ${height} ${x} ${y}`;
    });
    return [row.querySelector("svg"), threads.join("")];
  });
  for (const [svg, d] of drawings) svg.replaceChildren(element("path", { d }));
}

export function drawLinks(state, links = state.links) {
  const rows = links.flatMap((link, index) => {
    const previous = links[index - 1]?.area;
    const follows = !previous || (previous[1] === link.area[0] && previous[3] === link.area[2]);
    return follows ? [linkElement(state, link)] : [foldElement(state), linkElement(state, link)];
  });
  container.replaceChildren(...rows);
  drawConnectors();
}

new ResizeObserver(drawConnectors).observe(container);
