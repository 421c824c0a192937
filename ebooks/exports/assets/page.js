const STEPS = { j: 1, k: -1 };
let lit = [];

function light(number, within = document) {
  for (const sentence of lit) sentence.classList.remove("lit");
  lit = [...within.querySelectorAll(`[data-link="${number}"]`)];
  for (const sentence of lit) sentence.classList.add("lit");
}

document.addEventListener("pointerover", ({ target }) => {
  const sentence = target.closest("[data-link]");
  if (sentence) light(sentence.dataset.link, sentence.closest(".row"));
});

document.addEventListener("keydown", ({ key, ctrlKey, metaKey, altKey }) => {
  if (!(key in STEPS) || ctrlKey || metaKey || altKey) return;
  light(lit.length ? Math.max(0, Number(lit[0].dataset.link) + STEPS[key]) : 0);
  lit[0]?.scrollIntoView({ block: "nearest" });
});
