// Follows running alignments, and reloads the page when one ends.

let typing = false;
document.addEventListener("input", () => (typing = true));

const pause = (seconds) => new Promise((resolve) => setTimeout(resolve, seconds * 1000));

function write(element, text) {
  // Writing the same text again would make a screen reader repeat it.
  if (element.textContent !== text) element.textContent = text;
}

async function ask(url) {
  try {
    const response = await fetch(url);
    if (response.status === 404) return { active: false };
    return response.ok ? await response.json() : null;
  } catch {
    return null;
  }
}

async function follow(element) {
  const doing = element.querySelector("[data-doing]");
  let job;
  do {
    await pause(element.dataset.seconds);
    job = await ask(element.dataset.progress);
    if (!job) {
      write(doing, gettext("The server does not answer. Still trying"));
      await pause(3);
    } else if ("percent" in job) {
      write(doing, job.active ? job.doing : job.state === "done" ? gettext("Aligned") : gettext("Stopped"));
      write(element.querySelector("[data-percent]"), `${job.percent}%`);
      // Until there is progress to show, the bar pulses.
      if (job.percent || !job.active) element.querySelector("progress").value = job.percent;
    }
  } while (!job || job.active);

  // A reload would throw away what is being typed.
  if (typing) element.querySelector("[data-ended]").hidden = false;
  else location.reload();
}

document.querySelectorAll("[data-progress]").forEach(follow);
