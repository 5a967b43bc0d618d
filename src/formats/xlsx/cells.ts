// Writes the cells of any kind of workbook as a spreadsheet displays them.
import { format, isDateFormat } from "numfmt";
import { plural, quote } from "../../wording.js";
import { UnreadableFile, warningAt, type Problem, type SourceFile } from "../conversion/reading.js";
import { MAX_COLUMNS, type TableRow } from "../table/table.js";
import { writeExactNumber, writeStoredValue } from "./numbers.js";

/** The number formats that a workbook can refer to by id without defining them. Dates use the ISO order. */
export const BUILT_IN_NUMBER_FORMATS: Partial<Record<string, string>> = {
  ...{ 1: "0", 2: "0.00", 3: "0", 4: "0.00", 9: "0%", 10: "0.00%", 11: "0.00E+00", 12: "# ?/?", 13: "# ??/??" },
  ...{ 14: "yyyy-mm-dd", 15: "d-mmm-yy", 16: "d-mmm", 17: "mmm-yy", 18: "h:mm AM/PM", 19: "h:mm:ss AM/PM" },
  ...{ 20: "h:mm", 21: "h:mm:ss", 22: "yyyy-mm-dd h:mm", 45: "mm:ss", 46: "[h]:mm:ss" },
};

const SUPERSCRIPT_AND_SUBSCRIPT: Partial<Record<string, [mark: string, digits: string]>> = {
  superscript: ["^", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻"],
  subscript: ["_", "₀₁₂₃₄₅₆₇₈₉₊₋"],
};

/** Writes a superscript or a subscript in plain text. Text in any other position is returned as it is. */
export function raiseOrLower(text: string, position = ""): string {
  const [mark, digits] = SUPERSCRIPT_AND_SUBSCRIPT[position] ?? [];
  if (mark === undefined || /^(?:\s*|st|nd|rd|th|e|er|[oaº°])$/.test(text)) return text;
  return /^[\d+-]+$/.test(text)
    ? Array.from(text, (character) => digits!["0123456789+-".indexOf(character)]).join("")
    : `${mark}(${text})`;
}

interface CellContext {
  row: TableRow;
  column: number;
  address: string;
  epochOffsetDays: number;
  problems: Problem[];
}

/** Returns a number as its format displays it, and keeps the exact number in the row. */
export function readNumberCell(
  value: number,
  pattern: string,
  { row, column, address, epochOffsetDays, problems }: CellContext,
): string {
  if (!isDateFormat(pattern)) {
    const isGeneral = /^(?:General|@)$/i.test(pattern);
    const shown = isGeneral ? writeStoredValue(value) : format(pattern, value, { throws: false }).trim();
    if (shown !== "") (row.exactNumbers ??= {})[column] = isGeneral ? shown : writeExactNumber(value, shown);
    return shown;
  }
  const displayed = format(pattern, value + epochOffsetDays, { throws: false });
  problems.push(
    warningAt(
      row.place,
      "assumed",
      `${address} holds a date or a time, which was read as ${quote(displayed)}. Check that you meant this, because a spreadsheet turns texts such as 1/2 and 3-4 into dates.`,
    ),
  );
  return displayed;
}

export const formulaError = (address: string, result = "") =>
  `the formula in ${address} gives ${result || "no value"}. If the cell should be text, type an apostrophe (') at its start.`;

export const tooManyCellsError = ({ place }: TableRow) =>
  new UnreadableFile(
    place,
    "unreadable",
    `the row has more than ${plural(MAX_COLUMNS, "cell")}. Delete the columns that you do not need.`,
  );

export function warnOfPictures({ file, problems }: Pick<SourceFile, "file" | "problems">): void {
  problems.push(
    warningAt(
      { file },
      "left-out",
      'pictures placed on a sheet are not imported. Write their file names in a column named "image", and put the picture files and the workbook in one zip.',
    ),
  );
}
