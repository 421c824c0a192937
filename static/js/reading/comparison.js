// Lights a sentence, phrase and word in every translation. Each names the positions of the original that it renders.

const page = document.getElementById("comparison");
const rangeOf = ({ dataset }) => [Number(dataset.start), Number(dataset.stop)];
const overlap = (one, other) => Math.max(one[0], other[0]) < Math.min(one[1], other[1]);

// The original is cut more finely than a translation, so all of it that the found parts render is lit too.
function counterparts(pointed, selector) {
  if (!pointed) return [];
  const all = [...page.querySelectorAll(selector)];
  const found = all.filter((each) => overlap(rangeOf(each), rangeOf(pointed)));
  const originals = all.filter((each) => each.closest(".comparison-row > :first-child"));
  return [pointed, ...found, ...originals.filter((each) => found.some((part) => overlap(rangeOf(each), rangeOf(part))))];
}

function light({ target }) {
  const words = target.dataset.words?.split(" ") ?? [];
  const lit = [
    ...[".sentence", ".phrase"].flatMap((selector) => counterparts(target.closest(selector), selector)),
    ...words.flatMap((position) => [...page.querySelectorAll(`[data-words~="${position}"]`)]),
  ];
  for (const each of page.querySelectorAll(".lit")) each.classList.remove("lit");
  for (const each of lit) each.classList.add("lit");
}

page.addEventListener("pointerover", light);
