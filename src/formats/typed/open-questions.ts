// Questions without choices: true or false, a short answer, blanks, matching and essays.
import type { QuestionFields } from "../../questions/edit.js";
import { quote } from "../../wording.js";
import { InvalidQuestion } from "../conversion/reading.js";
import { Html, isEmpty, toPlainText, type TextOrHtml } from "../conversion/rich-text.js";
import { inferTypeWithoutChoices, readRowWithoutChoices } from "../table/answers-without-choices.js";
import { parseLabel } from "./labels.js";
import { sliceLine, type Line } from "./lines.js";
import type { TypedQuestion } from "./typed-question.js";
import { render } from "./render.js";
import { parseTruth } from "./vocabulary.js";

const MAX_WORDS_IN_SHORT_ANSWER = 6;
const BLANK = /_{3,}/g;
const BLANK_LABEL = /^(?:第 ?\d{1,2} ?空|blank \d{1,2}) ?[:：]/i;

/** Reads a question from its answer. An answer that is too long to be typed exactly guides the marking of an essay. */
export function readOpenQuestion(stem: readonly Line[], answer: readonly Line[], isEssay: boolean): QuestionFields {
  if ([...stem, ...answer].some(({ text }) => /^(?:incorrect|wrong)(?: answer)?s? ?\d?:/i.test(text)))
    throw new InvalidQuestion(
      'the question has wrong answers, but they have no letters. Write each choice as in "A. Paris".',
    );
  const text = render(stem);
  const isOneBlank = answer.filter((line) => BLANK_LABEL.test(line.text)).length === 1;
  const unlabelled = answer.map((line) =>
    sliceLine(line, (isOneBlank && BLANK_LABEL.exec(line.text)?.[0].length) || 0),
  );
  const rendered = render(unlabelled, ["bold", "italic", "underline"]);
  if (isEssay) return { type: "essay", text, rubric: isEmpty(rendered) ? undefined : rendered };
  const key = toPlainText(rendered);
  if (isEmpty(rendered)) throw new InvalidQuestion("the answer is empty. Write it after the colon.");
  const truth = parseTruth(key);
  if (truth !== undefined && !/^[vw]$/.test(key))
    return {
      type: "true-false",
      text,
      choices: [
        { text: "True", correct: truth },
        { text: "False", correct: !truth },
      ],
    };
  if (/^\(?[a-eа-д][.)]?$|^\(?[a-e]\) /i.test(key) && !isOneBlank)
    throw new InvalidQuestion(
      `the answer is ${quote(key)}, but the question has fewer than two choices. Write each choice on its own line, such as "A. Paris".`,
    );
  const blanks = readBlanks(text, answer);
  if (blanks) return blanks;
  const isShort = key.length <= 60 && !key.includes("\n") && key.split(" ").length <= MAX_WORDS_IN_SHORT_ANSWER;
  if (!isShort || answer.some(cannotBeTyped)) return { type: "essay", text, rubric: rendered };
  const row = {
    text: "",
    key,
    cells: [],
    exactKey: undefined,
    tolerance: "",
    conventions: { hasDecimalCommas: false, abbreviatesTrueFalse: false },
  };
  const type = inferTypeWithoutChoices(row);
  return { type, text, ...readRowWithoutChoices(type, row) };
}

/** An equation or a picture has no plain text, and an exponent has a wrong one: 10² would become 102. */
export function cannotBeTyped({ runs }: Line): boolean {
  return runs.some(
    ({ text, html, script }) =>
      html !== undefined || (script === "sup" && !/^(?:st|nd|rd|th|e|er|[oº°])?$/.test(text.trim())),
  );
}

function readBlanks(text: TextOrHtml, answer: readonly Line[]): QuestionFields | undefined {
  const source = text instanceof Html ? text.source : text;
  const count = source.match(BLANK)?.length ?? 0;
  const answers = answer
    .map((line) => sliceLine(line, BLANK_LABEL.exec(line.text)?.[0].length ?? 0).text)
    .filter(Boolean);
  const isLabelled = answer.some((line) => BLANK_LABEL.test(line.text));
  if (count !== answers.length || (count < 2 && !isLabelled) || answer.some(cannotBeTyped)) return undefined;
  let number = 0;
  const marked = source.replace(BLANK, () => `[[${++number}]]`);
  const blanks = answers.map((line) => ({ type: "short-answer", answers: [{ text: line }] }));
  return { type: "fill-in-blanks", text: text instanceof Html ? new Html(marked) : marked, blanks };
}

/** Splits off the last lines of a question if they are in a style of their own, such as bold. They are its answer. */
export function splitStyledAnswer(stem: readonly Line[]): [stem: Line[], answer: Line[]] | undefined {
  const styleOf = ({ runs }: Line) =>
    (["bold", "highlight", "color"] as const).map((style) => {
      const values = new Set(runs.flatMap((run) => (/[\p{L}\p{N}]/u.test(run.text) ? (run[style] ?? false) : [])));
      return values.size === 1 ? [...values][0] : false;
    });
  const first = styleOf(stem[0]!);
  const standsOut = (line: Line) => !line.isCode && styleOf(line).some((value, at) => value && value !== first[at]);
  const start = stem.findLastIndex((line) => !standsOut(line)) + 1;
  // After plain lines, a styled last line may be the right one of several choices.
  return start === 1 && start < stem.length && stem[0]!.text ? [stem.slice(0, start), stem.slice(start)] : undefined;
}

const TRUTH_IN_BRACKETS = /[(（[] {0,9}([\p{L}√×✓✗]{1,10})(?: ?\/ ?(\p{L}{1,10}))? {0,9}[)）\]]/dgu;

/** Splits off a statement's "(True)", or its "(True / False)" with one word in a style of its own. */
export function splitTruthAnswer([line, ...others]: readonly Line[]): [stem: Line[], answer: Line[]] | undefined {
  if (!line || others.length > 0) return undefined;
  for (const { 0: whole, index, indices } of line.text.matchAll(TRUTH_IN_BRACKETS)) {
    const isAtEnd = /^[.。]?$/.test(line.text.slice(index + whole.length, index + whole.length + 2));
    if (index > 0 && !isAtEnd) continue;
    const words = indices!
      .slice(1)
      .filter(Boolean)
      .map((range) => sliceLine(line, ...range!));
    const marked = words.filter(
      ({ runs }) => words.length === 1 || runs.every((run) => run.bold ?? run.highlight ?? run.underline),
    );
    if (marked.length === 1 && words.every(({ text }) => !/^[vw]$/i.test(text) && parseTruth(text) !== undefined))
      return [[index === 0 ? sliceLine(line, whole.length) : sliceLine(line, 0, index)], marked];
  }
  return undefined;
}

/** Respondus names the type in a line "Type: F" before the question, and then letters the answers like choices. */
export function findDeclaredType({ fields }: TypedQuestion): string | undefined {
  const type = fields.find(({ field }) => field === "type")?.value.text.toUpperCase() ?? "";
  return /^(?:E|ESSAY|F|FMB|S|MT|ORD)$/.test(type) && !fields.some(({ field }) => field === "key") ? type : undefined;
}

/** Respondus writes the answers of each blank in its place: "A [rose, flower] by any other name". */
function readBracketedBlanks(text: TextOrHtml): QuestionFields {
  const blanks: { type: string; answers: { text: string }[] }[] = [];
  const marked = (text instanceof Html ? text.source : text).replace(/\[([^[\]]{1,200})\]/g, (_, inside: string) => {
    const answers = toPlainText(text instanceof Html ? new Html(inside) : inside).split(/,\s/);
    return `[[${blanks.push({ type: "short-answer", answers: answers.map((answer) => ({ text: answer.trim() })) })}]]`;
  });
  if (blanks.length === 0)
    throw new InvalidQuestion('the question has no blank. Write each answer in brackets, as in "[Paris]".');
  return { type: "fill-in-blanks", text: text instanceof Html ? new Html(marked) : marked, blanks };
}

export function readDeclaredType({ stem, list }: TypedQuestion, type: string): QuestionFields {
  if (type === "ORD") throw new InvalidQuestion("Quizmint has no ordering questions. Write it as a matching question.");
  if (type === "FMB" && !list) return readBracketedBlanks(render(stem));
  const start = list ? -1 : stem.findIndex((line, at) => at > 0 && parseLabel(line.text)?.name === "A");
  const text = render(start === -1 ? stem : stem.slice(0, start));
  const single =
    start === -1 ? [] : [[sliceLine(stem[start]!, parseLabel(stem[start]!.text)!.end), ...stem.slice(start + 1)]];
  const answers = (list?.choices.map(({ lines }) => lines) ?? single).map((lines) => toPlainText(render(lines)));
  if (type.startsWith("E")) return { type: "essay", text, rubric: answers.join("\n") || undefined };
  if (answers.length === 0)
    throw new InvalidQuestion('the answer is missing. Write it below the question, as in "a. Paris".');
  if (type !== "MT") return { type: "short-answer", text, answers: answers.map((answer) => ({ text: answer })) };
  const pairs = answers.map((answer) => {
    const [prompt = "", match, extra] = answer.split("=").map((side) => side.trim());
    if (!match || extra !== undefined)
      throw new InvalidQuestion(`${quote(answer)} is not a pair. Write each pair as "prompt = match".`);
    return { prompt, match };
  });
  return { type: "matching", text, pairs };
}
