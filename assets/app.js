// Optional improvements for the pages. Every form also works without JavaScript.
const progressPanel = document.querySelector("#busy");
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
let activeToken;

for (const time of document.querySelectorAll("time")) {
  time.textContent = new Date(time.dateTime).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
}
// A closed section must not hide what the user has typed or ticked in it.
for (const section of document.querySelectorAll("details[data-open-if-filled]")) {
  const isFilled = (input) => (input.type === "checkbox" ? input.checked : input.value !== "");
  if ([...section.querySelectorAll("input")].some(isFilled)) section.open = true;
}
document.querySelector("[aria-invalid=true]")?.focus();

// When the text of a stored choice is edited, ask whether it is still the same choice.
for (const section of document.querySelectorAll("details[data-open-on-edit]")) {
  section.closest("form").addEventListener("input", ({ target }) => {
    const isStoredText = target.matches("textarea") && target.defaultValue.trim() !== "";
    if (isStoredText && target.name.startsWith(`${section.dataset.openOnEdit}[`)) section.open = true;
  });
}

/** Shows a progress bar until the user leaves the page or, for a download, until the server reports the end. */
async function showProgress(label, token) {
  const bar = progressPanel.querySelector("progress");
  bar.removeAttribute("value");
  activeToken = token;
  for (await sleep(400); activeToken === token; await sleep(400)) {
    const { done, total, isOver } = await fetch(`/progress/${token}`)
      .then((response) => response.json())
      .catch(() => ({}));
    if (isOver || activeToken !== token) break;
    if (total) Object.assign(bar, { max: total, value: done });
    progressPanel.querySelector("span").textContent = total
      ? `${label}: ${done.toLocaleString()} of ${total.toLocaleString()}`
      : `${label}…`;
    progressPanel.hidden = false;
  }
  progressPanel.hidden = true;
}

addEventListener("pageshow", () => (activeToken = undefined));

document.addEventListener("submit", ({ target: form }) => {
  if (!form.dataset.progressLabel) return;
  const token = crypto.getRandomValues(new Uint32Array(3)).join("-");
  const field =
    form.elements.progress ??
    form.appendChild(Object.assign(document.createElement("input"), { type: "hidden", name: "progress" }));
  field.value = token;
  showProgress(form.dataset.progressLabel, token);
});

// After each change to a live form, post it and update the live regions from the response.
for (const form of document.querySelectorAll("form[data-live]")) {
  let latestChange;
  form.addEventListener("input", async () => {
    const thisChange = (latestChange = {});
    await sleep(200);
    if (thisChange !== latestChange) return;
    const texts = [...new FormData(form)].filter(([, value]) => typeof value === "string");
    const body = new URLSearchParams([...texts, ["do", form.dataset.live]]);
    const html = await fetch(location.href, { method: "POST", body }).then((response) => response.text());
    if (thisChange !== latestChange) return;
    for (const region of new DOMParser().parseFromString(html, "text/html").querySelectorAll("[data-live-region]")) {
      document.getElementById(region.id)?.replaceChildren(...region.childNodes);
    }
  });
}

// When the import options change, the preview is out of date. Disable its Import button until the file is read again.
for (const form of document.querySelectorAll("form[data-disable-on-change]")) {
  form.addEventListener("input", () =>
    document.querySelector(form.dataset.disableOnChange)?.setAttribute("disabled", ""),
  );
}

for (const zone of document.querySelectorAll(".drop")) {
  const input = zone.querySelector("input");
  const submitIfReady = () => input.dataset.autoSubmit && input.files.length > 0 && input.form.requestSubmit();
  input.addEventListener("change", submitIfReady);
  zone.addEventListener("dragover", (event) => {
    event.preventDefault();
    zone.classList.add("dragging");
  });
  zone.addEventListener("dragleave", () => zone.classList.remove("dragging"));
  zone.addEventListener("drop", (event) => {
    event.preventDefault();
    zone.classList.remove("dragging");
    input.files = event.dataTransfer.files;
    submitIfReady();
  });
}
