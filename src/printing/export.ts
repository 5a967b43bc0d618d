import { z } from "zod";
import type { Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { TABLE_FORMATS, writeRows, type TableFormat, type WrittenFile } from "../formats/rows/write.js";
import { checksumOfRow } from "../ledger/checksums.js";
import { formatKeyCell, KEY_TABLE_COLUMNS } from "../ledger/key-table.js";
import { questionColumns, type IssuedPaper } from "../ledger/papers.js";
import { buildFileName } from "../ledger/select-papers.js";
import { hashQuestion } from "../questions/hash.js";
import type { Question } from "../questions/question.js";
import { exportToLms, LMS_FORMATS } from "./lms-files.js";
import { printOptionsSchema, printPapers, type PrintContext } from "./print.js";

export const PAPER_FORMATS = ["html", "pdf", ...LMS_FORMATS] as const;

export const paperOptionsSchema = z.strictObject({
  format: z
    .enum(PAPER_FORMATS)
    .default("html")
    .describe("The file format. html and pdf are for printing, and the others are for importing into an LMS."),
  ...printOptionsSchema.shape,
});
export const tableOptionsSchema = z.strictObject({
  format: z.enum(TABLE_FORMATS).default("csv").describe("The file format of the table."),
});

export function exportPapers(
  db: Db,
  bank: Bank,
  papers: readonly IssuedPaper[],
  options: z.output<typeof paperOptionsSchema>,
  context: PrintContext,
): Promise<WrittenFile> {
  const { format } = options;
  return format === "html" || format === "pdf"
    ? printPapers(db, bank, papers, format, options, context)
    : exportToLms(db, bank, papers, format);
}

/**
 * Writes a table with one row for each paper's answer key. Answers are written as they would be in a response sheet.
 */
export function writeKeyTable(papers: readonly IssuedPaper[], format: TableFormat): WrittenFile {
  const knownHashes = new WeakMap<Question, string>();
  const hashOf = (question: Question) =>
    knownHashes.get(question) ?? knownHashes.set(question, hashQuestion(question)).get(question)!;
  function* rows() {
    const columns = questionColumns(papers);
    yield ["code", "candidate", ...columns, ...KEY_TABLE_COLUMNS, "questionHashes", "checksum"];
    for (const { view, items } of papers) {
      const keys = columns.map((_, position) => (items[position] ? formatKeyCell(items[position]) : ""));
      const details = KEY_TABLE_COLUMNS.map((column) =>
        column === "questionIds" ? JSON.stringify(view[column]) : String(view[column] ?? ""),
      );
      const hashes = items.map(({ keyed }) => hashOf(keyed));
      yield [view.code, view.candidate ?? "", ...keys, ...details, hashes.join(" "), checksumOfRow(view, hashes)];
    }
  }
  return writeRows(buildFileName(papers, "key-table"), format, rows());
}

/**
 * Writes a table with one row to fill in for each paper. If every answer is a single letter, there is one column for
 * all the answers. Otherwise there is one column for each question.
 */
export function writeResponseSheet(papers: readonly IssuedPaper[], format: TableFormat): WrittenFile {
  const allAnswersAreLetters = papers.every(({ items }) =>
    items.every(({ question }) => question.type === "single" || question.type === "true-false"),
  );
  const columns = allAnswersAreLetters ? ["answers"] : questionColumns(papers);
  const rows = papers.map(({ view }) => [view.code, view.candidate ?? "", ...columns.map(() => "")]);
  return writeRows(buildFileName(papers, "responses"), format, [["code", "candidate", ...columns], ...rows]);
}
