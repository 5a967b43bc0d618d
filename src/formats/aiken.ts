// Reads the Aiken format. A question is its text (the stem), its lettered choices, and a line such as "ANSWER: B". The
// answer line ends the question, so blank lines between questions are not needed.
import { LIMITS } from "../limits.js";
import { choiceLabel } from "../questions/question.js";
import { quote } from "../wording.js";
import { toParsedItem } from "./conversion/parsed-item.js";
import { requireRoomForQuestions, tooManyQuestionsError } from "./conversion/question-limit.js";
import { InvalidQuestion, problemAt, type ParsedItem, type SourceFile } from "./conversion/reading.js";
import { inferTypeFromChoices } from "./table/read-table.js";
import { numberedLines } from "./text/lines.js";

const CHOICE_LINE = /^\(?([a-z])[.)]\s*(\S.*|)$/is;
const ANSWER_LINE = /^(?:(?:correct )?answer|ans|respuesta|antwort|r[ée]ponse|risposta|resposta)\s*:\s*(\S.*|)$/is;

const FEEDBACK_PREFIX =
  /^(?:explanation|feedback|rationale|explicaci[oó]n|erkl[aä]rung|explication|spiegazione|explica[cç][aã]o)\s*:\s*/i;

interface PendingQuestion {
  line: number;
  stem: string[];
  choices: string[];
  error?: string;
}

export function looksLikeAiken(text: string): boolean {
  const lines = text
    .slice(0, 20_000)
    .split("\n")
    .map((line) => line.trim());
  return (
    lines.some((line) => ANSWER_LINE.test(line) && !line.includes("{")) && lines.some((line) => /^\(?a[.)]/i.test(line))
  );
}

export function readAiken(text: string, source: SourceFile): ParsedItem[] {
  const lines: { content: string; line: number }[] = [];
  let answerCount = 0;
  for (const [position, raw] of numberedLines(text)) {
    const content = raw.trim();
    if (content !== "") lines.push({ content, line: position + 1 });
    if (ANSWER_LINE.test(content)) requireRoomForQuestions(source, ++answerCount);
  }
  const entries: ParsedItem[] = [];
  const addProblem = (line: number, message: string) =>
    entries.push(problemAt({ file: source.file, line }, "invalid-question", message));
  const missingAnswerMessage = ({ line }: PendingQuestion) =>
    `the question that starts on line ${line} has no line "ANSWER:".`;
  const choiceLetter = (content = "") => CHOICE_LINE.exec(content)?.[1]!.toUpperCase();
  let pending: PendingQuestion | undefined;

  let lastFeedbackLine = -1;
  for (const [position, { content, line }] of lines.entries()) {
    if (entries.length > LIMITS.questionsPerBank) throw tooManyQuestionsError(source);
    const previousEntry = entries.at(-1);
    // Feedback continues until a blank line. If choices start before a blank line, the lines are the next question's
    // stem instead.
    const continuesFeedback = lastFeedbackLine === line - 1 && paragraphEndsBeforeChoices(lines, position);
    if (!pending && previousEntry && (FEEDBACK_PREFIX.test(content) || continuesFeedback)) {
      const earlierFeedback =
        "fields" in previousEntry && continuesFeedback ? `${previousEntry.fields.feedback as string}\n` : "";
      const feedback = earlierFeedback + content.replace(FEEDBACK_PREFIX, "");
      if ("fields" in previousEntry)
        previousEntry.fields = { ...previousEntry.fields, feedback: feedback || undefined };
      lastFeedbackLine = feedback ? line : -1;
      continue;
    }
    const next = lines[position + 1]?.content ?? "";
    const [key, letter, expectedLetter] = [
      ANSWER_LINE.exec(content)?.[1],
      choiceLetter(content),
      choiceLabel(pending?.choices.length ?? 0),
    ];
    // "E. coli is…" and "A. Lincoln was…" look like choices. They are stems, because choice E or A cannot come here.
    const isStem = letter === undefined || choiceLetter(next) === "A" || (letter !== "A" && !pending?.choices.length);
    if (key !== undefined) {
      if (pending) entries.push(finishQuestion(pending, key, line, source));
      else
        addProblem(line, "there is an answer here, but no question before it. Add the question, or delete this line.");
      pending = undefined;
    } else if (!isStem) {
      if (!pending)
        addProblem(line, "there is a choice here, but no question before it. Add the question, or delete this line.");
      else if (letter !== expectedLetter)
        pending.error ??= `line ${line} has choice ${letter} where ${expectedLetter} should be.`;
      pending?.choices.push(CHOICE_LINE.exec(content)![2]!);
    } else if (pending?.choices.length === 0) {
      pending.stem.push(content);
    } else if (pending && (ANSWER_LINE.test(next) || choiceLetter(next) === expectedLetter)) {
      pending.choices.push(`${pending.choices.pop()!}\n${content}`);
    } else {
      if (pending) addProblem(line, missingAnswerMessage(pending));
      pending = { line, stem: [content], choices: [] };
    }
  }
  if (pending) addProblem(lines.at(-1)!.line, missingAnswerMessage(pending));
  return removeNumbering(entries);
}

/** Whether a blank line, or the end of the file, comes after this line and before the next choice A. */
function paragraphEndsBeforeChoices(lines: readonly { content: string; line: number }[], position: number): boolean {
  for (let current = position; current < position + 50; current++) {
    const next = lines[current + 1];
    if (next && /^\(?a[.)]/i.test(next.content)) return false;
    if (next?.line !== lines[current]!.line + 1) return true;
  }
  return false;
}

function finishQuestion(
  { line, stem, choices, error }: PendingQuestion,
  key: string,
  keyLine: number,
  source: SourceFile,
): ParsedItem {
  const [, letter = key, repeatedText = ""] = /^\(?([a-z])[.)]\s+(\S.*)$/is.exec(key) ?? [];
  const letters = letter
    .toUpperCase()
    .split(/(?<=\s)AND(?=\s)|[\s,;&().]/)
    .filter(Boolean);
  const correctPositions = letters.map((label) => choices.findIndex((_, position) => choiceLabel(position) === label));
  const isValid =
    choices.length > 1 &&
    correctPositions.length > 0 &&
    !correctPositions.includes(-1) &&
    (!repeatedText || repeatedText === choices[correctPositions[0]!]);
  return toParsedItem(source, { place: { file: source.file, line: isValid ? line : keyLine } }, () => {
    if (error) throw new InvalidQuestion(error);
    if (choices.length < 2)
      throw new InvalidQuestion(
        `the question that starts on line ${line} has fewer than two choices. Write each choice on its own line, such as "A. Paris".`,
      );
    if (!isValid)
      throw new InvalidQuestion(
        `the answer is ${quote(key)}, but must be a letter from A to ${choiceLabel(choices.length - 1)}.`,
      );
    const keyedChoices = choices.map((text, position) => ({ text, correct: correctPositions.includes(position) }));
    return { type: inferTypeFromChoices(keyedChoices), text: stem.join("\n"), choices: keyedChoices };
  });
}

/** Removes "1." or "1)" if every question starts with such a number. The numbers would be wrong on a shuffled paper. */
function removeNumbering(entries: ParsedItem[]): ParsedItem[] {
  const NUMBER = /^\d{1,6}[.)]\s+/;
  const isNumbered = entries.every((entry) => !("fields" in entry) || NUMBER.test(entry.fields.text as string));
  return entries.map((entry) =>
    isNumbered && "fields" in entry
      ? { ...entry, fields: { ...entry.fields, text: (entry.fields.text as string).replace(NUMBER, "") } }
      : entry,
  );
}
