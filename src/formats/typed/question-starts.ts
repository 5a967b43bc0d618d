// Finds the lines that start a question: "12.", "Câu 12:", "Question:" or "T1A01 (C)". Statements and steps are
// numbered too, so a number counts only if its form is usual in the document and it fits the sequence.
import { normalizeText } from "../table/vocabulary.js";
import type { ChoiceList } from "./choice-list.js";
import { isDirective, normalizeLabel } from "./labels.js";
import { countBy, mostCommon, withPlainSpaces, type Line } from "./lines.js";
import { fieldNamed, isQuestionWord, isSectionWord } from "./vocabulary.js";

export interface Start {
  /** The same for all the questions that are numbered in one way: "" for a bare number, or else a word or a sign. */
  shape: string;
  number?: number;
  /** The punctuation after the number. */
  form?: string;
  /** Where the question's text starts. */
  end: number;
  id?: string;
  /** True if the rest of the line describes the question, and is not its text. */
  hasNotes?: boolean;
  /** The letters of the key, if they stand with the id or before the number. */
  key?: string;
}

const ID_LINE = /^([A-Z][A-Z\d-]{1,12}\d) {0,3}\(([A-H])\)\s*(?:\[.{0,200}\]$)?/;
const NAMED_ID = /^(?:(?:item|question) )?id ?[:#] ?([\w.-]{1,40})(?=\s|$)/i;
const BLANK_BEFORE_NUMBER = /^(?:_{1,20}([A-HTF])_{1,20}|_{2,20}|[(（] {0,9}([A-H])? {0,9}[)）])\s{0,9}(?=\d)/;
const BARE_NUMBER =
  /^[(（[]?(\p{Nd}{1,6}(?:\.\d{1,3}(?=[.)] ))?) ?(\.-|\.\)|[.:](?!\d{1,3}(?![\d\p{L}]))|[)）\]．、：]|[-–](?!\d)|\t|$|(?<= )(?=\p{Lu}))/u;
const WORD_AND_NUMBER =
  /^([\p{L}№#][\p{L}\p{M} ]{0,20})[.:#№-]? ?(\p{Nd}{1,6})(?!\p{Nd})[题題]? ?([.:)：．、–-](?!\d)|$|(?=[\s(])|(?<=[题題] ?))/u;
const NUMBER_AND_WORD = /^(\d{1,6})[-. ]{1,2}(\p{L}{3,12})(?:[.:]|$)/u;
const WORD_OR_SIGN = /^(?:(\p{L}{1,12})(?:\.(?:questionText|text)(?=:))? ?[:：.)]|<question\w{0,3}>|[?#])/u;

export function parseStart(line: Line): Start | undefined {
  const text = withPlainSpaces(line.text);
  if (isDirective(text)) return undefined;
  const id = ID_LINE.exec(text);
  if (id) return { shape: "id", end: id[0].length, id: id[1], key: id[2] };
  const named = NAMED_ID.exec(text);
  if (named) return { shape: "id", end: named[0].length, id: named[1], hasNotes: true };
  const after = NUMBER_AND_WORD.exec(text);
  if (after && isQuestionWord(after[2]!)) return { shape: "after", number: Number(after[1]), end: after[0].length };
  const [blank = "", inBlank, inBrackets] = BLANK_BEFORE_NUMBER.exec(text) ?? [];
  const bare = BARE_NUMBER.exec(text.slice(blank.length));
  if (bare && bare[1] !== "0") {
    const number = Number(normalizeLabel(bare[1]!).split(".").at(-1));
    return {
      shape: bare[2] === "" ? "alone" : "",
      number,
      form: bare[2],
      end: blank.length + bare[0].length,
      key: inBlank ?? inBrackets,
    };
  }
  const worded = WORD_AND_NUMBER.exec(text);
  if (worded) {
    const [whole, word = "", digits = "", form] = worded;
    const shape = normalizeText(word) || word;
    const isDelimited = !!form || whole.length === text.length || isQuestionWord(word) || /^[第№#]/.test(word);
    if (isDelimited && !isSectionWord(word) && !fieldNamed(shape))
      return { shape, number: Number(normalizeLabel(digits)), end: whole.length };
  }
  const [whole, word] = WORD_OR_SIGN.exec(text) ?? [];
  return whole && (!word || isQuestionWord(word)) ? { shape: `:${word ?? whole[0]!}`, end: whole.length } : undefined;
}

interface Candidate extends Start {
  at: number;
  /** How many lists of choices come before the line. */
  gap: number;
}

/** Returns the starts by the position of their line. `isKeyLine` tells where a question has been answered. */
export function findStarts(
  lines: readonly Line[],
  lists: readonly ChoiceList[],
  isKeyLine: (at: number) => boolean,
): Map<number, Start> {
  const all: Candidate[] = [];
  const keysBefore: number[] = [];
  for (let at = 0, gap = 0, keys = 0; at < lines.length; at++) {
    if (at === lists[gap]?.start) at = lists[gap++]!.end - 1;
    else if (isKeyLine(at)) keys++;
    else {
      const start = parseStart(lines[at]!);
      if (start) all.push({ ...start, at, gap });
      keysBefore[at] = keys;
    }
  }
  const candidates = keepUsualShapes(all, lists);
  const starts = new Map<number, Start>();
  let last: Candidate | undefined;
  for (let position = 0; position < candidates.length;) {
    const first = candidates[position]!;
    let end = position + 1;
    const continuesRun = (next: Candidate | undefined, previous: Candidate) =>
      next?.gap === first.gap &&
      next.form === first.form &&
      next.number === previous.number! + 1 &&
      keysBefore[next.at] === keysBefore[first.at];
    if (first.shape === "" && first.number === 1) while (continuesRun(candidates[end], candidates[end - 1]!)) end++;
    const run = candidates.slice(position, end);
    const isOpen = last?.gap === first.gap && keysBefore[last.at] === keysBefore[first.at];
    for (const start of questionsInRun(run, last, candidates[end], isOpen, lists.length > 0))
      starts.set(start.at, (last = start));
    position = end;
  }
  return starts;
}

/** Decides whether lines numbered 1, 2, 3 are questions, or a list inside a question or its explanation. */
function questionsInRun(
  run: Candidate[],
  last: Candidate | undefined,
  next: Candidate | undefined,
  isOpen: boolean,
  hasLists: boolean,
): Candidate[] {
  const final = run.at(-1)!;
  if (!last || final.shape !== "") return run;
  const expected = (last.number ?? NaN) + 1;
  const resumes = next?.number === expected;
  const isContinued = next?.number === final.number! + 1;
  if (run.length === 1) return isOpen && hasLists && final.number !== expected && resumes ? [] : run;
  if (!isOpen && final.number === expected && next?.gap !== final.gap) return [final];
  if (resumes) return [];
  return isContinued || !hasLists || (!isOpen && (!next || next.gap === final.gap)) ? run : [];
}

function keepUsualShapes(all: readonly Candidate[], lists: readonly ChoiceList[]): Candidate[] {
  const firstInGap = new Map(all.map((start) => [`${start.gap} ${start.shape}`, start] as const));
  const counts = countBy(lists.length > 0 ? firstInGap.values() : all, ({ shape }) => shape);
  const direct = countBy(all, ({ at, gap, shape }) => (lists[gap]?.start === at + 1 ? shape : undefined));
  const steps = countBy(all.keys(), (at) => {
    const { shape, number = NaN } = all[at]!;
    return all
      .slice(at + 1, at + 8)
      .some(
        (next) =>
          next.shape === shape &&
          (next.number === number + 1 ||
            (shape !== "alone" && (next.number ?? NaN) > number && next.number! < number + 6)),
      )
      ? shape
      : undefined;
  });
  const isUsual = (shape: string) => {
    const isKnown =
      shape === "" || shape === "id" || shape === "after" || shape.startsWith(":") || isQuestionWord(shape);
    const isCounting =
      (steps.get(shape) ?? 0) >= (counts.get(shape)! - 1) * (shape === "alone" ? 0.8 : 0.5) && steps.has(shape);
    if (!isKnown && !isCounting) return false;
    if (shape === "alone" && counts.get(shape)! < (counts.get("") ?? 0)) return false;
    return counts.get(shape)! > lists.length / 2 || ((direct.get(shape) ?? 0) > 1 && (isCounting || shape !== ""));
  };
  const usual = new Map([...counts].filter(([shape]) => isUsual(shape)));
  const [worded, wordedCount] = mostCommon(new Map([...usual].filter(([shape]) => shape !== "")));
  const isWorded = wordedCount >= Math.max(2, lists.length * 0.8);
  const [numbered, numberedCount] = mostCommon(new Map([...usual].filter(([shape]) => !shape.startsWith(":"))));
  // After a question's number, a line that starts with "#" is a comment in its code.
  const isComment = ({ shape, gap, at }: Candidate) =>
    shape === ":#" && numberedCount >= usual.get(shape)! && (firstInGap.get(`${gap} ${numbered!}`)?.at ?? at) < at;
  // Where questions are "Question 1", "Question 2", a bare number is a statement.
  const isStatement = ({ shape, gap }: Candidate) => {
    const start = shape === "" && isWorded ? firstInGap.get(`${gap} ${worded!}`) : undefined;
    return !!start && !isComment(start);
  };
  return all.filter((start) => usual.has(start.shape) && !isComment(start) && !isStatement(start));
}
