// Reads a table of responses. Each row has a paper's code and its answers. The answers are either in one cell as a
// string of letters, such as "ABCD", or in one column for each question.
import { UnreadableFile, type FileLocation } from "./conversion/reading.js";
import { unescapeFormula } from "./csv/write.js";
import { cellText, type TableRow } from "./table/table.js";
import { detectRole, normalizeText } from "./table/vocabulary.js";

export interface ResponseRow {
  place: FileLocation;
  code: string;
  /** The name in the column "candidate", which the sheets that Quizmint writes have. */
  candidate: string | undefined;
  candidateId: string | undefined;
  candidateEmail: string | undefined;
  /** The answers in the order of the paper's questions. An unanswered question has "". */
  answers: string[];
  /** True if the answers came as one string of letters. The string must then have an answer for every question. */
  isAnswerString: boolean;
  /** Why the row cannot be trusted, if it cannot. */
  error: string | undefined;
}

const CODE_HEADING = /^(?:(?:paper|exam|questionnaire|test)?code|codigo|codice|kennung)$/;
/** A bare "id" is not enough, because it often numbers the rows. */
const ID_HEADING = /^(?:candidate|student)(?:id|number)$/;
const QUESTION_NUMBER_HEADING = /^(?:q|a|p|f|question|answer|pregunta|frage|domanda|pergunta)?0*([1-9]\d{0,2})$/;

/**
 * Splits a string of answers such as "AB-(AC)D". Each question has one letter, a hyphen for no answer, or several
 * letters in brackets.
 */
export function splitAnswerString(answerString: string): string[] {
  return answerString.match(/\([^()]*\)|[^\s,;|]/g) ?? [];
}

/**
 * Returns the rows that have at least one answer. Any other row is for an absent candidate, or is not filled in yet.
 */
export function readResponseSheet(file: string, rows: readonly TableRow[]): ResponseRow[] {
  const headerPosition = rows
    .slice(0, 30)
    .findIndex(({ cells }) => cells.some((cell) => CODE_HEADING.test(normalizeText(cellText(cell)))));
  const headings = rows[headerPosition]?.cells.map(cellText) ?? [];
  const codeColumn = Math.max(
    0,
    headings.findIndex((heading) => CODE_HEADING.test(normalizeText(heading))),
  );
  const answerStringColumn = headings.findIndex(
    (heading) => /^answers?$/.test(detectRole(heading) ?? "") || /^responses?$/.test(normalizeText(heading)),
  );
  const candidateColumn = headings.findIndex((heading) => normalizeText(heading) === "candidate");
  const idColumn = headings.findIndex((heading) => ID_HEADING.test(normalizeText(heading)));
  const emailColumn = headings.findIndex((heading) => normalizeText(heading) === "candidateemail");
  const questionNumbers = headings.map((heading) =>
    Number(QUESTION_NUMBER_HEADING.exec(normalizeText(heading))?.[1] ?? 0),
  );
  if (headerPosition !== -1 && answerStringColumn === -1 && !questionNumbers.includes(1)) {
    throw new UnreadableFile(
      rows[headerPosition]!.place,
      "unclear-columns",
      'the answers were not found. Put them in one column named "answers", or in columns named Q1, Q2 and so on.',
    );
  }
  if (["arrangement", "questionids"].every((column) => headings.map(normalizeText).includes(column))) {
    throw new UnreadableFile(
      rows[headerPosition]!.place,
      "key-table",
      "this is a table of answer keys, which would give everyone full marks. Use the response sheet instead, with the candidates' answers.",
    );
  }
  const repeatedNumber = questionNumbers.find(
    (number, column) => number > 0 && questionNumbers.indexOf(number) < column,
  );
  if (repeatedNumber)
    throw new UnreadableFile(
      rows[headerPosition]!.place,
      "unclear-columns",
      `two columns have a heading for question ${repeatedNumber}. Rename or delete one of them.`,
    );
  if (rows.length === 0) throw new UnreadableFile({ file }, "unreadable", "the file is empty.");
  const answerColumns = Array.from({ length: Math.max(0, ...questionNumbers) }, (_, position) =>
    questionNumbers.indexOf(position + 1),
  );

  return rows
    .slice(headerPosition + 1)
    .flatMap(({ place, cells: rawCells, exactNumbers, error: rowError }): ResponseRow | never[] => {
      const cells = rawCells.map((cell) => unescapeFormula(cellText(cell)));
      const hasOnlyAnswerString = headerPosition === -1 && cells.findLastIndex(Boolean) === 1;
      const answerString = (hasOnlyAnswerString ? cells[1] : cells[answerStringColumn]) ?? "";
      // A code is read as it is displayed, but an answer is the number that the workbook stores.
      const answerCells = cells.map((cell, column) => exactNumbers?.[column] ?? cell);
      const columnAnswers =
        headerPosition === -1
          ? answerCells.slice(hasOnlyAnswerString ? cells.length : 1)
          : answerColumns.map((column) => answerCells[column] ?? "");
      const hasColumnAnswers = columnAnswers.some(Boolean);
      if (answerString === "" && !hasColumnAnswers) return [];
      const hasExtraCells = headerPosition !== -1 && cells.slice(headings.length).some(Boolean);
      const layoutError = hasExtraCells
        ? "the row has more cells than the header. Check that each answer is in the right column."
        : answerString !== "" && hasColumnAnswers
          ? "the row has answers both in one cell and in columns for each question. Keep only one of the two."
          : undefined;
      return {
        place,
        code: cells[codeColumn] ?? "",
        candidate: cells[candidateColumn]?.normalize(),
        candidateId: cells[idColumn]?.normalize(),
        candidateEmail: cells[emailColumn]?.normalize(),
        answers: hasColumnAnswers ? columnAnswers : splitAnswerString(answerString),
        isAnswerString: !hasColumnAnswers,
        error: rowError ?? layoutError,
      };
    });
}
