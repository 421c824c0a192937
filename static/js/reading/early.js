// Runs before the first paint, so that the page never flashes in a layout or size that the reader did not choose.

{
  const root = document.documentElement;
  const isNarrow = matchMedia("(max-width: 44rem)").matches;
  const defaults = { layout: isNarrow ? "interleaved" : "facing", unit: "phrases", size: isNarrow ? 17 : 18, spacing: 1.6, width: 31.5, typeface: "serif", marks: true, unfold: false, first: "source" };
  root.dataset.book = document.currentScript.dataset.book;

  for (const [name, fallback] of Object.entries(defaults)) {
    root.dataset[name] = fallback;
    try {
      // The first language is stored for each book, and the other settings for the device.
      root.dataset[name] = localStorage.getItem(`enface.${name}.${root.dataset.book}`) ?? localStorage.getItem(`enface.${name}`) ?? fallback;
    } catch {
      // Storage is disabled: use the defaults.
    }
  }
}
