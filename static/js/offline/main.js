// On every page: keeps this device's books current and private, and runs the controls that show them.

import { recall, remember } from "../reading/storage.js";
import { keep, keptBooks, remove, removeAll } from "./books.js";
import { sendOutbox } from "./outbox.js";

const isSupported = Boolean(navigator.serviceWorker && navigator.locks && window.caches);
const { account } = document.body.dataset;
const megabytes = (size) => (size / 2 ** 20).toLocaleString(document.documentElement.lang, { style: "unit", unit: "megabyte", minimumFractionDigits: 1, maximumFractionDigits: 1 });

async function removeOthersBooks() {
  // An error page does not know who is signed in.
  if (account !== undefined && recall("keeper") !== account) await removeAll();
}

async function catchUp() {
  await sendOutbox();
  for (const { translation } of await keptBooks()) {
    await keep(translation).catch((error) => error.status === 404 && remove(translation));
  }
}

async function startPanel(panel) {
  const [button, status] = ["button", "[role=status]"].map((selector) => panel.querySelector(selector));
  const translation = Number(panel.dataset.translation);
  const kept = async () => (await keptBooks()).find((book) => book.translation === translation);
  async function show() {
    const book = await kept();
    button.textContent = book ? gettext("Remove from this device") : gettext("Keep on this device");
    status.textContent = book ? `${gettext("Available offline")} · ${megabytes(book.size)}` : "";
  }
  async function add() {
    remember("keeper", account);
    await navigator.serviceWorker.register("/service-worker.js");
    await navigator.serviceWorker.ready;
    navigator.storage?.persist?.();
    await keep(translation, (share, size) => (status.textContent = `${Math.round(100 * share)}% · ${megabytes(size)}`));
  }
  button.onclick = async () => {
    button.disabled = true;
    await ((await kept()) ? remove(translation) : add()).then(show, (error) => (status.textContent = error.message));
    button.disabled = false;
  };
  await show();
}

async function fillShelf(list) {
  for (const { address, title, label } of await keptBooks()) {
    const item = list.appendChild(document.createElement("li"));
    item.append(Object.assign(document.createElement("a"), { href: address, dir: "auto", textContent: title }), ` · ${label}`);
  }
}

const [panel, shelf] = ["keep", "kept-books"].map((id) => document.getElementById(id));
if (isSupported) {
  await removeOthersBooks();
  if (panel) await startPanel(panel);
  if (shelf) await fillShelf(shelf);
  addEventListener("online", catchUp);
  catchUp();
} else if (panel) {
  panel.querySelector(".row").hidden = true;
  panel.querySelector("p").hidden = false;
}
if (panel) panel.hidden = false;
