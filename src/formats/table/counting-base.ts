// Keys such as 1, 2, 3 beside four choices fit counting from 0 and from 1. The user decides, but this file works out
// which of the two to suggest first.
import { normalizeForComparison, resolveInStyle, type RowWithKey } from "./key.js";
import { cellText, type Cell } from "./table.js";

export type NumberStyle = "from-0" | "from-1";

export interface NumberedKeys {
  heading: string;
  /** `notes` are the row's cells other than its question, choices and key, such as an explanation. */
  rows: readonly (RowWithKey & { notes: readonly (Cell | undefined)[] })[];
  /** Whether the choices come from a list in a format that programs write, such as JSON. */
  areInList: boolean;
}

const MAX_NOTE_LENGTH = 2000;
const MIN_ROWS_TO_EXPECT_FIRST_CHOICE = 5;

const wordsOf = (text: string) =>
  normalizeForComparison(text.slice(0, MAX_NOTE_LENGTH)).match(/\p{sc=Han}|(?:(?!\p{sc=Han})[\p{L}\p{N}])+/gu) ?? [];

/** Positive if the notes repeat more of the choices that counting from 1 gives. An explanation repeats the answer. */
function compareWithNotes({ rows }: NumberedKeys): number {
  const votes = rows.map((row) => {
    const noted = new Set(row.notes.flatMap((note) => wordsOf(cellText(note))));
    const shareNoted = (style: NumberStyle) => {
      const words = (resolveInStyle(row, style) ?? []).flatMap((position) => wordsOf(row.choices[position]!));
      return words.filter((word) => noted.has(word)).length / Math.max(1, words.length);
    };
    const difference = shareNoted("from-1") - shareNoted("from-0");
    return Math.abs(difference) >= 0.5 ? Math.sign(difference) : 0;
  });
  const lead = votes.reduce((sum, vote) => sum + vote, 0);
  return Math.abs(lead) >= rows.length / 5 ? lead : 0;
}

function compareFits({ rows }: NumberedKeys): number {
  const countFits = (style: NumberStyle) => rows.filter((row) => resolveInStyle(row, style)).length;
  return countFits("from-1") - countFits("from-0");
}

/** The key 1 names the column "option 1", wherever it stands. An "index" counts from 0. */
function compareWithHeadings({ heading, rows }: NumberedKeys): number {
  const firstNumber = /(?<!\d)[01]$/.exec(rows[0]?.headings[0] ?? "")?.[0];
  if (firstNumber) return firstNumber === "1" ? 1 : -1;
  return /[ií]nd(?:ex|ice|eks)|idx|индекс/i.test(heading) ? -1 : 0;
}

/** If all choices but one are right somewhere, the exception is more often the last choice than the first. */
function compareUnusedChoice({ rows }: NumberedKeys): number {
  const used = new Set(rows.flatMap((row) => resolveInStyle(row, "from-1") ?? []));
  const width = Math.max(...rows.map(({ choices }) => choices.length));
  return Number(rows.length >= MIN_ROWS_TO_EXPECT_FIRST_CHOICE && width > 3 && used.size === width - 1);
}

/** People count from 1, but the programs that keep their choices in a list count from 0. */
const compareWithHabit = ({ areInList }: NumberedKeys) => (areInList ? -1 : 1);

/** Returns both styles, the more likely first. The strongest evidence that favours one of them decides. */
export function orderNumberStyles(keys: NumberedKeys): NumberStyle[] {
  const evidence = [compareFits, compareWithNotes, compareWithHeadings, compareUnusedChoice, compareWithHabit];
  return evidence.map((compare) => compare(keys)).find(Boolean)! > 0 ? ["from-1", "from-0"] : ["from-0", "from-1"];
}
