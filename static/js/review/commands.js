// What each key and button does.

import { linkHolding, otherSide, sentenceAt } from "./areas.js";
import { askForCut } from "./cuts.js";
import { ask, byId } from "./dom.js";
import { showHeatMap } from "./heatmap.js";
import { askForPartner } from "./partners.js";

const MORE_CONTEXT = 5;
const MOST_CONTEXT = 200;
const MOST_SHOWN = 20_000;

export function commandsFor(workbench) {
  const { selection, offers } = workbench;
  const edit = (action, fields) => workbench.act(action, { ...selection.current, ...fields });
  const selectedArea = () => linkHolding(workbench.state, selection.current).area;
  const widen = () => workbench.look({ context: Math.min(workbench.state.context + MORE_CONTEXT, MOST_CONTEXT) });

  function select(change) {
    workbench.preview();
    change();
    selection.show({ takeFocus: true });
  }

  async function step(by) {
    let stepped;
    select(() => { stepped = selection.step(workbench.state, by); });
    const { links, source, target } = workbench.state;
    const [first, last] = [links[0].area, links.at(-1).area];
    const hasMore = by < 0 ? first[0] > 0 || first[2] > 0 : last[1] < source.length || last[3] < target.length;
    if (stepped || !hasMore) return;
    await widen();
    select(() => selection.step(workbench.state, by));
  }

  return {
    up: () => step(-1),
    down: () => step(1),
    left: () => select(() => selection.cross(workbench.state, "source")),
    right: () => select(() => selection.cross(workbench.state, "target")),
    select: (place) => select(() => { selection.current = place; }),
    pick: (place) => select(() => selection.togglePick(place?.side ? place : undefined)),
    clear: () => select(() => { selection.picked = null; workbench.tell(); }),
    context: widen,
    unfold: () => workbench.look({ shown: Math.min(4 * workbench.state.shown, MOST_SHOWN) }),
    focus: () => workbench.look({ area: selectedArea(), passage: null, queued: workbench.state.isQueued }),
    view: () => offers.focusNext() || select(() => {}),
    toOffers: () => byId("offers-title").scrollIntoView(),
    heatMap: async () => showHeatMap(workbench.state, await offers.findings),
    help: () => ask(byId("help-dialog")),

    accept: () => workbench.act("accept"),
    skip: () => workbench.act("skip"),
    choose: (index) => offers.at(index) && workbench.act("choose", { links: offers.at(index).links.join(" ") }),
    undo: () => workbench.act("undo"),
    redo: () => workbench.act("redo"),
    insist: () => workbench.insist?.(),

    moveUp: () => edit("move", { towards: "previous" }),
    moveDown: () => edit("move", { towards: "next" }),
    mergeUp: () => edit("merge", { towards: "previous" }),
    mergeDown: () => edit("merge", { towards: "next" }),
    splitLink: () => edit("split_link", { other: selection.pickedOn(otherSide(selection.current.side)) }),
    unmatch: () => edit("unmatch", { last: selection.pickedOn(selection.current.side) }),
    join: () => edit("join_sentences"),
    confirm: () => workbench.act("confirm", { area: selectedArea() }),
    realign: () => workbench.act("realign", { area: workbench.state.focus }),

    async splitSentence() {
      const offset = await askForCut(workbench.state[selection.current.side], sentenceAt(workbench.state, selection.current).text);
      if (offset) await edit("split_sentence", { offset });
    },

    async pair() {
      const { side, position } = selection.current;
      const partner = selection.pickedOn(otherSide(side)) ?? await askForPartner(workbench.state, selection.current);
      if (partner !== undefined) await workbench.act("pair", { [side]: position, [otherSide(side)]: partner });
    },
  };
}
