import type { Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { writeRows, type TableFormat, type WrittenFile } from "../formats/rows/write.js";
import type { LedgerFilter } from "../ledger/list.js";
import type { IssuedPaper } from "../ledger/papers.js";
import { buildFileName, questionColumns, selectPapers, type PaperSelection } from "../ledger/select-papers.js";
import { IDENTITY_COLUMNS, identityCells } from "../requests/candidate.js";
import { paceItems } from "../time-slicing.js";
import { buildResult, type Result } from "./result.js";
import { loadResponses, type StoredResponse } from "./stored-responses.js";

export interface MarkedPaper {
  paper: IssuedPaper;
  /** Undefined until there is a response. */
  response: StoredResponse | undefined;
  result: Result | undefined;
}

/** Yields each selected paper with its result. Only one page of them is in memory at a time. */
export async function* readMarkedPapers(
  db: Db,
  { bank, papers, readPages }: PaperSelection,
  some = papers,
): AsyncGenerator<MarkedPaper> {
  for await (const page of readPages(some)) {
    const responses = await loadResponses(db, bank, page);
    for await (const paper of paceItems(page)) {
      const response = responses.get(paper.position);
      yield { paper, response, result: response && buildResult(paper, response) };
    }
  }
}

export const percentOf = ({ score, maxScore }: Pick<Result, "score" | "maxScore">) =>
  maxScore > 0 ? Math.round((1000 * score) / maxScore) / 10 : 0;

/** A row for each paper. One without a response has empty cells, not a 0. */
export async function exportGradebook(
  db: Db,
  bank: Bank,
  filter: LedgerFilter,
  format: TableFormat,
): Promise<WrittenFile> {
  const papers = await selectPapers(db, bank, filter);
  async function* rows() {
    const columns = [
      "candidate",
      "code",
      "exam",
      "score",
      "maxScore",
      "percent",
      "pending",
      "receivedAt",
      ...questionColumns(papers),
    ];
    yield [...columns, ...IDENTITY_COLUMNS];
    for await (const { paper, result } of readMarkedPapers(db, papers)) {
      const { candidate, code, exam } = paper.view;
      const marks = result
        ? [
            result.score,
            result.maxScore,
            percentOf(result),
            result.pending,
            result.receivedAt,
            ...result.questions.map(({ score }) => score),
          ]
        : [];
      const cells = [candidate, code, exam, ...marks];
      yield [...columns.map((_, place) => cells[place] ?? ""), ...identityCells(paper.view)];
    }
  }
  return writeRows(buildFileName(papers, "gradebook"), format, rows());
}
