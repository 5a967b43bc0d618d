import type { Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { writeRows, type TableFormat, type WrittenFile } from "../formats/rows/write.js";
import type { LedgerFilter } from "../ledger/list.js";
import { questionColumns, type IssuedPaper } from "../ledger/papers.js";
import { buildFileName, selectPapers } from "../ledger/select-papers.js";
import { forEachInTimeSlices } from "../time-slicing.js";
import { buildResult, type Result } from "./result.js";
import { loadResponses } from "./stored-responses.js";

export interface MarkedPaper {
  paper: IssuedPaper;
  /** Undefined until there is a response. */
  result: Result | undefined;
}

export async function markPapers(db: Db, bank: Bank, selection: LedgerFilter): Promise<MarkedPaper[]> {
  const papers = await selectPapers(db, bank, selection);
  const responses = await loadResponses(db, bank, papers);
  const marked: MarkedPaper[] = [];
  await forEachInTimeSlices(papers, (paper) => {
    const response = responses.get(paper.position);
    marked.push({ paper, result: response && buildResult(paper, response) });
  });
  return marked;
}

export const percentOf = ({ score, maxScore }: Pick<Result, "score" | "maxScore">) =>
  maxScore > 0 ? Math.round((1000 * score) / maxScore) / 10 : 0;

/** A row for each paper. One without a response has empty cells, not a 0. */
export function writeGradebook(marked: readonly MarkedPaper[], format: TableFormat): WrittenFile {
  const papers = marked.map(({ paper }) => paper);
  function* rows() {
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
    yield columns;
    for (const { paper, result } of marked) {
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
      yield columns.map((_, place) => cells[place] ?? "");
    }
  }
  return writeRows(buildFileName(papers, "gradebook"), format, rows());
}
