// Finds choices that have no labels. Only the regularity of the document shows where each question starts, so several
// ways of dividing it are tried, and the one that gives the most questions of the same length is used.
import type { ChoiceList } from "./choice-list.js";
import { EMBEDDED } from "./document.js";
import { parseField, parseLabelList } from "./fields.js";
import { countBy, hasBreakBefore, looksLikeQuestion, mostCommon, type Line } from "./lines.js";
import { parseStart } from "./question-starts.js";

const MIN_CHOICES = 2;
const MAX_CHOICES = 8;

interface Section {
  start: number;
  end: number;
}

const endsStem = ({ text, isCode }: Line) => looksLikeQuestion(text) || /(?:[:：…]|\.\.\.)$/.test(text) || !!isCode;

/** A line of text and a picture are an answer and its illustration, and not two choices. */
const mixesTextAndPictures = (lines: readonly Line[]) =>
  lines.length === 2 && lines.filter(({ text, isCode }) => text === EMBEDDED && !isCode).length === 1;

/** The positions of the keys, if every question has the same number of lines, and its last is a letter or a digit. */
function findRecordEnds(lines: readonly Line[]): number[] {
  const isLone = (at: number) => /^[A-Ha-h\d]$/.test(lines[at]!.text);
  for (let size = MIN_CHOICES + 2; size <= Math.min(MAX_CHOICES + 2, lines.length / 3); size++) {
    if (lines.length % size !== 0) continue;
    const ends = Array.from({ length: lines.length / size }, (_, record) => (record + 1) * size - 1);
    const afterWords = ends.filter((at) => /\p{L}{2}/u.test(lines[at - 1]!.text));
    if (afterWords.length > 1 && ends.every((at) => isLone(at) && !isLone(at - size + 1))) return ends;
  }
  return [];
}

export function findUnlabelledLists(lines: readonly Line[]): ChoiceList[] {
  const fields = lines.map(parseField);
  const names = countBy(fields, (field) => (field && parseLabelList(field.value.text) ? field.name : undefined));
  const ends = lines.flatMap((_, at) => (!lines[at + 1] || hasBreakBefore(lines[at + 1]!) ? at : []));
  const loneEnds = ends.filter((at) => /^[A-Ha-h\d]$/.test(lines[at]!.text));
  const loneKeys = new Set(loneEnds.length > Math.max(2, ends.length * 0.8) ? loneEnds : findRecordEnds(lines));
  const isField = fields.map(
    (field, at) => loneKeys.has(at) || (!!field && (!!field.field || (names.get(field.name) ?? 0) > 1)),
  );
  const isBold = (at: number) => lines[at]!.runs.every((run) => run.bold || run.text.trim() === "");
  const isStart = lines.map((line) => !["alone", ":#"].includes(parseStart(line)?.shape ?? "alone"));
  const isNumbered = isStart.filter(Boolean).length > lines.length / (MAX_CHOICES + 1);
  const rules = countBy(lines, ({ rule }) => rule).keys();
  const dividers: ((at: number) => boolean)[] = [
    (at) => isStart[at]!,
    ...Array.from(rules, (rule) => (at: number) => lines[at]!.rule === rule),
    (at) => hasBreakBefore(lines[at]!),
    (at) => lines[at]!.blanks > 1,
    (at) => !!isField[at - 1] && !isField[at],
    (at) => endsStem(lines[at]!),
    isBold,
  ];

  let best = { sections: [] as Section[], size: 0, count: 0 };
  for (const startsSection of dividers) {
    const sections: Section[] = [];
    for (let at = 0; at < lines.length; at++) {
      if (at === 0 || lines[at]!.heading || (isNumbered && isStart[at]) || startsSection(at))
        sections.push({ start: at, end: at });
      if (sections.at(-1)!.end === at && !isField[at]) sections.at(-1)!.end++;
    }
    const sizes = sections.map(({ start, end }) =>
      mixesTextAndPictures(lines.slice(start + 1, end)) ? 0 : end - start - 1,
    );
    const [size = 0, count] = mostCommon(countBy(sizes, (n) => (n >= MIN_CHOICES && n <= MAX_CHOICES ? n : undefined)));
    const isRegular = count >= sections.length / 3 && (count > 1 || isField.includes(true));
    if (isRegular && count > best.count) best = { sections, size, count };
  }
  return best.sections.flatMap((section) => toList(lines, section, best.size));
}

function toList(lines: readonly Line[], { start: first, end }: Section, usualSize: number): ChoiceList[] {
  const section = lines.slice(first, end);
  const stemEnd = section.slice(0, -MIN_CHOICES).findLastIndex(endsStem) + 1;
  const isUsual = section.length === usualSize + 1;
  const start = first + (isUsual ? 1 : Math.max(1, stemEnd));
  if (end - start < MIN_CHOICES) return [];
  const isClear = end - start === usualSize || (stemEnd > 0 && end - start < usualSize);
  const choices = lines
    .slice(start, end)
    .map((line) => ({ name: "", sign: "", labelRuns: [], lines: [line], feedback: [] }));
  const error = isClear
    ? undefined
    : `the choices have no letters, and most questions have ${usualSize} of them, so it is not clear which lines are the choices here. Write a letter before each choice.`;
  return [{ kind: "unlabelled", start, end, choices, error }];
}
