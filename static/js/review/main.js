// Starts the workbench, and runs its commands one at a time.

import { commandsFor } from "./commands.js";
import { byId } from "./dom.js";
import { listenForKeys } from "./keys.js";
import { placeOf } from "./selection.js";
import { Workbench } from "./workbench.js";

const COMMANDS_THAT_LEAVE_PASSAGE = new Set(["accept", "skip", "choose"]);
const workbench = new Workbench();
const commands = commandsFor(workbench);
let waiting = [];
let turn = Promise.resolve();

// Edits can be typed ahead. A command is dropped if it would apply to a passage that is not on the screen yet.
function run(command, argument) {
  if (waiting.some((each) => COMMANDS_THAT_LEAVE_PASSAGE.has(each))) return;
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
    // Drop the commands typed ahead, or they would clear the warning before it is read.
    waiting = workbench.retry ? [] : waiting.slice(1);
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
// Reloads on back and forward. Links within the page also fire popstate, and need no reload.
addEventListener("popstate", () => location.pathname + location.search === workbench.state.urls.workbench || location.reload());
listenForKeys(run);
workbench.show(JSON.parse(byId("workbench-state").textContent));
