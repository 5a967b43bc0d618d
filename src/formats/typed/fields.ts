// Lines that give a named value, such as "Answer: B", "BENAR=A" or "Explanation: …".
import { normalizeText } from "../table/vocabulary.js";
import { normalizeLabel } from "./labels.js";
import { sliceLine, splitLine, withPlainSpaces, type Line } from "./lines.js";
import { fieldNamed, type Field } from "./vocabulary.js";

export interface FieldLine {
  line: Line;
  /** The normalised name. It is empty for a letter that stands alone. */
  name: string;
  /** What the line gives, if its name is known. */
  field: Field | undefined;
  value: Line;
}

const NAMED = /^[^\p{L}\p{N}]{0,6}(\p{L}[\p{L}\p{M} '‘’`ʻ.()*]{0,40})(?:[:：=】]|[-–—→](?=[\s>]))[-:：>*]{0,3}/u;
const NAMED_LETTER =
  /^[^\p{L}\p{N}]{0,6}(\p{L}[\p{L}\p{M} '‘’`ʻ]{0,40}?)(?:[ .-]{1,3}|(?<=\p{Script=Han}))(?=[([]?[\p{L}\d](?:[.)\]]|$|, ?\p{L}\b))/u;

export function parseField(line: Line): FieldLine | undefined {
  const title = /^(?:(?:show|view|see) (?:the )?)?(answer|explanation|feedback|solution)$/i
    .exec(line.text)?.[1]!
    .toLowerCase();
  if (title) return { line, name: title, field: fieldNamed(title), value: sliceLine(line, line.text.length) };
  let unknown: FieldLine | undefined;
  for (const pattern of [NAMED, NAMED_LETTER]) {
    const match = pattern.exec(withPlainSpaces(line.text));
    if (!match || /^\p{L}[.)]/u.test(match[1]!)) continue;
    const name = normalizeText(match[1]!);
    const parsed = { line, name, field: fieldNamed(name), value: sliceLine(line, match[0].length) };
    if (parsed.field === "key" || (parsed.field && pattern === NAMED)) return parsed;
    if (!parsed.field && name.length > 1 && (pattern === NAMED || parsed.value.text.length < 5)) unknown ??= parsed;
  }
  const short = /^(?:ans\.|[@~](?= ))/i.exec(line.text)?.[0];
  if (!short) return unknown;
  // Respondus writes "~" before the feedback for a right answer, and "@" before other feedback.
  return { line, name: short, field: short.length > 1 ? "key" : "feedback", value: sliceLine(line, short.length) };
}

const JOINING_WORD = /\s(?:and|und|et|và|dan|va|ve|y|и|і)\s/gi;

/** Reads "B", "(b)", "A, C", "A and C" or "ACD" as a list of labels. Returns undefined for any other text. */
export function parseLabelList(text: string): string[] | undefined {
  if (text.length > 60) return undefined;
  const parts = text
    .replace(/ (?:is|are) (?:correct|right|true)\.?$/i, "")
    .replace(JOINING_WORD, " ")
    .replace(/^(?:options?|choices?|letra|alternativa|вариант)\s/i, "")
    .split(/[\s,;&+().[\]（）【】，、。*"“”]/)
    .filter(Boolean);
  const labels = parts.length === 1 && /^[A-H]{2,8}$/.test(parts[0]!) ? Array.from(parts[0]!) : parts;
  const names = labels.map(normalizeLabel);
  const isList = names.length > 0 && names.every((name) => /^(?:\p{L}|\d{1,2}|[IV]{2,4})$/u.test(name));
  return isList && !/\d\.\d/.test(text) && new Set(names).size === names.length ? names : undefined;
}

const EXAMVIEW_FIELD = /(?<=\s)(?:PTS|DIF|REF|OBJ|TOP|KEY|MSC|NAT|STA|LOC):/g;
const LATER_EXPLANATION = /(?<=.)(?:【解析】|(?<!答案)解析[:：]|(?<=\s)(?:explanation|rationale|feedback):)/i;
const LATER_FIELD =
  /(?<=[\s.?])(?:(?:correct |right )?answer|ans|đáp án|ответ|(?:正确)?答案|jawaban|respuesta) ?[:：]/i;

/** Gives its own line to a field that follows other text, as in "d) Mars   Answer: d" or "ANS: B   PTS: 1". */
export function splitFields(line: Line): Line[] {
  if (!/[:：】]/.test(line.text)) return [line];
  const explanation = LATER_EXPLANATION.exec(line.text);
  if (explanation && parseField(line)?.field === "key") return splitLine(line, [explanation.index]);
  if (/^[A-Z]{3}:/.test(line.text))
    return splitLine(line, Array.from(line.text.matchAll(EXAMVIEW_FIELD), ({ index }) => index).slice(0, 20));
  const match = LATER_FIELD.exec(line.text);
  if (!match || parseField(line)?.field) return [line];
  const [before, value] = [line.text.slice(0, match.index).trimEnd(), line.text.slice(match.index + match[0].length)];
  // "Choose the right answer: …" is part of a question.
  const isField = parseLabelList(value.trim()) ?? (/[.?_]$/.test(before) && /^ans/i.test(match[0]) && value.trim());
  return isField && !/^\p{L}{0,10} ?\d{0,6}\W?$/u.test(before) ? splitLine(line, [match.index]) : [line];
}
