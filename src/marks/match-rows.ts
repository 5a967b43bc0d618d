// Finds the paper of each row of a response sheet. The papers are loaded in batches, so that a sheet of any length needs
// little memory, and other requests can run between the batches.
import type { Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { problemAt, warningAt, type Problem } from "../formats/conversion/reading.js";
import type { ResponseRow } from "../formats/response-sheet.js";
import { CANDIDATE_COLUMNS } from "../ledger/candidates.js";
import { createPaperLoader, loadPapersByCode, type PaperLoader } from "../ledger/papers.js";
import type { CandidateFields } from "../requests/candidate.js";
import { forEachInTimeSlices } from "../time-slicing.js";
import type { SheetAnswers } from "./copied-keys.js";
import { lockPapers, type LockedPaper } from "./lock.js";
import { readRowAnswers, tryParseCode } from "./read-sheet.js";
import { createCandidateCheck } from "./row-candidate.js";
import { loadLatestResponses, type HandMarks } from "./stored-responses.js";

const ANSWERS_PER_BATCH = 5000;
const PAPERS_PER_BATCH = 250;

export interface ValidRow extends SheetAnswers, LockedPaper {
  marks: HandMarks;
}

interface MatchContext {
  actor: string;
  dryRun: boolean;
  /** What is wrong with a row is added here. */
  problems: Problem[];
}

interface PaperOutline extends CandidateFields {
  code: string;
  size: number;
}

/** In the order of the ledger, so that two sheets with the same papers lock them in the same order. */
function findPapers(db: Db, bank: Bank, codes: string[]): Promise<PaperOutline[]> {
  // OFFSET keeps the subquery from becoming a join, so that each code is one index lookup.
  return db.$queryRaw`
    SELECT code, ${CANDIDATE_COLUMNS}, cardinality(slots) AS size FROM json_array_elements_text(${JSON.stringify(codes)}::json) AS wanted,
      LATERAL (SELECT * FROM questionnaires WHERE bank_id = ${bank.id} AND code = wanted OFFSET 0) found
    ORDER BY position`;
}

function* splitIntoBatches(papers: readonly PaperOutline[]): Generator<string[]> {
  let [codes, answerCount]: [string[], number] = [[], 0];
  for (const { code, size } of papers) {
    codes.push(code);
    answerCount += size;
    if (answerCount < ANSWERS_PER_BATCH && codes.length < PAPERS_PER_BATCH) continue;
    yield codes;
    [codes, answerCount] = [[], 0];
  }
  if (codes.length > 0) yield codes;
}

async function loadWithoutLock(db: Db, bank: Bank, codes: string[], load: PaperLoader): Promise<LockedPaper[]> {
  const papers = await loadPapersByCode(db, bank, codes, load);
  const latest = await loadLatestResponses(db, bank, papers);
  return papers.map((paper) => ({ paper, latest: latest.get(paper.position) }));
}

/** Yields the valid rows with their papers, a batch at a time. The papers are locked, except in a dry run. */
export async function* matchRows(
  tx: Db,
  bank: Bank,
  rows: readonly ResponseRow[],
  { actor, dryRun, problems }: MatchContext,
): AsyncGenerator<ValidRow[]> {
  const refuse = ({ place }: ResponseRow, reason: string) =>
    void problems.push(problemAt(place, "invalid-response", reason));
  const rowsByCode = new Map<string, ResponseRow[]>();
  await forEachInTimeSlices(rows, (row) => {
    const parsed = tryParseCode(row.code);
    if (typeof parsed === "string") refuse(row, parsed);
    else if (!rowsByCode.get(parsed.code)?.push(row)) rowsByCode.set(parsed.code, [row]);
  });
  const papers = await findPapers(tx, bank, [...rowsByCode.keys()]);
  const checkCandidate = createCandidateCheck(papers);

  function matchRow(row: ResponseRow, locked: LockedPaper, firstRow: ResponseRow): ValidRow | string {
    const { code, voided } = locked.paper.view;
    if (voided) return `${code} is void, so it takes no response.`;
    if (row !== firstRow) return `${code} is also in row ${firstRow.place.row!}.`;
    const { error, warning } = checkCandidate(row, locked.paper.view);
    if (error) return error;
    if (warning) problems.push(warningAt(row.place, "doubtful", warning));
    const read = row.error ?? readRowAnswers(row, locked.paper, actor);
    return typeof read === "string" ? read : { row, ...locked, ...read };
  }

  // The batches share their questions. The first batch takes the lock that keeps the keys unchanged until the end.
  const load = createPaperLoader(tx, bank);
  for (const codes of splitIntoBatches(papers)) {
    const valid: ValidRow[] = [];
    await forEachInTimeSlices(await (dryRun ? loadWithoutLock : lockPapers)(tx, bank, codes, load), (locked) => {
      const rowsOfPaper = rowsByCode.get(locked.paper.view.code)!;
      rowsByCode.delete(locked.paper.view.code);
      for (const row of rowsOfPaper) {
        const matched = matchRow(row, locked, rowsOfPaper[0]!);
        if (typeof matched === "string") refuse(row, matched);
        else valid.push(matched);
      }
    });
    yield valid;
  }
  for (const [code, unmatched] of rowsByCode)
    for (const row of unmatched) refuse(row, `no questionnaire of this bank has the code ${code}.`);
}
