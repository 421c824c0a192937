// Wraps localStorage, so that the page still works if storage is full or disabled.

export function remember(name, value) {
  try {
    localStorage.setItem(`enface.${name}`, value);
  } catch {
    // The value is not stored, so it lasts only until the page is closed.
  }
}

export function recall(name) {
  try {
    return localStorage.getItem(`enface.${name}`);
  } catch {
    return null;
  }
}
