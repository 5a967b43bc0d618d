// Aiken: a stem, lettered choices, and a line "ANSWER: B". That line ends a question; blank lines mean nothing.
import { choiceLabel } from "../questions/question.js";
import { quote } from "../wording.js";
import { toParsedItem } from "./conversion/parsed-item.js";
import { InvalidQuestion, problemAt, type ParsedItem, type SourceFile } from "./conversion/reading.js";
import { typeOfChoices } from "./table/read-table.js";

const CHOICE = /^\(?([a-z])[.)]\s*(.*)$/i;
const KEY = /^(?:(?:correct )?answer|ans|respuesta|antwort|r[ée]ponse|risposta|resposta)\s*:\s*(.*)$/i;

const FEEDBACK =
  /^(?:explanation|feedback|rationale|explicaci[oó]n|erkl[aä]rung|explication|spiegazione|explica[cç][aã]o)\s*:\s*/i;

interface Open {
  line: number;
  stem: string[];
  choices: string[];
  fault?: string;
}

export function looksLikeAiken(text: string): boolean {
  const lines = text
    .slice(0, 20_000)
    .split("\n")
    .map((line) => line.trim());
  return lines.some((line) => KEY.test(line) && !line.includes("{")) && lines.some((line) => /^\(?a[.)]/i.test(line));
}

export function readAiken(text: string, source: SourceFile): ParsedItem[] {
  const lines = text
    .split("\n")
    .flatMap((raw, place) => (raw.trim() === "" ? [] : [{ content: raw.trim(), line: place + 1 }]));
  const entries: ParsedItem[] = [];
  const fail = (line: number, what: string) =>
    entries.push(problemAt({ file: source.file, line }, "invalid-question", what));
  const unfinished = ({ line }: Open) => `the question that starts on line ${line} has no line "ANSWER:".`;
  const letterOf = (content = "") => CHOICE.exec(content)?.[1]!.toUpperCase();
  let open: Open | undefined;

  let feedbackEnd = -1;
  for (const [place, { content, line }] of lines.entries()) {
    const last = entries.at(-1);
    // Feedback goes on for as long as its lines follow each other, short of the stem before the next choices.
    const goesOn = feedbackEnd === line - 1 && endsInGap(lines, place);
    if (!open && last && (FEEDBACK.test(content) || goesOn)) {
      const earlier = "fields" in last && goesOn ? `${last.fields.feedback as string}\n` : "";
      const feedback = earlier + content.replace(FEEDBACK, "");
      if ("fields" in last) last.fields = { ...last.fields, feedback: feedback || undefined };
      feedbackEnd = feedback ? line : -1;
      continue;
    }
    const next = lines[place + 1]?.content ?? "";
    const [key, letter, expected] = [KEY.exec(content)?.[1], letterOf(content), choiceLabel(open?.choices.length ?? 0)];
    // "E. coli is…" and "A. Lincoln was…" are stems, since they do not stand where that choice would.
    const isStem = letter === undefined || letterOf(next) === "A" || (letter !== "A" && !open?.choices.length);
    if (key !== undefined) {
      if (open) entries.push(finish(open, key, line, source));
      else fail(line, "this answer follows no question.");
      open = undefined;
    } else if (!isStem) {
      if (!open) fail(line, "this choice follows no question.");
      else if (letter !== expected) open.fault ??= `line ${line} has choice ${letter} where ${expected} should be.`;
      open?.choices.push(CHOICE.exec(content)![2]!);
    } else if (open?.choices.length === 0) {
      open.stem.push(content);
    } else if (open && (KEY.test(next) || letterOf(next) === expected)) {
      open.choices.push(`${open.choices.pop()!}\n${content}`);
    } else {
      if (open) fail(line, unfinished(open));
      open = { line, stem: [content], choices: [] };
    }
  }
  if (open) fail(lines.at(-1)!.line, unfinished(open));
  return withoutNumbering(entries);
}

/** Whether the paragraph of a line ends before any choice starts. */
function endsInGap(lines: readonly { content: string; line: number }[], place: number): boolean {
  for (let at = place; at < place + 50; at++) {
    const next = lines[at + 1];
    if (next && /^\(?a[.)]/i.test(next.content)) return false;
    if (next?.line !== lines[at]!.line + 1) return true;
  }
  return false;
}

function finish({ line, stem, choices, fault }: Open, key: string, keyLine: number, source: SourceFile): ParsedItem {
  const [, letter = key, repeated = ""] = /^\(?([a-z])[.)]\s+(.+)$/i.exec(key) ?? [];
  const letters = letter
    .toUpperCase()
    .split(/\s+AND\s+|[\s,;&().]+/)
    .filter(Boolean);
  const right = letters.map((label) => choices.findIndex((_, place) => choiceLabel(place) === label));
  const isValid =
    choices.length > 1 && right.length > 0 && !right.includes(-1) && (!repeated || repeated === choices[right[0]!]);
  return toParsedItem(source, { place: { file: source.file, line: isValid ? line : keyLine } }, () => {
    if (fault) throw new InvalidQuestion(fault);
    if (choices.length < 2)
      throw new InvalidQuestion(`the question that starts on line ${line} has fewer than two choices.`);
    if (!isValid)
      throw new InvalidQuestion(
        `the answer is ${quote(key)}, but must be a letter from A to ${choiceLabel(choices.length - 1)}.`,
      );
    const marked = choices.map((text, place) => ({ text, correct: right.includes(place) }));
    return { type: typeOfChoices(marked), text: stem.join("\n"), choices: marked };
  });
}

/** Numbers that count the file's questions would be wrong on a shuffled paper. */
function withoutNumbering(entries: ParsedItem[]): ParsedItem[] {
  const NUMBER = /^\d{1,6}[.)]\s+/;
  const isNumbered = entries.every((entry) => !("fields" in entry) || NUMBER.test(entry.fields.text as string));
  return entries.map((entry) =>
    isNumbered && "fields" in entry
      ? { ...entry, fields: { ...entry.fields, text: (entry.fields.text as string).replace(NUMBER, "") } }
      : entry,
  );
}
