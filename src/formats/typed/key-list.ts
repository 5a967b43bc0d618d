// A list of keys that stands apart from the questions, such as "1. B  2. D  3. A" at the end.
import { parseField, parseLabelList, splitFields } from "./fields.js";
import { isBold, isInCapitals, isNumberedHeading } from "./headings.js";
import { follows, isFirstLabel, isNumberLabel, normalizeLabel, parseLabel, withPlainLabels } from "./labels.js";
import { countBy, looksLikeQuestion, sliceLine, textOfRuns, type Line } from "./lines.js";
import type { TypedQuestion } from "./typed-question.js";
import { namesVersion } from "./vocabulary.js";

export interface ListedKey {
  number: number;
  value: Line;
  /** How many lines of the document, without its lists of keys, stand before it. */
  at: number;
  /** The title above its part of the list. */
  section?: string;
  /** What ExamView writes after the key, such as the points. */
  details?: TypedQuestion["fields"];
}

const PAIR =
  /[\s,;|•，；]{0,40}(?:(?:Q|\p{L}{2,10})\.? ?)?(\d{1,5})(?: ?(?:[→⇒➔]|[-=]>) ?|[\s.:)=–、．：-]{0,8})(\(?(?:true|false|[A-H]{2,6}|\p{L}(?:, ?\p{L}(?!\p{L})){0,6})\)?)(?!\p{L})\.?/iuy;
const RANGE = /[\s,;，；]{0,40}(\d{1,5}) ?[-–~—]{1,2} ?(\d{1,5})[\s.:：、]{0,8}([A-H]{2,20})/y;
const WITH_TEXT =
  /^((?:(?:Q|\p{L}{2,10})\.? ?)?(\d{1,5})[\s.:)–-]{1,8}(?:(?:correct )?(?:answer|ans)[:.] ?)?)\(?\p{L}(?:[.):]|(?:, ?\p{L}){0,7} [-–—(])/iu;

function parseKeys(typed: Line, at: number): ListedKey[] {
  const line = { ...typed, text: withPlainLabels(typed.text) };
  const keys: ListedKey[] = [];
  const name = /^[\p{L} ]{3,30}\d{0,3}(?=[:：])/u.exec(line.text)?.[0] ?? "";
  const section = isNumberedHeading({ text: name }) || namesVersion(name) ? name : undefined;
  const title = section ?? (/\d/.test(name) ? "" : name);
  const add = (number: number, text: string) =>
    keys.push({ number, at, section, value: { ...line, text, runs: [{ text }] } });
  for (let offset = title ? title.length + 1 : 0; offset < line.text.length;) {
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
  return title && keys.length < (section ? 2 : 3) ? [] : keys;
}

function parseKeyWithText(lines: readonly Line[], position: number, at: number): ListedKey[] {
  const match = WITH_TEXT.exec(lines[position]!.text);
  if (!match) return [];
  const value = sliceLine(lines[position]!, match[1]!.length);
  const next = parseLabel(lines[position + 1]?.text ?? "")?.name ?? "";
  const isQuestion = !isNumberLabel(next) && (isFirstLabel(next) || follows(normalizeLabel(value.text[0]!), next));
  return isQuestion ? [] : [{ number: Number(match[2]), value, at }];
}

/** Reads "11 → any text". That is a key only if it goes on from key 10. */
function parseKeyAfterArrow(line: Line, previous: ListedKey | undefined, at: number): ListedKey[] {
  const match = /^(\d{1,5}) ?(?:[→⇒➔]|[-=]>)/.exec(line.text);
  if (!match || !previous || Number(match[1]) !== previous.number + 1) return [];
  return [{ number: previous.number + 1, value: sliceLine(line, match[0].length), at }];
}

const MAX_LINES_IN_ANSWER = 30;
const isExamViewField = (line: Line | undefined) =>
  /^(?:PTS|DIF|REF|OBJ|TOP|KEY|MSC|NAT|STA|LOC):/.test(line?.text ?? "");

/** Reads an entry of ExamView's answer section, "1. ANS: B  PTS: 1". A long answer has its own lines before "PTS:". */
function parseExamViewKey(
  lines: readonly Line[],
  start: number,
  at: number,
): { key: ListedKey; end: number } | undefined {
  const entry = /^(\d{1,5})\.\s{1,9}(?=ANS:)/;
  const match = entry.exec(lines[start]!.text);
  if (!match) return undefined;
  const [answer, ...fields] = splitFields(sliceLine(lines[start]!, match[0].length));
  const below = fields.length > 0 ? [] : lines.slice(start + 1, start + MAX_LINES_IN_ANSWER);
  const stop = below.findIndex((line) => isExamViewField(line) || entry.test(line.text));
  const parts = [sliceLine(answer!, "ANS:".length), ...below.slice(0, isExamViewField(below[stop]) ? stop : 0)];
  let end = start + parts.length;
  while (isExamViewField(lines[end])) fields.push(lines[end++]!);
  const runs = parts
    .filter(({ text }) => text)
    .flatMap((part, position) => (position > 0 ? [{ text: "\n" }, ...part.runs] : part.runs));
  const value = { ...answer!, runs, text: textOfRuns(runs) };
  const details = fields.flatMap((line) => parseField(line) ?? []).map((field) => ({ ...field, more: [] }));
  return value.text === "" ? undefined : { key: { number: Number(match[1]), value, at, details }, end };
}

/** Takes the lists of keys out of a document. */
export function extractKeyLists(lines: readonly Line[]): { lines: Line[]; keys: ListedKey[]; titles: Line[] } {
  const kept: Line[] = [];
  const titles: Line[] = [];
  const repeats = countBy(lines, (line) => (isInCapitals(line) && !parseLabel(line.text) ? line.text : undefined));
  const isTitle = (line: Line | undefined) =>
    !!line &&
    (isNumberedHeading(line) ||
      namesVersion(line.text) ||
      (repeats.get(line.text) === 2 && line.text.length > 4) ||
      (!!line.heading && !looksLikeQuestion(line.text)) ||
      (isBold(line) && /^\p{L}[\p{L} /]{3,30}:$/u.test(line.text)) ||
      /^answer (?:key|section):?$/i.test(line.text));
  const keys: ListedKey[] = [];
  for (let start = 0; start < lines.length;) {
    const run: ListedKey[] = [];
    let end = start;
    for (; end < lines.length; end++) {
      const entry = parseExamViewKey(lines, end, kept.length);
      if (entry) {
        run.push(entry.key);
        end = entry.end - 1;
        continue;
      }
      const plain = parseKeys(lines[end]!, kept.length);
      const found = plain.length > 0 ? plain : parseKeyWithText(lines, end, kept.length);
      if (found.length === 0) found.push(...parseKeyAfterArrow(lines[end]!, run.at(-1) ?? keys.at(-1), kept.length));
      if (found.length === 0) break;
      for (const key of found) run.push(key);
    }
    // Single letters are numbered statements or choices if they follow a question or lead to a choice A.
    const isInQuestion = /[?？]$/.test(kept.at(-1)?.text ?? "") || parseLabel(lines[end]?.text ?? "")?.name === "A";
    const isList = run.length > 1 && !isInQuestion && new Set(run.map(({ number }) => number)).size > 1;
    if (isList || run[0]?.details) {
      const own: Line[] = [];
      while (own.length < 3 && kept.length > 1 && isTitle(kept.at(-1))) own.unshift(kept.pop()!);
      titles.push(...own);
      for (const key of run) keys.push({ ...key, at: kept.length, section: key.section ?? own.at(-1)?.text });
    } else for (const line of lines.slice(start, (end = Math.max(end, start + 1)))) kept.push(line);
    start = end;
  }
  return { lines: kept, keys, titles };
}
