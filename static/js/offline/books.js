// Stores, lists and removes the books that are kept on this device.

import { recall, remember } from "../reading/storage.js";

const LIST = "/offline/list";
const PREFIX = "enface-book-";

async function download(url) {
  const response = await fetch(url, { cache: "no-store" }).catch(() => {
    throw new Error(gettext("The site cannot be reached. Check your connection."));
  });
  if (response.ok) return response;
  throw Object.assign(new Error(interpolate(gettext("The site answered with error %(status)s."), { status: response.status }, true)), { status: response.status });
}

const cacheNames = async (prefix) => (await caches.keys()).filter((name) => name.startsWith(prefix));

export async function keptBooks() {
  const lists = (await cacheNames(PREFIX)).map(async (cacheName) => (await caches.match(LIST, { cacheName }))?.json());
  return (await Promise.all(lists)).filter(Boolean);
}

export async function remove(translation, except) {
  for (const name of await cacheNames(`${PREFIX}${translation}-`)) if (name !== except) await caches.delete(name);
}

export async function removeAll() {
  for (const { book } of await keptBooks()) remember(`place.${book}`, "");
  for (const name of await cacheNames(PREFIX)) await caches.delete(name);
}

async function store(translation, onProgress) {
  const old = (await keptBooks()).find((book) => book.translation === Number(translation));
  const response = await download(`/offline/${translation}/?stamp=${old?.stamp ?? ""}`);
  if (response.status === 204) return;
  const list = await response.json();
  const name = `${PREFIX}${translation}-${list.stamp}`;
  const urls = [...list.pages.map((page) => page.url), ...list.files];
  let size = 0;
  try {
    const cache = await caches.open(name);
    for (const [number, url] of urls.entries()) {
      const file = await download(url);
      size += (await file.clone().blob()).size;
      await cache.put(url, file);
      onProgress(number / urls.length, size);
    }
    await cache.put(LIST, new Response(JSON.stringify({ ...list, size })));
  } catch (error) {
    await caches.delete(name);
    throw error.name === "QuotaExceededError" ? new Error(gettext("This device has no room for the book. Free some space, and try again.")) : error;
  }
  // The old copy goes only now, so a failed update leaves it readable.
  await remove(translation, name);
  if (list.place && !recall(`place.${list.book}`)) remember(`place.${list.book}`, list.place);
}

// Stores a book, or brings its copy up to date. The lock keeps two tabs from doing so at once.
export const keep = (translation, onProgress = () => {}) => navigator.locks.request(PREFIX + translation, () => store(translation, onProgress));
