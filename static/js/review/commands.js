// What each key and button does.

import { linkHolding, otherSide, sentenceAt } from "./areas.js";
import { askForCut } from "./cuts.js";
import { ask, byId } from "./dom.js";
import { showHeatMap } from "./heatmap.js";
import { askForPartner } from "./partners.js";

const MORE_CONTEXT = 5;
const MOST_CONTEXT = 200;
const MOST_SHOWN = 20_000;

export function commandsFor(bench) {
  const { selection, offers } = bench;
  const edit = (action, fields) => bench.act(action, { ...selection.current, ...fields });
  const selectedArea = () => linkHolding(bench.state, selection.current).area;
  const widen = () => bench.look({ context: Math.min(bench.state.context + MORE_CONTEXT, MOST_CONTEXT) });

  function select(change) {
    bench.preview();
    change();
    selection.show({ takeFocus: true });
  }

  async function step(by) {
    let stepped;
    select(() => { stepped = selection.step(bench.state, by); });
    const { links, source, target } = bench.state;
    const [first, last] = [links[0].area, links.at(-1).area];
    const hasMore = by < 0 ? first[0] > 0 || first[2] > 0 : last[1] < source.length || last[3] < target.length;
    if (stepped || !hasMore) return;
    await widen();
    select(() => selection.step(bench.state, by));
  }

  return {
    up: () => step(-1),
    down: () => step(1),
    left: () => select(() => selection.cross(bench.state, "source")),
    right: () => select(() => selection.cross(bench.state, "target")),
    select: (place) => select(() => { selection.current = place; }),
    pick: (place) => select(() => selection.togglePick(place?.side ? place : undefined)),
    clear: () => select(() => { selection.picked = null; bench.tell(); }),
    context: widen,
    unfold: () => bench.look({ shown: Math.min(4 * bench.state.shown, MOST_SHOWN) }),
    focus: () => bench.look({ area: selectedArea(), passage: null, queued: bench.state.isQueued }),
    view: () => offers.focusNext() || select(() => {}),
    toOffers: () => byId("offers-title").scrollIntoView(),
    heatMap: async () => showHeatMap(bench.state, await offers.findings),
    help: () => ask(byId("help-dialog")),

    accept: () => bench.act("accept"),
    skip: () => bench.act("skip"),
    choose: (index) => offers.at(index) && bench.act("choose", { links: offers.at(index).links.join(" ") }),
    undo: () => bench.act("undo"),
    redo: () => bench.act("redo"),
    insist: () => bench.insist?.(),

    moveUp: () => edit("move", { towards: "previous" }),
    moveDown: () => edit("move", { towards: "next" }),
    mergeUp: () => edit("merge", { towards: "previous" }),
    mergeDown: () => edit("merge", { towards: "next" }),
    splitLink: () => edit("split_link", { other: selection.pickedOn(otherSide(selection.current.side)) }),
    unmatch: () => edit("unmatch", { last: selection.pickedOn(selection.current.side) }),
    join: () => edit("join_sentences"),
    confirm: () => bench.act("confirm", { area: selectedArea() }),
    realign: () => bench.act("realign", { area: bench.state.focus }),

    async splitSentence() {
      const offset = await askForCut(bench.state[selection.current.side], sentenceAt(bench.state, selection.current).text);
      if (offset) await edit("split_sentence", { offset });
    },

    async pair() {
      const { side, position } = selection.current;
      const partner = selection.pickedOn(otherSide(side)) ?? await askForPartner(bench.state, selection.current);
      if (partner !== undefined) await bench.act("pair", { [side]: position, [otherSide(side)]: partner });
    },
  };
}
