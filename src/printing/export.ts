import { z } from "zod";
import type { Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { QuizmintError } from "../errors.js";
import { TABLE_FORMATS, writeRows, type TableFormat, type WrittenFile } from "../formats/rows/write.js";
import { checksumOfRow } from "../ledger/checksums.js";
import { formatKeyCell, KEY_TABLE_COLUMNS } from "../ledger/key-table.js";
import type { PaperItem } from "../ledger/papers.js";
import { buildFileName, questionColumns, readPapers, type PaperSelection } from "../ledger/select-papers.js";
import { hashQuestion } from "../questions/hash.js";
import { IDENTITY_COLUMNS, identityCells, type CandidateFields } from "../requests/candidate.js";
import { exportToLms, LMS_FORMATS } from "./lms-files.js";
import { printOptionsSchema, type PrintContext } from "./options.js";
import { printPapers } from "./print.js";

const MAX_KNOWN_HASHES = 200_000;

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
  papers: PaperSelection,
  options: z.output<typeof paperOptionsSchema>,
  context: PrintContext,
): Promise<WrittenFile> {
  const { format, results, answers, hideKey } = options;
  if (results && (answers || (format !== "html" && format !== "pdf")))
    throw new QuizmintError(
      "invalid-request",
      "Results are an HTML or PDF file of their own, without the answer keys.",
    );
  if (hideKey && !results) throw new QuizmintError("invalid-request", "The key can be hidden only in results.");
  return format === "html" || format === "pdf"
    ? printPapers(db, bank, papers, format, options, context)
    : exportToLms(db, bank, papers, format);
}

/**
 * Writes a table with one row for each paper's answer key. Answers are written as they would be in a response sheet.
 */
export function writeKeyTable(papers: PaperSelection, format: TableFormat): WrittenFile {
  const knownHashes = new Map<string, string>();
  async function* rows() {
    const columns = questionColumns(papers);
    yield ["code", "candidate", ...columns, ...KEY_TABLE_COLUMNS, "questionHashes", "checksum", ...IDENTITY_COLUMNS];
    for await (const { view, items } of readPapers(papers)) {
      // The exam's scoring rule is part of a question's hash.
      const hashOf = ({ keyed, version }: PaperItem) => {
        const key = `${keyed.slot} ${version} ${view.exam ?? ""}`;
        return knownHashes.get(key) ?? knownHashes.set(key, hashQuestion(keyed)).get(key)!;
      };
      if (knownHashes.size > MAX_KNOWN_HASHES) knownHashes.clear();
      const keys = columns.map((_, position) => (items[position] ? formatKeyCell(items[position]) : ""));
      const details = KEY_TABLE_COLUMNS.map((column) =>
        column === "questionIds" ? JSON.stringify(view[column]) : String(view[column] ?? ""),
      );
      const hashes = items.map(hashOf);
      const proof = [hashes.join(" "), checksumOfRow(view, hashes)];
      yield [view.code, view.candidate ?? "", ...keys, ...details, ...proof, ...identityCells(view)];
    }
  }
  return writeRows(buildFileName(papers, "key-table"), format, rows());
}

/**
 * Writes a table with one row to fill in for each paper. If every answer is a single letter, there is one column for
 * all the answers. Otherwise there is one column for each question.
 */
export function writeResponseSheet(papers: PaperSelection, format: TableFormat): WrittenFile {
  async function* rows() {
    const entries: (CandidateFields & { code: string })[] = [];
    let allAnswersAreLetters = true;
    for await (const { view, items } of readPapers(papers)) {
      const { code, candidate, candidateId, candidateEmail } = view;
      entries.push({ code, candidate, candidateId, candidateEmail });
      allAnswersAreLetters &&= items.every(
        ({ question }) => question.type === "single" || question.type === "true-false",
      );
    }
    const columns = allAnswersAreLetters ? ["answers"] : questionColumns(papers);
    const identity = IDENTITY_COLUMNS.filter((column) => entries.some((entry) => entry[column] !== null));
    yield ["code", "candidate", ...columns, ...identity];
    for (const entry of entries)
      yield [
        entry.code,
        entry.candidate ?? "",
        ...columns.map(() => ""),
        ...identity.map((column) => entry[column] ?? ""),
      ];
  }
  return writeRows(buildFileName(papers, "responses"), format, rows());
}
