// Talks to the server. Every answer is an object; one that failed has a `code` and a `message`.

const failure = (message) => ({ code: "failed", message });

async function request(url, options) {
  let response;
  try {
    response = await fetch(url, options);
  } catch {
    return failure(gettext("The server cannot be reached. Check the connection and try again."));
  }
  if (response.headers.get("Content-Type") === "application/json") {
    return response.json().catch(() => failure(gettext("The server’s answer was cut short. Reload the page.")));
  }
  if (response.headers.get("Content-Type")?.startsWith("text/plain")) return failure(await response.text());
  if (response.redirected || response.status === 403) return failure(gettext("You were signed out. Reload the page to sign in."));
  if (response.status === 404) return failure(gettext("This translation has been deleted, or is no longer yours to review."));
  return failure(interpolate(gettext("The server failed with error %(status)s. Reload the page to see where things stand."), { status: response.status }, true));
}

// A parameter that is `null` is taken out of the address.
export function withParameters(address, parameters) {
  const url = new URL(address, location.href);
  for (const [name, value] of Object.entries(parameters)) {
    if (value === null) url.searchParams.delete(name);
    else url.searchParams.set(name, value);
  }
  return url;
}

export const get = (address, parameters = {}) => request(withParameters(address, parameters));

export const post = (address, fields) => request(address, {
  method: "POST",
  headers: { "X-CSRFToken": document.body.dataset.csrf },
  body: new URLSearchParams(fields),
});
