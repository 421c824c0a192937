// One side of the upload form: its files, in an order that the user sees and changes.

const naturally = new Intl.Collator("en", { numeric: true, sensitivity: "base" });
const isSame = (a, b) => a.name === b.name && a.size === b.size && a.lastModified === b.lastModified;

export class Volumes {
  files = [];

  constructor(element, onChange) {
    this.element = element;
    this.name = element.dataset.side;
    this.onChange = onChange;
    this.list = element.querySelector(".volumes");
    this.input = element.querySelector("input[type=file]");
    this.pasted = element.querySelector("textarea");
    this.input.classList.add("visually-hidden");
    this.input.addEventListener("change", () => this.takeChosen());
    this.list.addEventListener("click", (event) => this.rearrange(event.target.closest("button")));
    this.pasted.addEventListener("input", onChange);
  }

  get isEmpty() {
    return !this.files.length && !this.pasted.value.trim();
  }

  takeChosen() {
    const chosen = [...this.input.files];
    this.input.value = "";
    if (chosen.length) this.add(chosen);
  }

  add(files) {
    const added = files.filter((file) => !this.files.some((held) => isSame(held, file)));
    this.show([...this.files, ...added.sort((a, b) => naturally.compare(a.name, b.name))]);
  }

  swapWith(other) {
    const [mine, theirs] = [this.files, other.files];
    [this.pasted.value, other.pasted.value] = [other.pasted.value, this.pasted.value];
    for (const { pasted } of [this, other]) pasted.closest("details").open = pasted.value !== "";
    this.show(theirs);
    other.show(mine);
  }

  rearrange(button) {
    if (!button) return;
    const from = [...this.list.children].indexOf(button.closest("li"));
    const files = [...this.files];
    const [file] = files.splice(from, 1);
    const { move } = button.dataset;
    if (move) files.splice(from + Number(move), 0, file);
    this.show(files);
    const row = move && this.list.children[files.indexOf(file)];
    const again = row && (row.querySelector(`[data-move="${move}"]:enabled`) ?? row.querySelector(":enabled"));
    (again || this.input).focus();
  }

  show(files) {
    this.files = files;
    this.list.replaceChildren(...files.map((file, index) => this.row(file, index)));
    this.element.querySelector(".picker .button").textContent = files.length ? gettext("Add a volume") : gettext("Choose a file");
    this.onChange();
  }

  row(file, index) {
    const row = document.getElementById("volume").content.firstElementChild.cloneNode(true);
    row.querySelector(".volume-name").textContent = file.name;
    for (const button of row.querySelectorAll("button")) {
      button.setAttribute("aria-label", `${button.dataset.label}: ${file.name}`);
      if (!button.dataset.move) continue;
      button.hidden = this.files.length === 1;
      button.disabled = !this.files[index + Number(button.dataset.move)];
    }
    return row;
  }
}
