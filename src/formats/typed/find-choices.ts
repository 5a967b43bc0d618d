// Finds the lists of choices. Each way of labelling them is tried on the whole document, and the best fit is used.
import type { ChoiceList, TypedChoice } from "./choice-list.js";
import { parseField, parseLabelList } from "./fields.js";
import {
  findAlphabet,
  foldLabel,
  follows,
  isFirstLabel,
  isNumberLabel,
  parseBareLabel,
  parseLabel,
  positionInAlphabet,
  ROMAN_NUMBERS,
  type Label,
} from "./labels.js";
import { countBy, hasBreakBefore, looksLikeQuestion, sliceLine, sliceRuns, type Line } from "./lines.js";
import { parseStart } from "./question-starts.js";
import { findUnlabelledLists } from "./unlabelled-lists.js";
import { isQuestionWord } from "./vocabulary.js";

const MAX_LINES_IN_CHOICE = 40;
const MAX_NUMBERED_CHOICES = 8;

function toChoice(line: Line, { name, sign, signEnd, end }: Label): TypedChoice {
  return { name, sign, labelRuns: sliceRuns(line.runs, signEnd, end), lines: [sliceLine(line, end)], feedback: [] };
}

/** Adds the lines that stand between two labels to the first of the two choices. */
function extendChoice(choice: TypedChoice, lines: readonly Line[]): void {
  for (const line of lines) {
    const field = parseField(line);
    if (field?.field === "feedback") choice.feedback.push(field.value);
    else (choice.feedback.length > 0 ? choice.feedback : choice.lines).push(line);
  }
}

type Labels = readonly (Label | undefined)[];

function findLetterLists(lines: readonly Line[], labels: Labels): ChoiceList[] {
  const letterAt = (at: number) => (labels[at]?.name && !isNumberLabel(labels[at].name) ? labels[at] : undefined);
  const bareAt = (at: number) => (lines[at] ? parseBareLabel(lines[at].text) : undefined);
  const anyAt = (at: number) => letterAt(at) ?? bareAt(at);
  const startsList = (at: number) => isFirstLabel(letterAt(at)?.name ?? "");

  function findNext(list: ChoiceList, first: Label): [at: number, label: Label] | undefined {
    const last = list.choices.at(-1)!.name;
    for (let at = list.end; at < Math.min(lines.length, list.end + MAX_LINES_IN_CHOICE); at++) {
      const label = anyAt(at);
      // "E. coli is…" before a choice A is the next question.
      const isStem =
        startsList(at + 1) && list.choices.length > 1 && (hasBreakBefore(lines[at]!) || /[?:]$/.test(lines[at]!.text));
      if (startsList(at) || isStem || parseField(lines[at]!)?.field === "key") return undefined;
      if (!label && list.choices.length > 1 && /[?？]$|^\d{1,6}[.)] ?\p{L}/u.test(lines[at]!.text)) return undefined;
      if (!label && isQuestionWord(parseStart(lines[at]!)?.shape ?? "")) return undefined;
      if (!label) continue;
      if (!letterAt(at) && list.choices[0]!.lines[0]!.verdict && !lines[at]!.verdict) return undefined;
      const isAdjacent = at === list.end;
      if (follows(last, label.name) && (letterAt(at) || (isAdjacent && !startsList(at + 1)))) return [at, label];
      if (!letterAt(at) || label.form !== first.form) continue;
      // A label out of order is kept, so that it is put in order or reported. One that repeats a choice is a key.
      const text = lines[at]!.text.slice(label.end);
      const isRepeat = list.choices.some((choice) => choice.name === label.name && choice.lines[0]!.text === text);
      const isNear = label.name.length === 1 && positionInAlphabet(label.name) <= list.choices.length + 3;
      return isAdjacent && isNear && !isRepeat && !startsList(at + 1) ? [at, label] : undefined;
    }
    return undefined;
  }

  const lists: ChoiceList[] = [];
  for (let start = 0; start < lines.length; start++) {
    const first = anyAt(start);
    if (!first) continue;
    const isFollowedBy = (distance: number) => follows(first.name, anyAt(start + distance)?.name ?? "", distance);
    // Word's letters may run on from the previous question, and some exams label every second question F to J.
    const runsOn = first.name === "F" || follows(lists.at(-1)?.choices.at(-1)!.name ?? "", first.name);
    if (!isFirstLabel(first.name) && !(runsOn && letterAt(start) && isFollowedBy(1) && isFollowedBy(2))) continue;
    if (
      !letterAt(start) &&
      !(
        isFollowedBy(1) &&
        (letterAt(start + 1) ?? lines[start]!.verdict ?? lines[start + 1]!.verdict ?? isFollowedBy(2))
      )
    )
      continue;
    const list: ChoiceList = { kind: "letters", start, end: start + 1, choices: [toChoice(lines[start]!, first)] };
    for (let next; list.choices.length < 100 && (next = findNext(list, first)); list.end = next[0] + 1) {
      extendChoice(list.choices.at(-1)!, lines.slice(list.end, next[0]));
      list.choices.push(toChoice(lines[next[0]]!, next[1]));
    }
    if (list.choices.length < 2) continue;
    lists.push(list);
    start = list.end - 1;
  }
  checkSequences(lists);
  return lists;
}

/** Sorts choices that were set in columns. A sequence that is in no alphabet is accepted if the document keeps to it. */
function checkSequences(lists: readonly ChoiceList[]): void {
  const spell = ({ choices }: ChoiceList) => choices.map(({ name }) => foldLabel(name)).join("");
  const counts = countBy(lists, spell);
  for (const list of lists) {
    const { choices } = list;
    const names = choices.map(({ name }) => foldLabel(name));
    const alphabet = findAlphabet(names);
    const isHabit = counts.get(spell(list))! >= Math.max(3, lists.length / 4) && new Set(names).size === names.length;
    if (alphabet) choices.sort((a, b) => alphabet.indexOf(foldLabel(a.name)) - alphabet.indexOf(foldLabel(b.name)));
    if (alphabet || isHabit || names.every((name, at) => at === 0 || follows(names[at - 1]!, name))) continue;
    const wrong = Math.max(
      1,
      names.findIndex((_, at) => !findAlphabet(names.slice(0, at + 1))?.[at]),
    );
    const expected = findAlphabet(names.slice(0, wrong))?.[wrong] ?? "another letter";
    const { name, lines } = choices[wrong]!;
    const line = lines[0]!.place.line;
    list.error = `${line ? `line ${line}` : "the question"} has choice ${name} where ${expected} should be.`;
  }
}

/** Collects runs of lines that `continuesList` accepts. Code and later lines of a paragraph stay with their choice. */
function findRuns(
  kind: ChoiceList["kind"],
  lines: readonly Line[],
  labelAt: (at: number, position: number, start: number) => Label | undefined,
): ChoiceList[] {
  const lists: ChoiceList[] = [];
  for (let start = 0; start < lines.length; start++) {
    const list: ChoiceList = { kind, start, end: start, choices: [] };
    for (let at = start; at < Math.min(lines.length, list.end + MAX_LINES_IN_CHOICE); at++) {
      const label = labelAt(at, list.choices.length, start);
      const last = list.choices.at(-1);
      if (label) {
        if (last) extendChoice(last, lines.slice(list.end, at));
        list.choices.push(toChoice(lines[at]!, label));
        list.end = at + 1;
      } else if (!last || !(lines[at]!.isCode || isInsideChoice(lines[at]!, last))) break;
    }
    if (list.choices.length < 2) continue;
    lists.push(list);
    start = list.end - 1;
  }
  return lists;
}

function isInsideChoice(line: Line, choice: TypedChoice): boolean {
  const first = choice.lines[0]!;
  return (
    line.text === "\ufffc" ||
    (!parseLabel(line.text) && !looksLikeQuestion(line.text) && !first.continues && !!line.continues)
  );
}

function findNumberLists(lines: readonly Line[], labels: Labels): ChoiceList[] {
  const answersQuestionsAbove = (start: number, count: number) =>
    [1, 2].some(
      (back) =>
        labels[start - back]?.name === String(count) &&
        labels[start - back - 1]?.name === String(count - 1) &&
        looksLikeQuestion(lines[start - back - 1]!.text),
    );
  return findRuns("numbers", lines, (at, position, start) => {
    const label = labels[at];
    const expected = labels[start]?.name === "I" ? ROMAN_NUMBERS[position] : String(position + 1);
    if (!label || label.name !== expected || label.form !== labels[start]!.form) return undefined;
    const startsQuestion =
      labels[at + 1]?.name === "1" || (position > 1 && lines[at]!.blanks > lines[start + 1]!.blanks);
    const isOtherList = lines[at]!.listId?.split("/").at(-1) !== lines[start]!.listId?.split("/").at(-1);
    return startsQuestion || isOtherList ? undefined : label;
  }).filter(
    ({ start, choices }) =>
      start > 0 &&
      !answersQuestionsAbove(start, choices.length) &&
      choices.length <= MAX_NUMBERED_CHOICES &&
      choices.filter((choice) => looksLikeQuestion(choice.lines[0]!.text)).length < choices.length / 2,
  );
}

function findSignLists(lines: readonly Line[], labels: Labels): ChoiceList[] {
  const signs = countBy(labels, (label) => label?.sign || undefined);
  const boxes = labels.filter((label) => label?.sign.startsWith("[")).length;
  // Beside "+" and "-", a "#" starts a question. Beside check boxes, a bullet is only a bullet.
  const isChoiceSign = (sign: string) => (boxes > 3 ? sign.startsWith("[") : sign !== "#" || signs.size < 3);
  return findRuns("signs", lines, (at) => {
    const label = labels[at];
    if (!label?.sign || !isChoiceSign(label.sign) || parseField(lines[at]!)?.field === "key") return undefined;
    return { ...label, name: "", end: label.signEnd };
  });
}

/** Whether a key line follows the list, or some of its choices differ from the others by a sign or a style. */
function showsKey({ choices, end }: ChoiceList, lines: readonly Line[]): boolean {
  const looks = choices.map(({ sign, lines: [line] }) => {
    const runs = line!.runs.filter(({ text }) => /[\p{L}\p{N}]/u.test(text));
    return (
      sign +
      (["bold", "highlight", "color", "underline"] as const)
        .map((style) => runs.every((run) => run[style]) && runs[0]?.[style])
        .join()
    );
  });
  const field = lines[end] && parseField(lines[end]);
  return new Set(looks).size > 1 || (field?.field === "key" && parseLabelList(field.value.text) !== undefined);
}

/** Adds lists of another kind that have a question of their own. Without keys, they would be statements or notes. */
function addOtherLists(lists: ChoiceList[], others: readonly ChoiceList[], lines: readonly Line[]): ChoiceList[] {
  const taken = new Uint8Array(lines.length + 1);
  for (const { start, end } of lists) taken.fill(1, start, end);
  const free = others.filter(
    ({ start, end }) =>
      start > 0 && !taken.subarray(start - 1, end + 1).includes(1) && !parseField(lines[start - 1]!)?.field,
  );
  const keyed = free.filter((list) => list.kind === "letters" || showsKey(list, lines));
  return [...lists, ...(keyed.length > 2 && keyed.length > free.length / 2 ? free : keyed)].sort(
    (a, b) => a.start - b.start,
  );
}

/** How much a list of each kind counts. Numbers and bullets also serve for statements, and plain lines for anything. */
const WEIGHTS = { letters: 1, signs: 0.7, numbers: 0.6, unlabelled: 0.3 };

export function findChoiceLists(lines: readonly Line[], { allowUnlabelled = true } = {}): ChoiceList[] {
  const labels = lines.map(({ text }) => parseLabel(text));
  const score = (lists: ChoiceList[]) => lists.reduce((sum, { kind }) => sum + WEIGHTS[kind], 0);
  const candidates = [findLetterLists, findSignLists, findNumberLists].map((find) => find(lines, labels));
  const best = candidates.reduce((best, lists) => (score(lists) > score(best) ? lists : best));
  const covered = best.reduce((sum, { start, end }) => sum + end - start, 0);
  const mixed = candidates.reduce(
    (lists, others) => (others === best ? lists : addOtherLists(lists, others, lines)),
    best,
  );
  if (!allowUnlabelled || covered > lines.length / 4) return mixed;
  const unlabelled = findUnlabelledLists(lines);
  return score(unlabelled) > score(best) ? unlabelled : mixed;
}
