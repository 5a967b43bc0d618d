// Conveniences for the pages. Every form also works without them.
const busy = document.querySelector("#busy");
const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
let working;

for (const time of document.querySelectorAll("time")) {
  time.textContent = new Date(time.dateTime).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
}
document.querySelector("[aria-invalid=true]")?.focus();

/** Shows a bar until the page is left or, for a download, until the server says that it is over. */
async function showProgress(label, token) {
  const bar = busy.querySelector("progress");
  bar.removeAttribute("value");
  working = token;
  for (await pause(400); working === token; await pause(400)) {
    const { done, total, isOver } = await fetch(`/progress/${token}`)
      .then((response) => response.json())
      .catch(() => ({}));
    if (isOver || working !== token) break;
    if (total) Object.assign(bar, { max: total, value: done });
    busy.querySelector("span").textContent = total
      ? `${label}: ${done.toLocaleString()} of ${total.toLocaleString()}`
      : `${label}…`;
    busy.hidden = false;
  }
  busy.hidden = true;
}

addEventListener("pageshow", () => (working = undefined));

document.addEventListener("submit", ({ target: form }) => {
  if (!form.dataset.busy) return;
  const token = crypto.getRandomValues(new Uint32Array(3)).join("-");
  const field =
    form.elements.progress ??
    form.appendChild(Object.assign(document.createElement("input"), { type: "hidden", name: "progress" }));
  field.value = token;
  showProgress(form.dataset.busy, token);
});

for (const form of document.querySelectorAll("form[data-live]")) {
  let latest;
  form.addEventListener("input", async () => {
    const turn = (latest = {});
    await pause(200);
    if (turn !== latest) return;
    const body = new URLSearchParams([...new FormData(form), ["do", form.dataset.live]]);
    const html = await fetch(location.href, { method: "POST", body }).then((response) => response.text());
    if (turn !== latest) return;
    for (const part of new DOMParser().parseFromString(html, "text/html").querySelectorAll("[data-part]")) {
      document.getElementById(part.id)?.replaceChildren(...part.childNodes);
    }
  });
}

for (const form of document.querySelectorAll("form[data-outdates]")) {
  form.addEventListener("input", () => document.querySelector(form.dataset.outdates)?.setAttribute("disabled", ""));
}

for (const zone of document.querySelectorAll(".drop")) {
  const input = zone.querySelector("input");
  const send = () => input.dataset.sends && input.files.length > 0 && input.form.requestSubmit();
  input.addEventListener("change", send);
  zone.addEventListener("dragover", (event) => {
    event.preventDefault();
    zone.classList.add("over");
  });
  zone.addEventListener("dragleave", () => zone.classList.remove("over"));
  zone.addEventListener("drop", (event) => {
    event.preventDefault();
    zone.classList.remove("over");
    input.files = event.dataTransfer.files;
    send();
  });
}
