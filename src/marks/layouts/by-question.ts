import type { Db } from "../../db/client.js";
import { toArrayLiteral } from "../../db/parameters.js";
import { QuizmintError } from "../../errors.js";
import { writeRows, type TableFormat, type WrittenFile } from "../../formats/rows/write.js";
import { buildFileName, type PaperSelection } from "../../ledger/select-papers.js";
import { formatNumber } from "../../wording.js";
import { percentOf, readMarkedPapers } from "../gradebook.js";

const PAPER_COLUMNS = ["candidate", "candidateId", "candidateEmail", "code", "exam"] as const;
const HEADINGS: readonly string[] = [...PAPER_COLUMNS, "score", "maxScore", "percent", "pending"];
/** A larger bank gets columns only for the questions that are on the selected papers. */
const MAX_WHOLE_BANK = 500;
/** Excel has 16,384 columns. */
const MAX_QUESTIONS = 16_000;

async function listQuestionIds(db: Db, { bank, papers }: PaperSelection): Promise<string[]> {
  const where = { bankId: bank.id, slot: { lte: MAX_WHOLE_BANK } };
  const first = await db.question.findMany({ where, select: { id: true }, orderBy: { slot: "asc" } });
  if (first.length <= MAX_WHOLE_BANK) return first.map(({ id }) => id);
  const used = await db.$queryRaw<{ id: string }[]>`
    SELECT id FROM (
      SELECT DISTINCT unnest(slots) AS slot
      FROM unnest(${toArrayLiteral(papers.map(({ position }) => position))}::bigint[]) AS wanted(position), LATERAL (
        SELECT slots FROM questionnaires WHERE bank_id = ${bank.id} AND position = wanted.position LIMIT 1) paper
    ) used, LATERAL (SELECT id FROM questions WHERE bank_id = ${bank.id} AND slot = used.slot LIMIT 1) question
    ORDER BY used.slot`;
  if (used.length <= MAX_QUESTIONS) return used.map(({ id }) => id);
  throw new QuizmintError(
    "limit-exceeded",
    `These papers have ${formatNumber(used.length)} different questions, but a table has columns for at most ` +
      `${formatNumber(MAX_QUESTIONS)}. Select fewer papers.`,
  );
}

/** A row for each paper, and a column for each question. A cell is empty if the question is not on that paper. */
export async function writeByQuestion(db: Db, selection: PaperSelection, format: TableFormat): Promise<WrittenFile> {
  const ids = await listQuestionIds(db, selection);
  async function* rows() {
    yield [...HEADINGS, ...ids.map((id) => (HEADINGS.includes(id) ? `question ${id}` : id))];
    for await (const { paper, result } of readMarkedPapers(db, selection)) {
      const totals = result ? [result.score, result.maxScore, percentOf(result), result.pending] : ["", "", "", ""];
      const cells = new Map<string, string | number>();
      for (const { id, score, maxScore, dropped } of result?.questions ?? [])
        cells.set(id, dropped && maxScore === 0 ? "dropped" : (score ?? "pending"));
      yield [
        ...PAPER_COLUMNS.map((column) => paper.view[column] ?? ""),
        ...totals,
        ...ids.map((id) => cells.get(id) ?? ""),
      ];
    }
  }
  return writeRows(buildFileName(selection, "gradebook-by-question"), format, rows());
}
