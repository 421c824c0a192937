// The service worker. It always asks the site first, so nothing is stale while the site answers.
// Each kept book is one cache with its own copy of the scripts, so its pages and scripts are of one version.

const LIST = "/offline/list";
const GATEWAY_FAILURES = [502, 503, 504];
const PATIENCE_MS = 8000;
const LOOSELY = { ignoreVary: true };

// A book's list is stored last, so a cache without one is not complete.
async function keptBooks() {
  const books = [];
  for (const name of await caches.keys()) {
    const cache = await caches.open(name);
    const list = await (await cache.match(LIST))?.json();
    if (list) books.push({ ...list, cache });
  }
  return books;
}

function pageFor({ pages }, query) {
  const name = ["source", "target", "at"].find((each) => query.has(each));
  return pages.findLast((page) => page[name] <= Number(query.get(name))) ?? pages[0];
}

async function keptAnswer(request, clientId) {
  const { pathname, searchParams: query } = new URL(request.url);
  const books = await keptBooks();
  const booksAt = (url) => books.filter((book) => url.pathname === `/books/${book.book}/read/`
    && [null, String(book.translation)].includes(url.searchParams.get("translation")));
  const [asked] = booksAt(new URL(request.url));
  if (asked && !query.has("compare")) return asked.cache.match(pageFor(asked, query).url, LOOSELY);

  const client = clientId && (await clients.get(clientId));
  const options = { ...LOOSELY, ignoreSearch: pathname.endsWith("/contents/") };
  for (const { cache } of [...(client ? booksAt(new URL(client.url)) : []), ...books]) {
    const answer = await cache.match(request.url, options);
    if (answer) return answer;
  }
}

async function answer({ request, clientId }) {
  const live = fetch(request).catch(() => null);
  const early = await Promise.race([live, new Promise((resolve) => setTimeout(resolve, PATIENCE_MS))]);
  if (early && !GATEWAY_FAILURES.includes(early.status)) return early;
  const found = (await keptAnswer(request, clientId)) ?? (await live);
  if (request.mode !== "navigate" || (found && !GATEWAY_FAILURES.includes(found.status))) return found ?? Response.error();
  return (await caches.match("/offline/", LOOSELY)) ?? found ?? Response.error();
}

addEventListener("install", () => skipWaiting());
addEventListener("activate", (event) => event.waitUntil(clients.claim()));
// A page asks with `no-store` for what it is about to keep, which must come from the site itself.
addEventListener("fetch", (event) => {
  if (event.request.method === "GET" && event.request.cache !== "no-store") event.respondWith(answer(event));
});
