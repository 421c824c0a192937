// Cuts one side of the server's HTML into pieces that a layout can rearrange: a sentence, or one phrase of it.

function lengthOf(node) {
  if (node.nodeType === Node.TEXT_NODE) return [...node.data].length;
  return "extra" in node.dataset ? 0 : [...node.childNodes].reduce((sum, child) => sum + lengthOf(child), 0);
}

// A copy of the sentence for each of its phrases. Each has its own position, by which its words are found.
function splitSentence(sentence) {
  const copies = [sentence.cloneNode()];
  let position = Number(sentence.dataset.position);
  for (const node of sentence.childNodes) {
    if (node.dataset?.phrase && copies.at(-1).querySelector(".phrase")) {
      copies.push(sentence.cloneNode());
      Object.assign(copies.at(-1).dataset, { position, resumed: "" });
    }
    copies.at(-1).append(node.cloneNode(true));
    position += lengthOf(node);
  }
  return copies;
}

// Each is { at, phrase, length, side, paragraph, opens, nodes }. The nodes are copies: the piece, then its space and notes.
export function piecesOf(side) {
  const pieces = [];
  for (const paragraph of side.children) {
    let opens = !paragraph.matches(".continued, .absent");
    for (const node of paragraph.childNodes) {
      if (!node.dataset?.at) {
        // A note goes with the phrase that has its mark.
        const owner = node.matches?.(".note") && pieces.findLast(({ nodes }) => nodes[0].querySelector(`[href="#${node.id}"]`));
        (owner || pieces.at(-1)).nodes.push(node.cloneNode(true));
        continue;
      }
      for (const copy of splitSentence(node)) {
        const phrase = copy.querySelector(".phrase")?.dataset.phrase;
        pieces.push({ at: Number(node.dataset.at), phrase, length: lengthOf(copy), side, paragraph, opens, nodes: [copy] });
        opens = false;
      }
    }
  }
  return pieces;
}
