// What every page does: switch the theme and the language, close menus, and select what is shown to be copied.

const YEAR_SECONDS = 365 * 24 * 3600;

function setTheme(name) {
  document.documentElement.dataset.theme = name;
  document.cookie = `enface_theme=${name}; path=/; max-age=${YEAR_SECONDS}; samesite=lax`;
  for (const button of document.querySelectorAll("[data-set-theme]")) {
    button.setAttribute("aria-pressed", button.dataset.setTheme === name);
  }
}

function setLanguage({ target: { value } }) {
  // With no cookie, the browser's language decides.
  document.cookie = `enface_language=${value}; path=/; max-age=${value ? YEAR_SECONDS : 0}; samesite=lax`;
  location.reload();
}

for (const list of document.querySelectorAll("[data-set-language]")) list.addEventListener("change", setLanguage);

for (const field of document.querySelectorAll("input[readonly]")) {
  if (field.autofocus) field.select();
  field.addEventListener("click", () => field.select());
}

const openMenus = () => document.querySelectorAll("details.menu[open]");

document.addEventListener("click", ({ target }) => {
  const theme = target.closest("[data-set-theme]")?.dataset.setTheme;
  if (theme) setTheme(theme);
  for (const menu of openMenus()) menu.open = menu.contains(target);
});

document.addEventListener("keydown", ({ key }) => {
  if (key !== "Escape") return;
  for (const menu of openMenus()) {
    menu.open = false;
    menu.querySelector("summary").focus();
  }
});
