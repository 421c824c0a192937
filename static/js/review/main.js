// Starts the workbench, and runs its commands one at a time.

import { commandsFor } from "./commands.js";
import { byId } from "./dom.js";
import { listenForKeys } from "./keys.js";
import { placeOf } from "./selection.js";
import { Workbench } from "./workbench.js";

const LEAVE_THE_PASSAGE = new Set(["accept", "skip", "choose"]);
const workbench = new Workbench();
const commands = commandsFor(workbench);
let waiting = [];
let turn = Promise.resolve();

// Edits can be typed ahead. A key that would fall on a passage that is not on the screen yet is dropped.
function run(command, argument) {
  if (waiting.some((each) => LEAVE_THE_PASSAGE.has(each))) return;
  if (command === "choose" && waiting.length) return;
  waiting.push(command);
  byId("links").ariaBusy = true;
  turn = turn.then(async () => {
    if (!waiting.length) return;
    try {
      await commands[command](argument);
    } catch (error) {
      reportError(error);
    }
    // What was typed ahead must not sweep away a warning before it is read.
    waiting = workbench.insist ? [] : waiting.slice(1);
    byId("links").ariaBusy = waiting.length > 0;
  });
}

document.addEventListener("click", ({ target, shiftKey }) => {
  const [button, sentence] = [target.closest("[data-command]"), target.closest(".sentence")];
  if (button) run(button.dataset.command, Number(button.dataset.index));
  if (sentence) run(shiftKey ? "pick" : "select", placeOf(sentence));
});
// Shift-click would also stretch the browser's own selection over the text.
byId("links").addEventListener("mousedown", (event) => event.shiftKey && event.preventDefault());
// A link within the page fires this too.
addEventListener("popstate", () => location.pathname + location.search === workbench.state.urls.workbench || location.reload());
listenForKeys(run);
workbench.show(JSON.parse(byId("workbench-state").textContent));
