// What the reading page's dialogs share.

export function closeOnClickOutside(dialog) {
  dialog.addEventListener("click", ({ clientX, clientY, target }) => {
    const { left, right, top, bottom } = dialog.getBoundingClientRect();
    if (target === dialog && (clientX < left || clientX > right || clientY < top || clientY > bottom)) dialog.close();
  });
}

// Whether a key belongs to a field, a dialog or the settings, and not to the text.
export const isKeyTaken = ({ target }) => target.closest("input, textarea, select") || document.querySelector("dialog[open], :popover-open");
