// Places, bookmarks and saved words that were made offline, until the site takes them.

import { post } from "../reading/server.js";
import { recall, remember } from "../reading/storage.js";

// Each account has its own, which outlasts a sign-out so that nothing is lost.
const NAME = `outbox.${document.body.dataset.account}`;
const read = () => JSON.parse(recall(NAME) ?? "[]");
const write = (items) => remember(NAME, JSON.stringify(items));
const forget = ({ url, madeAt }) => write(read().filter((item) => item.url !== url || item.madeAt !== madeAt));

export const canQueue = () => Boolean(document.body.dataset.account && navigator.serviceWorker?.controller);
const isOutOfReach = (error) => !error.status || error.status >= 500;

// A request takes the place of a waiting one with the same `subject`. Each is safe to send twice.
export async function postOrQueue(url, fields, subject = "") {
  if (!canQueue()) return post(url, fields);
  // It is stored first, since the page may be closed before the request fails.
  const made = { url, fields, subject, madeAt: Date.now() };
  write([...read().filter((item) => item.url !== url || item.subject !== subject), made]);
  try {
    await post(url, fields);
  } catch (error) {
    if (isOutOfReach(error)) return;
    forget(made);
    throw error;
  }
  forget(made);
}

async function sendAll() {
  for (const { url, fields, madeAt } of read()) {
    try {
      await post(url, { ...fields, age: Math.max(Math.floor((Date.now() - madeAt) / 1000), 0) });
    } catch (error) {
      // A kept page may have an old CSRF token, so a later page tries again.
      if (isOutOfReach(error) || error.status === 403) return;
    }
    forget({ url, madeAt });
  }
}

export const sendOutbox = () => navigator.locks.request(NAME, sendAll);
