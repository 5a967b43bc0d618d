// Recognises Blackboard's upload format, and splits it into rows. Each row is one question, and starts with its type.
import { parse } from "csv-parse/sync";
import { splitRows } from "../csv/read.js";
import { cellText, type TableRow } from "../table/table.js";
import { numberedLines } from "../text/lines.js";

export const TYPE_CODE = /^(?:MC|MA|TF|ESS|SR|MAT|FIB|FIB_PLUS|NUM|JUMBLED_SENTENCE|ORD|FIL|OP|QUIZ_BOWL)$/i;
export const VERDICT = /^(?:in)?correct$/i;

/** Blackboard takes only tabs, but a spreadsheet program saves the same rows with commas or semicolons too. */
const SEPARATORS = ["\t", ",", ";"];

const SAMPLE_ROWS = 200;

/** With `needsVerdicts`, the type codes alone are not enough, and there must be a question with choices. */
function isBlackboardLayout(rows: readonly string[][], needsVerdicts: boolean): boolean {
  const isTyped = (cells: string[]) => cells.length > 1 && TYPE_CODE.test(cells[0]!);
  const typedRows = rows.filter(isTyped);
  const choiceRows = typedRows.filter(([type]) => /^M[CA]$/i.test(type!));
  if (typedRows.length === 0 || 2 * typedRows.length < rows.filter((cells) => cells.length > 1).length) return false;
  // An ordinary table may have a column of types too. It has headings, and no verdict after each choice.
  if (choiceRows.length === 0) return !needsVerdicts && isTyped(rows.find((cells) => cells.length > 1)!);
  return (
    2 * choiceRows.filter((cells) => cells.filter((cell) => VERDICT.test(cell)).length > 1).length >= choiceRows.length
  );
}

function findSeparator(text: string): string | undefined {
  const lines = text
    .slice(0, 500_000)
    .split("\n", SAMPLE_ROWS)
    .filter((line) => /[^\s,;]/.test(line));
  return SEPARATORS.find((separator) => {
    const rows = lines.map((line) => line.split(separator).map((cell) => cell.replaceAll('"', "").trim()));
    return isBlackboardLayout(rows, separator !== "\t");
  });
}

export const isBlackboardSheet = (rows: readonly TableRow[]) =>
  isBlackboardLayout(
    rows.slice(0, SAMPLE_ROWS).map(({ cells }) => Array.from(cells, cellText)),
    true,
  );

export const looksLikeBlackboard = (text: string) => findSeparator(text) !== undefined;

/**
 * For Blackboard a quotation mark is ordinary text, but a spreadsheet program puts them around some cells. They are
 * that program's only if all of them follow its rules: it would not write "Hello" with one pair of quotes.
 */
function hasSpreadsheetQuotes(text: string): boolean {
  if (!text.includes('"')) return false;
  if (/^"(?:M[CA]|TF|ESS|SR|MAT|FIB|FIB_PLUS|NUM)"\t/im.test(text)) return true;
  if (/\t"[^",;\t\n]*"(?:\t|$)/m.test(text)) return false;
  try {
    parse(text, { delimiter: "\t", relax_column_count: true, on_record: () => null });
    return true;
  } catch {
    return false;
  }
}

export function* listRows(file: string, text: string): Generator<TableRow> {
  const separator = findSeparator(text) ?? "\t";
  if (separator !== "\t" || hasSpreadsheetQuotes(text)) yield* splitRows(file, text, separator).rows;
  else
    for (const [position, line] of numberedLines(text))
      yield { place: { file, row: position + 1 }, cells: line.split("\t") };
}
