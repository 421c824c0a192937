// Reads aloud with local voices only, because online voices would send the text to a third party.

const localVoices = () => (globalThis.speechSynthesis?.getVoices() ?? []).filter((voice) => voice.localService);

export function voiceFor(language) {
  const voices = localVoices().filter((voice) => voice.lang.toLowerCase().split(/[-_]/)[0] === language);
  return voices.find((voice) => voice.default) ?? voices[0];
}

export function speak(side) {
  const words = [...side.querySelectorAll(".sentence")].map((sentence) => {
    const copy = sentence.cloneNode(true);
    for (const extra of copy.querySelectorAll("[data-extra]")) extra.remove();
    return copy.textContent;
  });
  const voice = voiceFor(side.lang);
  speechSynthesis.cancel();
  speechSynthesis.speak(Object.assign(new SpeechSynthesisUtterance(words.join(" ")), { voice, lang: voice.lang }));
}

export function watchVoices(listener) {
  // Some browsers only begin to load their voices when first asked.
  localVoices();
  globalThis.speechSynthesis?.addEventListener("voiceschanged", listener);
}

export const hush = () => globalThis.speechSynthesis?.cancel();
