// The keyboard. The list that `?` opens is in the page's template.

import { speakChosen } from "./actions.js";
import { printChapter } from "./bar.js";
import { isKeyTaken } from "./dialogs.js";
import { toggleWhole } from "./gloss.js";
import { otherSide, preferences } from "./page.js";
import { choose, chosen, step, stepPair } from "./pairs.js";
import { set } from "./settings.js";

const click = (selector) => () => document.querySelector(selector)?.click();
const onPair = (action) => () => (chosen || step(1)) && action();
const forward = () => step(1) || scrollBy(0, innerHeight / 4);
const back = () => step(-1) || scrollBy(0, -innerHeight / 4);

const KEYS = new Map(
  Object.entries({
    j: forward,
    ArrowDown: forward,
    ArrowRight: forward,
    k: back,
    ArrowUp: back,
    ArrowLeft: back,
    J: () => stepPair(1),
    K: () => stepPair(-1),
    s: toggleWhole,
    Escape: () => choose(null),
    n: click("[rel=next]"),
    p: click("[rel=prev]"),
    c: click("#open-contents"),
    "/": click("#open-search"),
    "?": click("#open-keys"),
    1: () => set("layout", "facing"),
    2: () => set("layout", "interleaved"),
    3: () => set("layout", "single"),
    x: () => set("first", otherSide(preferences.first)),
    m: () => set("marks", preferences.marks === "false"),
    b: onPair(click("#bookmark")),
    l: onPair(click("#copy-link")),
    a: onPair(speakChosen),
    r: onPair(click("#open-report")),
  }),
);

function actionFor({ key, ctrlKey, metaKey, altKey, shiftKey }) {
  if (ctrlKey || metaKey) return key === "p" && !shiftKey && !altKey && printChapter;
  // Shift with an arrow selects text.
  return !altKey && !(shiftKey && key.startsWith("Arrow")) && KEYS.get(key);
}

export function startKeys() {
  document.addEventListener("keydown", (event) => {
    const action = !isKeyTaken(event) && !event.defaultPrevented && actionFor(event);
    if (!action) return;
    if (event.key !== "Escape") event.preventDefault();
    action();
  });
}
