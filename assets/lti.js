import "./app.js";

document.querySelector("form[data-sends]")?.submit();
if (document.querySelector("[data-closes]"))
  (opener ?? parent).postMessage({ subject: "org.imsglobal.lti.close" }, "*");

const paper = document.querySelector("#paper");
if (paper) watch(paper, document.querySelector("#saved"));

/** Saves each changed answer, again and again until the server has it. */
function watch(form, status) {
  const unsaved = new Set();
  const questions = [...form.querySelectorAll("article")];
  let [timer, isSaving, isWarned] = [undefined, false, false];

  const answersIn = (question) =>
    [...question.querySelectorAll("[name]")].filter(({ type, checked }) => checked || !/radio|checkbox/.test(type));
  const countOpen = () =>
    questions.filter((question) => !answersIn(question).some(({ type, value }) => type !== "hidden" && value.trim()))
      .length;
  function tell(state) {
    const text = `${questions.length - countOpen()} of ${questions.length} answered. ${state}`;
    if (status.textContent !== text) status.textContent = text;
  }

  async function save() {
    if (isSaving || unsaved.size === 0) return;
    const sent = [...unsaved];
    const answers = sent.flatMap(answersIn).map(({ name, value }) => [name, value]);
    const body = new URLSearchParams([["form", "save"], ["attempt", form.elements.attempt.value], ...answers]);
    unsaved.clear();
    isSaving = true;
    const request = {
      method: "POST",
      body,
      keepalive: body.toString().length < 60_000,
      signal: AbortSignal.timeout(15_000),
    };
    const response = await fetch(location.href, request).catch(() => undefined);
    isSaving = false;
    if (response?.status === 409) return location.reload();
    if (response?.ok) return unsaved.size > 0 ? save() : tell("Saved.");
    for (const question of sent) unsaved.add(question);
    tell(
      response?.status === 401
        ? "Not saved: open the activity again from your course."
        : "Not saved yet. Trying again…",
    );
    timer = setTimeout(save, 3000);
  }

  function changed({ target }) {
    unsaved.add(target.closest("article"));
    isWarned = false;
    tell("Saving…");
    clearTimeout(timer);
    timer = setTimeout(save, target.matches("textarea, input:not([type])") ? 500 : 0);
  }

  form.addEventListener("input", changed);
  document.addEventListener("visibilitychange", save);
  for (const button of form.querySelectorAll(".clear")) {
    button.hidden = false;
    button.addEventListener("click", (event) => {
      for (const input of button.parentElement.querySelectorAll("input")) input.checked = false;
      changed(event);
    });
  }
  form.addEventListener("submit", (event) => {
    if (isWarned || countOpen() === 0) return;
    event.preventDefault();
    isWarned = true;
    tell("Submit again to hand it in as it is.");
  });
  tell("Your answers are saved as you go.");
}
