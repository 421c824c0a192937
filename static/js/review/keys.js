// Maps keys to commands.

const PLAIN = {
  a: "accept", s: "skip", z: "undo", y: "redo", v: "view", h: "heatMap", "+": "context", "?": "help",
  "[": "moveUp", "]": "moveDown", m: "mergeDown", x: "splitLink", n: "unmatch", t: "pair", " ": "pick",
  "/": "splitSentence", j: "join", b: "mendStray", c: "confirm", f: "focus", r: "realign", escape: "clear",
  arrowup: "up", arrowdown: "down", arrowleft: "left", arrowright: "right",
};
const SHIFTED = { m: "mergeUp", z: "redo", arrowup: "moveUp", arrowdown: "moveDown" };
const REPEATABLE = new Set(["up", "down"]);

function commandOf(event) {
  // On a Cyrillic, Greek or Hebrew layout, use the physical key.
  const key = (/^[^\P{L}\p{sc=Latin}]$/u.test(event.key) ? event.code.replace("Key", "") : event.key).toLowerCase();
  const command = (event.shiftKey && SHIFTED[key]) || PLAIN[key];
  // Many layouts type brackets with AltGr or Option, which report Ctrl or Alt.
  if (key === "[" || key === "]") return event.metaKey || (event.ctrlKey && !event.altKey) ? undefined : command;
  if (event.altKey) return undefined;
  if (event.ctrlKey || event.metaKey) return key === "z" || key === "y" ? command : undefined;
  if (key === " " && event.target.closest("button, summary")) return undefined;
  return /^[1-5]$/.test(key) ? "choose" : command;
}

export function listenForKeys(run) {
  document.addEventListener("keydown", (event) => {
    if (event.target.closest("dialog[open], input, .menu[open]")) return;
    const command = commandOf(event);
    if (!command) return;
    event.preventDefault();
    // A key held down must not accept passages that nobody has read.
    if (!event.repeat || REPEATABLE.has(command)) run(command, Number(event.key) - 1);
  });
}
