// What another program will change in an exported question, although the file holds the whole question.
import { formatNumber } from "../wording.js";
import { keepsPointsInMoodle } from "./conversion/cloze-weights.js";
import { listDropDowns, needsMarkup } from "./conversion/drop-downs.js";
import type { QuizItem } from "./conversion/writing.js";
import { EXCEL_CELL_LENGTH, fitsInExcel } from "./table/write-table.js";

export interface ExportCheck {
  passes: (item: QuizItem) => boolean;
  /** The warning about the questions that do not pass. */
  describe: (quotedIds: string) => string;
}

export const LONG_CELLS: ExportCheck = {
  passes: fitsInExcel,
  describe: (ids) =>
    `Excel holds at most ${formatNumber(EXCEL_CELL_LENGTH)} characters in a cell, and will damage these questions: ${ids}. ` +
    "Quizmint can import the file as it is. To edit such a question, use the pages or JSON.",
};

export const CLOZE_POINTS: ExportCheck = {
  passes: ([question]) => keepsPointsInMoodle(question),
  describe: (ids) =>
    `Moodle gives each blank a whole number of points, so these questions will be worth other points than in Quizmint: ${ids}. ` +
    "After you add them to a quiz, set their maximum marks there.",
};

export const MATCHES_AS_TEXT: ExportCheck = {
  passes: ([question]) =>
    question.type !== "matching" || question.format === "plain" || !listDropDowns(question).flat().some(needsMarkup),
  describe: (ids) =>
    `Moodle shows matches as plain text, so these questions will lose images, formulas, superscripts or subscripts: ${ids}.`,
};
