// A list of keys that stands apart from the questions, such as "1. B  2. D  3. A" at the end.
import { parseLabelList } from "./fields.js";
import { follows, isFirstLabel, isNumberLabel, normalizeLabel, parseLabel } from "./labels.js";
import { sliceLine, type Line } from "./lines.js";

export interface ListedKey {
  number: number;
  value: Line;
  /** How many lines of the document, without its lists of keys, stand before it. */
  at: number;
}

const PAIR =
  /[\s,;|•，；]{0,40}(?:(?:Q|\p{L}{2,10})\.? ?)?(\d{1,5})[\s.:)=–、．：-]{0,8}(\(?(?:true|false|[A-H]{2,6}|\p{L}(?:, ?\p{L}(?!\p{L})){0,6})\)?)(?!\p{L})\.?/iuy;
const RANGE = /[\s,;，；]{0,40}(\d{1,5}) ?[-–~—]{1,2} ?(\d{1,5})[\s.:：、]{0,8}([A-H]{2,20})/y;
const WITH_TEXT =
  /^((?:(?:Q|\p{L}{2,10})\.? ?)?(\d{1,5})[\s.:)–-]{1,8}(?:(?:correct )?(?:answer|ans)[:.] ?)?)\(?\p{L}(?:[.):]| [-–—(])/iu;

function parseKeys(line: Line, at: number): ListedKey[] {
  const keys: ListedKey[] = [];
  const add = (number: number, text: string) => keys.push({ number, at, value: { ...line, text, runs: [{ text }] } });
  const title = /^[\p{L} ]{3,30}[:：]/u.exec(line.text)?.[0] ?? "";
  for (let offset = title.length; offset < line.text.length;) {
    RANGE.lastIndex = PAIR.lastIndex = offset;
    const range = RANGE.exec(line.text);
    const isRange = range !== null && range[3]!.length === Number(range[2]) - Number(range[1]) + 1;
    const match = isRange ? range : PAIR.exec(line.text);
    if (!match) return /^[\s,;|]*$/.test(line.text.slice(offset)) ? keys : [];
    if (isRange) Array.from(range[3]!).forEach((letter, position) => add(Number(range[1]) + position, letter));
    else if (parseLabelList(match[2]!) ?? /^(?:true|false)$/i.test(match[2]!)) add(Number(match[1]), match[2]!);
    else return [];
    offset += match[0].length;
  }
  return title && keys.length < 3 ? [] : keys;
}

function parseKeyWithText(lines: readonly Line[], position: number, at: number): ListedKey[] {
  const match = WITH_TEXT.exec(lines[position]!.text);
  if (!match) return [];
  const value = sliceLine(lines[position]!, match[1]!.length);
  const next = parseLabel(lines[position + 1]?.text ?? "")?.name ?? "";
  const isQuestion = !isNumberLabel(next) && (isFirstLabel(next) || follows(normalizeLabel(value.text[0]!), next));
  return isQuestion ? [] : [{ number: Number(match[2]), value, at }];
}

/** Takes the lists of keys out of a document. */
export function extractKeyLists(lines: readonly Line[]): { lines: Line[]; keys: ListedKey[] } {
  const kept: Line[] = [];
  const keys: ListedKey[] = [];
  for (let start = 0; start < lines.length;) {
    const run: ListedKey[] = [];
    let end = start;
    for (; end < lines.length; end++) {
      const plain = parseKeys(lines[end]!, kept.length);
      const found = plain.length > 0 ? plain : parseKeyWithText(lines, end, kept.length);
      if (found.length === 0) break;
      for (const key of found) run.push(key);
    }
    // Single letters are numbered statements or choices if they follow a question or lead to a choice A.
    const isInQuestion = /[?？]$/.test(kept.at(-1)?.text ?? "") || parseLabel(lines[end]?.text ?? "")?.name === "A";
    const isList = run.length > 1 && !isInQuestion && new Set(run.map(({ number }) => number)).size > 1;
    if (isList) for (const key of run) keys.push(key);
    else for (const line of lines.slice(start, (end = Math.max(end, start + 1)))) kept.push(line);
    start = end;
  }
  return { lines: kept, keys };
}

interface Numbered {
  at: number;
  number?: number;
  listedKey?: Line;
}

/**
 * Gives each key to the question before it that has its number. Where the numbering restarts, the second key 1 is for
 * the second question 1, but only if there are as many such keys as questions. Returns the keys that were not used.
 */
export function assignListedKeys(questions: readonly Numbered[], keys: readonly ListedKey[]): ListedKey[] {
  const unused: ListedKey[] = [];
  let [firstQuestion, firstKey] = [0, 0];
  while (firstKey < keys.length) {
    let [endQuestion, endKey] = [firstQuestion, firstKey];
    while (endQuestion < questions.length && questions[endQuestion]!.at < keys[firstKey]!.at) endQuestion++;
    while (endKey < keys.length && keys[endKey]!.at <= (questions[endQuestion]?.at ?? Infinity)) endKey++;
    const isOnlyListAtTop = endQuestion === 0 && endKey === keys.length;
    const part = isOnlyListAtTop ? questions : questions.slice(firstQuestion, endQuestion);
    const partKeys = keys.slice(firstKey, endKey);
    const byPosition = part.length === partKeys.length && part.every(({ number }) => number === undefined);
    const questionsByNumber = groupByNumber(
      byPosition ? part.map((question, at) => Object.assign(question, { number: at + 1 })) : part,
    );
    for (const [number, sameKeys] of groupByNumber(partKeys)) {
      const sameQuestions = questionsByNumber.get(number) ?? [];
      if (sameQuestions.length !== sameKeys.length) for (const key of sameKeys) unused.push(key);
      else sameQuestions.forEach((question, position) => (question.listedKey = sameKeys[position]!.value));
    }
    [firstQuestion, firstKey] = [endQuestion, endKey];
  }
  return unused;
}

function groupByNumber<Item extends { number?: number }>(items: readonly Item[]): Map<number | undefined, Item[]> {
  const groups = new Map<number | undefined, Item[]>();
  for (const item of items) {
    if (!groups.has(item.number)) groups.set(item.number, []);
    groups.get(item.number)!.push(item);
  }
  return groups;
}
