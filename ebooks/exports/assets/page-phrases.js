const STEPS = { j: 1, k: -1 };
const named = (kind, number, within) => [...within.querySelectorAll(`[data-${kind}="${number}"]`)];
let lit = [];
let current = -1;

function light(phrases, word) {
  for (const node of lit) node.classList.remove("lit");
  // A stray clause has its two texts in different links.
  const links = phrases.map((phrase) => phrase.closest("[data-link]"));
  const sentences = links.flatMap((link) => named("link", link.dataset.link, link.closest(".row")));
  const ownLink = word?.closest("[data-link]").dataset.link;
  const words = sentences.filter((each) => each.dataset.link === ownLink).flatMap((each) => named("word", word.dataset.word, each));
  lit = [...sentences, ...phrases, ...words];
  for (const node of lit) node.classList.add("lit");
  current = Number(phrases[0].dataset.phrase);
}

document.addEventListener("pointerover", ({ target }) => {
  const phrase = target.closest("[data-phrase]");
  if (!phrase) return;
  const row = phrase.closest(".row");
  const rows = [row.previousElementSibling, row, row.nextElementSibling].filter(Boolean);
  light(rows.flatMap((each) => named("phrase", phrase.dataset.phrase, each)), target.closest("[data-word]"));
});

document.addEventListener("keydown", ({ key, ctrlKey, metaKey, altKey }) => {
  if (!(key in STEPS) || ctrlKey || metaKey || altKey) return;
  const phrases = named("phrase", Math.max(0, current + STEPS[key]), document);
  if (!phrases.length) return;
  light(phrases);
  phrases[0].scrollIntoView({ block: "nearest" });
});
