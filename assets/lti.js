import "./app.js";

document.querySelector("form[data-auto-submit]")?.submit();
if (document.querySelector("[data-close-window]"))
  (opener ?? parent).postMessage({ subject: "org.imsglobal.lti.close" }, "*");

const paper = document.querySelector("#paper");
if (paper) autosave(paper, document.querySelector("#saved"));

/** Saves each changed answer, and retries until the server has stored it. */
function autosave(form, status) {
  const words = JSON.parse(status.dataset.words);
  const unsaved = new Set();
  const questions = [...form.querySelectorAll("article")];
  let [timer, isSaving, hasWarnedOfUnanswered] = [undefined, false, false];

  const getAnswerInputs = (question) =>
    [...question.querySelectorAll("[name]")].filter(({ type, checked }) => checked || !/radio|checkbox/.test(type));
  const countUnanswered = () =>
    questions.filter(
      (question) => !getAnswerInputs(question).some(({ type, value }) => type !== "hidden" && value.trim()),
    ).length;
  function showStatus(state) {
    const answered = words.answered.replace("{n}", questions.length - countUnanswered());
    const text = `${answered.replace("{total}", questions.length)} ${state}`;
    if (status.textContent !== text) status.textContent = text;
  }

  async function save() {
    if (isSaving || unsaved.size === 0) return;
    const sent = [...unsaved];
    const answers = sent.flatMap(getAnswerInputs).map(({ name, value }) => [name, value]);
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
    // 409 means that this attempt is no longer open, for example because it was submitted in another tab.
    if (response?.status === 409) return location.reload();
    if (response?.ok) return unsaved.size > 0 ? save() : showStatus(words.saved);
    for (const question of sent) unsaved.add(question);
    showStatus(response?.status === 401 ? words.expired : words.retrying);
    timer = setTimeout(save, 3000);
  }

  function handleChange({ target }) {
    unsaved.add(target.closest("article"));
    hasWarnedOfUnanswered = false;
    showStatus(words.saving);
    clearTimeout(timer);
    timer = setTimeout(save, target.matches("textarea, input:not([type])") ? 500 : 0);
  }

  form.addEventListener("input", handleChange);
  document.addEventListener("visibilitychange", save);
  for (const button of form.querySelectorAll(".clear")) {
    button.hidden = false;
    button.addEventListener("click", (event) => {
      for (const input of button.parentElement.querySelectorAll("input")) input.checked = false;
      handleChange(event);
    });
  }
  form.addEventListener("submit", (event) => {
    if (hasWarnedOfUnanswered || countUnanswered() === 0) return;
    event.preventDefault();
    hasWarnedOfUnanswered = true;
    showStatus(words.submitAgain);
  });
  showStatus(words.automatic);
}
