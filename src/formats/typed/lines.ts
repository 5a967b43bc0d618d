// The reader works on lines. A paragraph with line breaks gives several, and an automatic number becomes typed text.
import type { FileLocation } from "../conversion/reading.js";
import { numberedLines } from "../text/lines.js";
import { EMBEDDED, type Paragraph, type Run } from "./document.js";

export interface Line extends Pick<Paragraph, "heading" | "isCode" | "lost"> {
  place: FileLocation;
  runs: Run[];
  /** The text of the runs, which has no space at either end. */
  text: string;
  indent: string;
  /** How many blank lines stand before this one. */
  blanks: number;
  /** The character of a rule that stands before this line, such as "-" for "-----". */
  rule?: string;
  /** True if the line belongs to the same paragraph as the one before it. */
  continues?: boolean;
  /** True for a line that is known to be no part of a question, whatever it looks like. */
  isKnownLabel?: boolean;
  /** What the line below a choice said about it, such as "isCorrect: true". */
  verdict?: { text: string; isRight: boolean };
  /** Names the automatic list, and the level in it. */
  listId?: string;
}

export function textToBlocks(text: string, file: string): Paragraph[] {
  const blocks: Paragraph[] = [];
  let blanks = 0;
  for (const [position, line] of numberedLines(text)) {
    blanks = line.trim() === "" ? blanks + 1 : 0;
    if (blanks < 4) blocks.push({ kind: "paragraph", place: { file, line: position + 1 }, runs: [{ text: line }] });
  }
  return blocks;
}

export const textOfRuns = (runs: readonly Run[]) => runs.reduce((text, run) => text + run.text, "");

export function sliceRuns(runs: readonly Run[], from: number, to: number): Run[] {
  const sliced: Run[] = [];
  let start = 0;
  for (const run of runs) {
    if (start >= to) break;
    const text = run.text.slice(Math.max(0, from - start), to - start);
    if (text !== "") sliced.push(text === run.text ? run : { ...run, text });
    start += run.text.length;
  }
  return sliced;
}

const isPadding = (character: string) => character.trim() === "" || /[\u200b\u200e\u200f\u202a-\u202c]/.test(character);

/** A part of a line, without the spaces around it. */
export function sliceLine(line: Line, from: number, to = line.text.length): Line {
  while (from < to && isPadding(line.text[from]!)) from++;
  while (from < to && isPadding(line.text[to - 1]!)) to--;
  if (from === 0 && to === line.text.length) return line;
  return { ...line, text: line.text.slice(from, to), runs: sliceRuns(line.runs, from, to) };
}

/** Cuts a line before each of the offsets. */
export function splitLine(line: Line, offsets: readonly number[]): Line[] {
  const starts = offsets[0] === 0 ? offsets : [0, ...offsets];
  return starts.map((start, position) => ({
    ...sliceLine(line, start, starts[position + 1]),
    ...(position > 0 && { blanks: 0, rule: undefined, heading: undefined, listId: undefined, continues: true }),
  }));
}

function splitAtBreaks(runs: readonly Run[]): Run[][] {
  const rows: Run[][] = [[]];
  for (const run of runs) {
    if (!run.text.includes("\n")) rows.at(-1)!.push(run);
    else
      run.text.split("\n").forEach((text, position) => {
        if (position > 0) rows.push([]);
        if (text !== "") rows.at(-1)!.push({ ...run, text });
      });
  }
  return rows;
}

function labelRuns({ list, runs }: Paragraph): Run[] {
  const label = list?.label.text.trim();
  if (!list || !label) return [];
  if (/^[\p{L}\p{N}]{1,4}$/u.test(label) && label !== "o") return [{ ...list.label, text: `${label}. ` }];
  if (/[\p{L}\p{N}]/u.test(label) && label !== "o") return [{ ...list.label, text: `${label} ` }];
  if (textOfRuns(runs).trim() === "") return [];
  return [{ text: /^(?:\[ \]|[☐☑☒✓✔+*-])$/.test(label) ? `${label} ` : "• " }];
}

const RULE = /^([-=_*~#+—–─])\1+$/;

/** A document that was typed in Courier throughout is not code. */
export function withoutTypewriterFont(paragraphs: Paragraph[]): Paragraph[] {
  const counts = countBy(paragraphs, ({ runs, isCode }) =>
    runs.length === 0 || isCode ? undefined : runs.every((run) => run.code),
  );
  if ((counts.get(true) ?? 0) <= 4 * (counts.get(false) ?? 0)) return paragraphs;
  return paragraphs.map((paragraph) => ({
    ...paragraph,
    runs: paragraph.runs.map((run) => ({ ...run, code: false })),
  }));
}

export function toLines(paragraphs: readonly Paragraph[]): Line[] {
  const lines: Line[] = [];
  let blanks = 0;
  let rule: string | undefined;
  for (const paragraph of paragraphs) {
    const { place, heading, isCode, list, lost } = paragraph;
    const isOnlyLost = lost?.length && textOfRuns(paragraph.runs).trim() === "";
    const allRuns = [...labelRuns(paragraph), ...(isOnlyLost ? [{ text: EMBEDDED, html: "" }] : paragraph.runs)];
    if (isCode) {
      lines.push({ place, runs: paragraph.runs, text: EMBEDDED, indent: "", blanks, rule, isCode, lost });
      [blanks, rule] = [0, undefined];
      continue;
    }
    let continues = false;
    for (const runs of splitAtBreaks(allRuns)) {
      const text = textOfRuns(runs);
      const indent = text.slice(0, text.length - text.trimStart().length);
      const line = sliceLine({ place, runs, text, indent, blanks, rule, continues, lost }, 0);
      if (line.text === "") blanks++;
      // "++" and "--" are more often choices in a question about programming than rules.
      else if (RULE.test(line.text) && (line.text.length > 2 || line.text === "~~")) rule = line.text[0];
      else {
        if (!continues) Object.assign(line, { heading, listId: list && `${list.id}/${list.level}` });
        lines.push(line);
        [blanks, rule, continues] = [0, undefined, true];
      }
    }
  }
  return lines;
}

/** Word and web pages leave no-break spaces where the author sees ordinary ones. Offsets do not change. */
export const withPlainSpaces = (text: string) => text.replace(/[\u00a0\u202f\u3000]/g, " ");

export const hasBreakBefore = (line: Line) => line.blanks > 0 || line.rule !== undefined;

/** Whether a text ends as a question does, or has a gap to fill in. */
export const looksLikeQuestion = (text: string) => /[?？؟]["”»)]?$|^¿|___|[(（]\s*[)）]/.test(text);

export function countBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key | undefined): Map<Key, number> {
  const counts = new Map<Key, number>();
  for (const item of items) {
    const key = keyOf(item);
    if (key !== undefined) counts.set(key, (counts.get(key) ?? 0) + 1);
  }
  return counts;
}

export function mostCommon<Key>(counts: ReadonlyMap<Key, number>): [key: Key | undefined, count: number] {
  let best: [Key | undefined, number] = [undefined, 0];
  for (const entry of counts) if (entry[1] > best[1]) best = entry;
  return best;
}
