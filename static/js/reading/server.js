// Requests to the site. A failure is an Error whose message a reader can act on.

async function ask(url, options) {
  const response = await fetch(url, options).catch(() => {
    throw new Error(gettext("The site cannot be reached. Check your connection."));
  });
  if (response.ok) return response;
  const isExplained = response.headers.get("Content-Type")?.startsWith("text/plain");
  const cause = isExplained ? await response.text() : interpolate(gettext("The site answered with error %(status)s. Reload the page."), { status: response.status }, true);
  throw Object.assign(new Error(cause), { status: response.status });
}

export async function getJson(url) {
  return (await ask(url)).json();
}

export async function getHtml(url) {
  const template = document.createElement("template");
  template.innerHTML = await (await ask(url)).text();
  return document.adoptNode(template.content);
}

export function post(url, fields) {
  const headers = { "X-CSRFToken": document.body.dataset.csrf };
  // keepalive lets the last position arrive after the tab has closed.
  return ask(url, { method: "POST", headers, body: new URLSearchParams(fields), keepalive: true });
}
