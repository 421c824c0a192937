// What each key and button does.

import { linkHolding, otherSide, sentenceAt } from "./areas.js";
import { askForCut } from "./cuts.js";
import { ask, byId } from "./dom.js";
import { showHeatMap } from "./heatmap.js";
import { askForPartner } from "./partners.js";
import { placeToMend } from "./phrases.js";

const MORE_CONTEXT = 5;
const MAX_CONTEXT = 200;
const MAX_SHOWN = 20_000;

export function commandsFor(workbench) {
  const { selection, alternatives } = workbench;
  const edit = (action, fields) => workbench.act(action, { ...selection.current, ...fields });
  const selectedArea = () => linkHolding(workbench.state, selection.current).area;
  const widen = () => workbench.load({ context: Math.min(workbench.state.context + MORE_CONTEXT, MAX_CONTEXT) });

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
    clear: () => select(() => { selection.picked = null; workbench.showMessage(); }),
    context: widen,
    unfold: () => workbench.load({ shown: Math.min(4 * workbench.state.shown, MAX_SHOWN) }),
    focus: () => workbench.load({ area: selectedArea(), passage: null, queued: workbench.state.isQueued }),
    view: () => alternatives.focusNext() || select(() => {}),
    toAlternatives: () => byId("alternatives-title").scrollIntoView(),
    heatMap: async () => showHeatMap(workbench.state, await alternatives.study),
    help: () => ask(byId("help-dialog")),

    accept: () => workbench.act("accept"),
    skip: () => workbench.act("skip"),
    choose: (index) => alternatives.at(index) && workbench.act("choose", { links: alternatives.at(index).links.join(" ") }),
    undo: () => workbench.act("undo"),
    redo: () => workbench.act("redo"),
    retry: () => workbench.retry?.(),

    moveUp: () => edit("move", { towards: "previous" }),
    moveDown: () => edit("move", { towards: "next" }),
    mergeUp: () => edit("merge", { towards: "previous" }),
    mergeDown: () => edit("merge", { towards: "next" }),
    splitLink: () => edit("split_link", { other: selection.pickedOn(otherSide(selection.current.side)) }),
    unmatch: () => edit("unmatch", { last: selection.pickedOn(selection.current.side) }),
    mendStray: () => edit("mend_stray", placeToMend(workbench.state, selection.current, selectedArea())),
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
