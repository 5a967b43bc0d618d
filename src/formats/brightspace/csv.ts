// Reads the CSV of Brightspace's question library. A question is a "NewQuestion" row, followed by one row for each of
// its fields and answers. The first cell of a row says what the row holds.
import type { QuestionFields } from "../../questions/edit.js";
import { quote } from "../../wording.js";
import {
  buildChoices,
  buildMatchingQuestion,
  parseNumber,
  toCreditAndFeedback,
  undefinedIfEmpty,
} from "../conversion/credit.js";
import { toParsedItem } from "../conversion/parsed-item.js";
import {
  InvalidQuestion,
  problemAt,
  toTitle,
  UnsupportedType,
  warningAt,
  type FileLocation,
  type ParsedItem,
  type SourceFile,
  type Warn,
} from "../conversion/reading.js";
import { Html, parseMoodleText, type TextOrHtml } from "../conversion/rich-text.js";
import { splitRows } from "../csv/read.js";
import { cellText, type TableRow } from "../table/table.js";
import { buildMultiSelect, listPatternTexts, warnOfMatchingRule, type Grading } from "./scoring.js";

const NEW_QUESTION = /^[ "]{0,3}NewQuestion[ "]{0,3}([,;\t|])/im;
const FIELD_LABEL =
  /^(?:id|title|questiontext|points|difficulty|image|scoring|feedback|hint|initialtext|answerkey|inputbox)$/;
const ANSWER_LABEL = /^(?:option|true|false|answer|choice|match|item)$/;
const FORMAT_FLAG = /^(?:(?:not )?html)?$/i;

interface Row {
  place: FileLocation;
  /** The first cell, in lower case and without spaces. */
  label: string;
  values: string[];
}

export const looksLikeBrightspace = (sample: string) => NEW_QUESTION.test(sample);

export const isBrightspaceSheet = (rows: readonly TableRow[]) =>
  rows.slice(0, 200).some(({ cells }) => /^NewQuestion$/i.test(cellText(cells[0])));

export function readBrightspaceCsv(text: string, source: SourceFile): ParsedItem[] {
  const separator = source.options.separator ?? NEW_QUESTION.exec(text)?.[1];
  return readBrightspaceRows(splitRows(source.file, text, separator).rows, source);
}

export function readBrightspaceRows(tableRows: readonly TableRow[], source: SourceFile): ParsedItem[] {
  const questions: Row[][] = [];
  for (const { place, cells } of tableRows) {
    const [first = "", ...values] = Array.from(cells, cellText);
    if (first.startsWith("//")) continue;
    const row = { place, label: first.toLowerCase().replaceAll(" ", ""), values };
    const isKnown = FIELD_LABEL.test(row.label) || ANSWER_LABEL.test(row.label);
    const looksLikeAnswer = /^\d+$/.test(values[0] ?? "") && Boolean(values[1]);
    const shown = quote([first, ...values].filter(Boolean).join(", "));
    if (row.label === "newquestion") questions.push([row]);
    else if (questions.length > 0 && (isKnown || looksLikeAnswer)) questions.at(-1)!.push(row);
    else if (ANSWER_LABEL.test(row.label) || row.label === "questiontext")
      source.problems.push(
        problemAt(
          place,
          "invalid-question",
          `${shown} stands before the first "NewQuestion" row. Add that row above it.`,
        ),
      );
    else
      source.problems.push(
        warningAt(place, "ignored", `${shown} is not a row that Brightspace knows, so it was ignored.`),
      );
  }
  return questions.map((rows) =>
    toParsedItem(source, { place: rows[0]!.place, id: findValue(rows, "id") }, (warn) => readQuestion(rows, warn)),
  );
}

const findRows = (rows: readonly Row[], label: string) => rows.filter((row) => row.label === label);
const findValue = (rows: readonly Row[], label: string) => findRows(rows, label)[0]?.values[0] || undefined;

/** Reads the text at a position. The cell after it says whether it is HTML, and anything else there was cut off from it. */
function readText(row: Row | undefined, position = 0): TextOrHtml {
  const [text = "", flag = ""] = row?.values.slice(position) ?? [];
  if (!FORMAT_FLAG.test(flag))
    throw new InvalidQuestion(
      `in row ${row!.place.row!}, ${quote(flag)} stands in the cell after ${quote(text)}, which may only say "HTML". Put quotes around any text that contains a comma.`,
    );
  if (flag === "") return parseMoodleText(text, "");
  return /^html$/i.test(flag) ? new Html(text) : text;
}

/** Feedback gives no marks, so a text that was cut at a comma is joined again. */
function readFeedback(row: Row | undefined, position: number, warn: Warn): TextOrHtml | undefined {
  const cells = row?.values.slice(position) ?? [];
  const parts = cells.filter((cell) => !FORMAT_FLAG.test(cell));
  const text = parts.join(", ");
  if (parts.length > 1)
    warn(`in row ${row!.place.row!}, several cells were joined into the feedback ${quote(text)}. Check it.`);
  return undefinedIfEmpty(parseMoodleText(text, cells.some((cell) => /^html$/i.test(cell)) ? "html" : ""));
}

const readCredit = ({ place, values: [weight] }: Row) =>
  parseNumber((weight || "0").replace(/%$/, ""), `the weight in row ${place.row!}`) / 100;

function readGrading(rows: readonly Row[]): Grading | undefined {
  const name = findValue(rows, "scoring");
  if (name === undefined) return undefined;
  if (/nothing/i.test(name)) return "all-or-nothing";
  return /minus/i.test(name) ? "right-minus-wrong" : "right-answers";
}

function readQuestion([start, ...rows]: readonly Row[], warn: Warn): QuestionFields {
  const [stem, secondStem] = findRows(rows, "questiontext");
  if (!stem) throw new InvalidQuestion('the question has no "QuestionText" row. Add one.');
  if (secondStem)
    throw new InvalidQuestion(
      `row ${secondStem.place.row!} is a second "QuestionText". Put a "NewQuestion" row before each question.`,
    );
  const readNumber = (label: string) => {
    const value = findValue(rows, label);
    return value === undefined ? undefined : parseNumber(value, `the row ${quote(label)}`);
  };
  const type = (start!.values[0] ?? "").toUpperCase();
  const answers = readAnswers(type, rows, warn);
  if (findValue(rows, "hint")) warn("a bank cannot hold a hint, so it was left out.");
  if (findValue(rows, "initialtext")) warn("a bank cannot hold the initial text of an answer, so it was left out.");
  return {
    title: toTitle(findValue(rows, "title")),
    text: readText(stem),
    points: readNumber("points"),
    difficulty: readNumber("difficulty"),
    images: findRows(rows, "image").flatMap(({ values: [name] }) => (name ? { name } : [])),
    feedback: readFeedback(findRows(rows, "feedback")[0], 0, warn) ?? null,
    ...answers,
  };
}

/** Returns the question's answer rows. Each must have one of these labels, or an answer would be lost. */
function requireAnswerRows(rows: readonly Row[], ...labels: string[]): Row[] {
  const answers = rows.filter(({ label }) => !FIELD_LABEL.test(label));
  const stray = answers.find(({ label, values }) => !labels.includes(label) && values.some(Boolean));
  if (stray)
    throw new InvalidQuestion(
      `row ${stray.place.row!} starts with ${quote(stray.label)}, which does not belong in a question of this type.`,
    );
  return answers.filter(({ label }) => labels.includes(label));
}

function readAnswers(type: string, rows: readonly Row[], warn: Warn): QuestionFields {
  const readOptions = () =>
    requireAnswerRows(rows, "option").map((row) => ({
      text: readText(row, 1),
      credit: readCredit(row),
      feedback: readFeedback(row, 3, warn),
    }));
  switch (type) {
    case "MC":
      return { type: "single", choices: buildChoices("single", readOptions()) };
    case "MS":
      return buildMultiSelect(readOptions(), readGrading(rows), warn);
    case "TF":
      return readTrueFalse(requireAnswerRows(rows, "true", "false"), warn);
    case "SA":
      return readShortAnswer(requireAnswerRows(rows, "answer"), warn);
    case "M":
      warnOfMatchingRule(readGrading(rows), warn);
      return readMatching(requireAnswerRows(rows, "choice", "match"));
    case "WR":
    case "LA":
      requireAnswerRows(rows);
      return { type: "essay", rubric: readFeedback(findRows(rows, "answerkey")[0], 0, warn) };
    case "O":
      throw new UnsupportedType("an ordering question", findValue(rows, "title"));
    default:
      throw new InvalidQuestion(`the type is ${quote(type)}, but must be MC, MS, TF, SA, M, WR or O.`);
  }
}

function readTrueFalse(rows: readonly Row[], warn: Warn): QuestionFields {
  const answers = ["True", "False"].map((text) => {
    const [row] = findRows(rows, text.toLowerCase());
    return { text, credit: row ? readCredit(row) : 0, feedback: readFeedback(row, 1, warn) };
  });
  if (rows.length > 2 || answers.every(({ credit }) => credit === 1))
    throw new InvalidQuestion('exactly one of the rows "TRUE" and "FALSE" must have the weight 100.');
  return { type: "true-false", choices: buildChoices("single", answers) };
}

function readShortAnswer(rows: readonly Row[], warn: Warn): QuestionFields {
  const answers = rows.flatMap((row) => {
    const [, text = "", flag = ""] = row.values;
    const isPattern = /^regexp?$/i.test(flag);
    if (!isPattern && !FORMAT_FLAG.test(flag))
      throw new InvalidQuestion(
        `in row ${row.place.row!}, ${quote(flag)} stands in the cell after the answer, which may only say "regexp". Put quotes around any text that contains a comma.`,
      );
    const texts = isPattern ? listPatternTexts(text, warn) : [text];
    return texts
      .filter(Boolean)
      .map((answer) => ({ text: answer, ...toCreditAndFeedback({ credit: readCredit(row) }) }));
  });
  if (!answers.some(({ credit }) => credit === undefined))
    throw new InvalidQuestion('no "Answer" row has the weight 100.');
  return { type: "short-answer", answers };
}

/** A "Match" row is a prompt, and has the number of its right "Choice". Several prompts may have the same choice. */
function readMatching(rows: readonly Row[]): QuestionFields {
  const choiceRows = findRows(rows, "choice");
  const choices = new Map(choiceRows.map((row) => [row.values[0], readText(row, 1)]));
  if (choices.size < choiceRows.length)
    throw new InvalidQuestion('two "Choice" rows have the same number. Give each its own.');
  const pairs = findRows(rows, "match").map((row) => {
    const match = choices.get(row.values[0]);
    if (match === undefined)
      throw new InvalidQuestion(
        `row ${row.place.row!} names the choice ${quote(row.values[0] ?? "")}, which the question does not have.`,
      );
    return { prompt: readText(row, 1), match };
  });
  return buildMatchingQuestion([...pairs, ...Array.from(choices.values(), (match) => ({ prompt: "", match }))]);
}
