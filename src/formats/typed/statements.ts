// True-or-false statements that have their key on the same line, as in "Ice floats. T".
import { parseField } from "./fields.js";
import { isNumberLabel, parseLabel } from "./labels.js";
import { sliceLine, type Line } from "./lines.js";
import { splitTruthAnswer } from "./open-questions.js";
import { keyFields, type TypedQuestion } from "./typed-question.js";
import { parseTruth } from "./vocabulary.js";

const LAST_WORD = /(?:\s[-–—:=→]\s|[\s.])[([]?(\p{Lu}\p{L}{0,10}|[√✓✗×])[)\]]?\.?$/u;
const MIN_STATEMENTS = 3;
const MIN_SHARE = 0.8;

function splitStatement(line: Line): { text: Line; isTrue: boolean } | undefined {
  const { 0: whole = "", 1: word = "" } = LAST_WORD.exec(line.text.slice(-20)) ?? [];
  const isTrue = whole ? (/^(?:V|Vero)$/i.test(word) ? true : parseTruth(word)) : undefined;
  const label = parseLabel(line.text)?.name;
  if (isTrue === undefined || (label && !isNumberLabel(label)) || parseField(line)?.field) return undefined;
  const text = sliceLine(line, 0, line.text.length - whole.length + Number(whole.startsWith(".")));
  // "212 F" and "9 V" are measurements.
  if (word.length === 1 && /^ \p{L}\.?$/u.test(whole) && /[\d°]$/.test(text.text)) return undefined;
  // "True or False" and "V / F" are for the candidate to choose from.
  const offersBoth = /(?:^|[\s([])(?:[TVF]|true|vero|verdad\p{L}{1,5}|vrai)(?: ?\/| or?| ou)?$/iu.test(
    text.text.slice(-20),
  );
  return offersBoth || text.text.length < 8 ? undefined : { text, isTrue };
}

/** One line may end in "vitamin F". It takes most of the lines, and both values, to show a convention. */
export function areStatements(lines: readonly Line[]): boolean {
  const values: boolean[] = [];
  for (const [at, line] of lines.entries()) {
    const statement = splitStatement(line);
    if (statement) values.push(statement.isTrue);
    else if (at + 1 - values.length > lines.length * (1 - MIN_SHARE) + 1) return false;
  }
  return values.length >= MIN_STATEMENTS && new Set(values).size === 2;
}

export const endsInTruth = (line: Line) => splitStatement(line) !== undefined;

/** "Ice floats. (True / False)", with one of the two words marked, is a whole question. */
export const hasMarkedTruth = (line: Line) =>
  /\p{L} ?\/ ?\p{L}{1,10} ?[)\]]/u.test(line.text) && !!splitTruthAnswer([line]);

/** Moves the last word of each statement into its key, if that is how the document gives the keys. */
export function takeStatementKeys(questions: readonly TypedQuestion[]): void {
  const open = questions.filter((question) => !question.list && keyFields(question).length === 0);
  if (!areStatements(open.map(({ stem }) => stem.at(-1)!).filter(Boolean))) return;
  for (const question of open) {
    const line = question.stem.at(-1);
    const statement = line && splitStatement(line);
    if (!statement) continue;
    const text = statement.isTrue ? "True" : "False";
    question.stem = [...question.stem.slice(0, -1), statement.text];
    question.fields.push({ line, name: "", field: "key", value: { ...line, text, runs: [{ text }] }, more: [] });
  }
}
