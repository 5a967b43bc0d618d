// Formats questions and ledger entries as lines of text for a terminal.
import type { PaperSection } from "../assembly/sections.js";
import { sectionTitle } from "../formats/print/section.js";
import type { Questionnaire } from "../ledger/entry.js";
import type { Passage } from "../questions/passage.js";
import type { PresentedQuestion } from "../questions/present.js";
import { BLANK_MARKER } from "../questions/question.js";
import { toPlainTextQuestion } from "../questions/texts.js";
import { ENGLISH } from "../questions/words/languages.js";
import type { Words } from "../questions/words/words.js";

export const describeSection = (section: PaperSection | undefined, words: Words): string[] =>
  section ? ["", `== ${sectionTitle(section, words)} ==`, ...(section.instructions?.split("\n") ?? [])] : [];

export function describeQuestion(
  label: string,
  question: PresentedQuestion,
  scoringNote?: string,
  words = ENGLISH,
): string[] {
  const {
    type,
    text,
    images,
    prompts = [],
    choices,
    blanks = [],
    unit,
    correct,
    feedback,
  } = toPlainTextQuestion(question);
  const formatChoices = (list: typeof choices) => list.map((choice) => `${choice.label}) ${choice.text}`);
  const lines = [
    ...(type === "fill-in-blanks" ? text.replace(BLANK_MARKER, "__($1)__") : text).split("\n"),
    ...images.map(({ name }) => `[image: ${name}]`),
    type === "multiple" && `(${words.hints.markAll})`,
    scoringNote !== undefined && `(${scoringNote})`,
    unit !== undefined && `(Answer in ${unit}.)`,
    ...prompts.map((prompt) => `__ ${prompt}`),
    ...formatChoices(choices),
    ...blanks.map(
      (blank, position) => blank.choices.length > 0 && `(${position + 1}) ${formatChoices(blank.choices).join("  ")}`,
    ),
    correct !== undefined && correct !== null && `${words.labels.answer} ${[correct].flat().join(", ")}`,
    typeof feedback === "string" && `Feedback: ${feedback}`,
  ].filter((line) => line !== false);
  return lines.map((line, position) => `${position === 0 ? label : " ".repeat(label.length)} ${line}`);
}

export function describePassage(passage: Passage): string[] {
  const { title, text, images } = toPlainTextQuestion(passage);
  const lines = [...(title ? [title, ""] : []), ...text.split("\n"), ...images.map(({ name }) => `[image: ${name}]`)];
  return lines.map((line) => `| ${line}`.trimEnd());
}

export function describeEntry(entry: Questionnaire): string[] {
  const facts = {
    Code: entry.code,
    Bank: entry.bank,
    Exam: entry.exam,
    Candidate: entry.candidate,
    Id: entry.candidateId,
    Email: entry.candidateEmail,
    [entry.registered ? "Registered" : "Issued"]: `${entry.issuedAt} by ${entry.issuedBy}`,
    Voided: entry.voidedAt && `${entry.voidedAt} by ${entry.voidedBy ?? ""}`,
    Reason: entry.voidReason,
    Index: entry.index,
    Questions: entry.questionIds.join(" "),
  };
  return Object.entries(facts).flatMap(([label, fact]) => (fact === null ? [] : [`  ${label.padEnd(12)}${fact}`]));
}
