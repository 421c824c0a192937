// The word card, and saving its word.

import { closeOnClickOutside } from "../reading/dialogs.js";
import { getHtml, post } from "../reading/server.js";

const card = document.getElementById("word-card");
const content = card.lastElementChild;
let address;

const paragraph = (className, textContent) => Object.assign(document.createElement("p"), { className, textContent, role: "status" });

export async function openCard({ side, span }) {
  const asked = (address = `${card.dataset.cardUrl}?side=${side}&position=${span[0]}`);
  content.replaceChildren(paragraph("muted", "Looking it up…"));
  card.showModal();
  const answer = await getHtml(asked).catch((error) => paragraph("notice error", error.message));
  if (asked !== address) return;
  content.replaceChildren(answer);
  content.querySelector("[data-save]")?.focus();
}

async function toggleSaved(button) {
  const [wasSaved, failure] = [button.ariaPressed === "true", content.querySelector("[role=alert]")];
  try {
    await post(address, wasSaved ? { remove: "" } : {});
    button.ariaPressed = !wasSaved;
    failure.hidden = true;
  } catch (error) {
    Object.assign(failure, { hidden: false, textContent: error.message });
  }
}

card.addEventListener("click", ({ target }) => target.matches("[data-save]") && toggleSaved(target));
closeOnClickOutside(card);
