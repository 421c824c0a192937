// A short message that goes away by itself.

const SHOWN_MS = 4000;
const SHOWN_WITH_LINK_MS = 15000;
const toast = document.getElementById("toast");
let timer;

export function say(message, link) {
  toast.replaceChildren(message);
  if (link) toast.append(Object.assign(document.createElement("a"), link));
  clearTimeout(timer);
  timer = setTimeout(() => toast.replaceChildren(), link ? SHOWN_WITH_LINK_MS : SHOWN_MS);
}
