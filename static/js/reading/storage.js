// What this browser remembers. Reading goes on where storage is full or switched off.

export function remember(name, value) {
  try {
    localStorage.setItem(`enface.${name}`, value);
  } catch {
    // It holds for this page only.
  }
}

export function recall(name) {
  try {
    return localStorage.getItem(`enface.${name}`);
  } catch {
    return null;
  }
}
