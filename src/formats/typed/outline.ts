// Divides the lines of a document into questions, headings and other text. It does not yet decide what is right.
import { attachVerdicts, letterNumberedChoices } from "./choice-records.js";
import type { Block } from "./document.js";
import { findFields } from "./field-lines.js";
import { parseField, parseLabelList, splitFields } from "./fields.js";
import { findChoiceLists } from "./find-choices.js";
import { splitInlineChoices } from "./inline-choices.js";
import { splitJoinedStarts } from "./joined-starts.js";
import { extractKeyLists } from "./key-list.js";
import { assignListedKeys } from "./listed-keys.js";
import { countBy, hasBreakBefore, looksLikeQuestion, toLines, withoutTypewriterFont, type Line } from "./lines.js";
import { groupMatchingItems } from "./matching.js";
import { removeReviewLabels } from "./moodle-review.js";
import { OutlineBuilder } from "./outline-builder.js";
import { findStarts } from "./question-starts.js";
import { areStatements, endsInTruth, hasMarkedTruth, takeStatementKeys } from "./statements.js";
import { flattenTables } from "./tables.js";
import { keyFields, type TypedQuestion } from "./typed-question.js";

export interface Outline {
  questions: TypedQuestion[];
  /** The stretches of text that belong to no question. */
  loose: Line[][];
  last: Line | undefined;
}

export function outline(blocks: readonly Block[]): Outline {
  const paragraphs = withoutTypewriterFont(flattenTables(blocks));
  const { lines: own, removed } = removeReviewLabels(attachVerdicts(letterNumberedChoices(toLines(paragraphs))));
  const { lines: whole, keys, titles } = extractKeyLists(splitJoinedStarts(own).flatMap(splitFields));
  const positions: number[] = [];
  const lines = splitInlineChoices(whole, positions);
  const { questions: found, loose, preamble } = divide(lines);
  restoreFirstStem(found, preamble, loose);
  if (loose.at(-1)?.at(-1) === lines.at(-1)) moveExplanations(found, loose);
  for (const question of found) if (!question.list) findOtherChoices(question);
  const questions = takeAnswerRuns(found, loose);
  takeStatementKeys(questions);
  markPreamble(questions);
  const unused = assignListedKeys(
    questions.filter(({ isInPreamble }) => !isInPreamble),
    keys.map((key) => ({ ...key, at: positions[key.at] ?? lines.length })),
  );
  if (unused.length > 0)
    loose.push(unused.map(({ number, value }) => ({ ...value, text: `${number}. ${value.text}` })));
  for (const stretch of [removed, titles])
    if (stretch.length > 0) loose.push(stretch.map((line) => ({ ...line, isKnownLabel: true })));
  return { questions: groupMatchingItems(questions), loose, last: lines.at(-1) };
}

/** Lines such as "+: right answer" and "-: wrong answer" explain the signs, and are not choices. */
const isLegend = (lines: readonly Line[]) =>
  lines.length === 2 &&
  lines[0]!.text[0] !== lines[1]!.text[0] &&
  lines.every(({ text }) => /^[+*-] ?[:=] /.test(text));

function divide(lines: readonly Line[]): OutlineBuilder {
  const hasStatements = areStatements(lines);
  const lists = hasStatements ? [] : findChoiceLists(lines);
  const fields = findFields(lines, lists);
  const starts = findStarts(lines, lists, (at) => fields.get(at)?.field === "key");
  const hasHeadings = lines.some(({ heading }) => heading);
  const repeats = countBy(lines, (line) => (hasBreakBefore(line) ? line.text : undefined));
  const phrase = ({ text }: Line) => /^[\p{L} ]{6,40}(?=[:.]|$)/u.exec(text)?.[0];
  const phrases = countBy(lines, phrase);
  const isNumbered = starts.size > (hasStatements ? lines.length / 4 : lists.length / 2);
  const builder = new OutlineBuilder({
    isRepeated: (line) => (phrases.get(phrase(line) ?? "") ?? 0) >= Math.max(3, lists.length / 2),
    isNumbered,
    hasLists: lists.length > 0,
    mayBeHeading: ({ text }) => !hasHeadings && repeats.get(text) === 1 && /^\p{Lu}[^:]*$/u.test(text),
  });
  for (let at = 0, next = 0; at < lines.length; at++) {
    const [line, start, field, list] = [lines[at]!, starts.get(at), fields.get(at), lists[next]];
    if (at === list?.start) {
      const own = lines.slice(at, list.end);
      if (isNumbered && builder.questions.length === 0 && isLegend(own)) builder.pending.push(...own);
      else builder.addChoices(list, own);
      at = lists[next++]!.end - 1;
    } else if (start) builder.addStart(line, at, start);
    else if (field) builder.addField(field, at, starts.has(at + 1) || starts.has(at + 2) || starts.has(at + 3));
    else if (!isNumbered && (hasStatements ? endsInTruth(line) : at + 1 !== list?.start && hasMarkedTruth(line)))
      builder.addStatement(line, at);
    else builder.pending.push(line);
  }
  builder.settle(builder.pending.splice(0));
  return builder;
}

/** The paragraphs before a first question without a number are its own if the other questions have several too. */
function restoreFirstStem(
  [first, ...others]: readonly TypedQuestion[],
  preamble: readonly Line[],
  loose: Line[][],
): void {
  const long = others.filter(({ stem }) => stem.slice(1).some(hasBreakBefore)).length;
  const own = preamble.slice(Math.max(0, preamble.findLastIndex(hasBreakBefore)));
  const isProse = /[.:\ufffc]$/.test(own.at(-1)?.text ?? "");
  if (!first || !isProse || long < others.length / 4 || loose[0]?.at(-1) !== own.at(-1)) return;
  first.stem = [...own, ...first.stem];
  loose[0]!.splice(-own.length);
  if (loose[0]!.length === 0) loose.shift();
}

/**
 * Without numbers, text after a key looks like the start of the next question. If every question but the first seems to
 * start with an extra paragraph, and one more follows the last question, those
 * paragraphs explain the questions before them.
 */
function moveExplanations(questions: readonly TypedQuestion[], loose: Line[][]): void {
  // Without blank lines, only the same number of lines in every question shows where it starts.
  const hasOneLineEach =
    loose.at(-1)?.length === 1 && questions.every(({ stem, start }, at) => !start && stem.length === (at > 0 ? 2 : 1));
  const lastBreak = ({ stem, start }: TypedQuestion) =>
    start ? 0 : Math.max(0, hasOneLineEach ? stem.length - 1 : stem.findLastIndex(hasBreakBefore));
  const long = questions.filter((question) => lastBreak(question) > 0).length;
  if (long < Math.max(3, (questions.length - 1) * 0.8) || lastBreak(questions[0]!) > 0) return;
  for (const [at, question] of questions.entries()) {
    const [value, ...more] = question.stem.splice(0, lastBreak(question));
    if (!value) continue;
    questions[at - 1]!.fields.push({ line: value, name: "", field: "feedback", value, more });
    question.first = question.stem[0]!;
  }
  const value = loose.at(-1)?.[0];
  if (!hasOneLineEach || !value || looksLikeQuestion(value.text)) return;
  questions.at(-1)!.fields.push({ line: value, name: "", field: "feedback", value, more: [] });
  loose.pop();
}

/** One question may label its choices differently from the rest of the document. */
function findOtherChoices(question: TypedQuestion): void {
  const list = findChoiceLists(question.stem, { allowUnlabelled: false }).at(-1);
  const key = keyFields(question)[0];
  if (!list || list.start === 0 || list.end < question.stem.length || (key && !parseLabelList(key.value.text))) return;
  question.list = list;
  question.stem = question.stem.slice(0, list.start);
}

/** Numbered lines that ask nothing, after as many questions without keys, are the answers to those questions. */
function takeAnswerRuns(questions: readonly TypedQuestion[], loose: Line[][]): TypedQuestion[] {
  const runs: TypedQuestion[][] = [];
  for (const [at, question] of questions.entries()) {
    if (at > 0 && (question.number ?? NaN) > (questions[at - 1]!.number ?? NaN)) runs.at(-1)!.push(question);
    else runs.push([question]);
  }
  const askingShare = (run: TypedQuestion[]) =>
    run.filter(({ list, stem }) => list ?? looksLikeQuestion(stem[0]?.text ?? "")).length / run.length;
  const hasKey = (question: TypedQuestion) => keyFields(question).some(({ value }) => value.text !== "");
  return runs.flatMap((run, at) => {
    const asked = runs[at - 1];
    if (!asked || run.length < 3 || run.at(-1)!.number !== asked.at(-1)!.number || asked.some(hasKey)) return run;
    const hasOwnKeys = run.some((question) => hasKey(question) && question.stem.some(({ text }) => text));
    if (hasOwnKeys || askingShare(run) > 0 || askingShare(asked) < 0.5) return run;
    const byNumber = new Map(asked.map((question) => [question.number, question]));
    for (const answer of run) giveAnswer(answer, byNumber.get(answer.number), loose);
    return [];
  });
}

function giveAnswer(
  { first, stem, fields }: TypedQuestion,
  question: TypedQuestion | undefined,
  loose: Line[][],
): void {
  if (!question) {
    loose.push([first, ...stem.slice(1), ...fields.flatMap(({ line, more }) => [line, ...more])]);
    return;
  }
  const [key, ...rest] = stem.filter(({ text }) => text !== "");
  const field = key && parseField(key);
  question.listedKey = field?.field === "key" ? field.value : key;
  question.fields = [...question.fields, ...fields];
  if (rest.length > 0) loose.push(rest);
}

function markPreamble(questions: readonly TypedQuestion[]): void {
  const firstReal = questions.findIndex((question) => question.list ?? question.listedKey ?? keyFields(question)[0]);
  const restart = questions.slice(0, firstReal + 1).findLastIndex(({ number }) => (number ?? 1) === 1);
  for (const question of questions.slice(0, Math.max(0, restart))) question.isInPreamble = true;
}
