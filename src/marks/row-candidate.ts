// Checks that the name, the id and the email in a row of a response sheet are those of the row's paper.
import type { ResponseRow } from "../formats/response-sheet.js";
import { foldEmail, type CandidateFields } from "../requests/candidate.js";
import { quote } from "../wording.js";

type RowCandidate = Pick<ResponseRow, "candidate" | "candidateId" | "candidateEmail">;

/** Whether a spreadsheet would show this id so, if it took it for a number: 007 as 7, or 123456789012 as 1.23457E+11. */
function isIdAsNumber(cell: string, id: string): boolean {
  if (!/^\d+$/.test(id)) return false;
  if (/^\d+$/.test(cell)) return BigInt(cell) === BigInt(id);
  const [, digits, exponent] = /^(\d(?:[.,]\d{1,20})?)E\+(\d+)$/i.exec(cell) ?? [];
  if (digits === undefined) return false;
  return (
    Number(id).toExponential(Math.max(0, digits.length - 2)) === `${digits.replace(",", ".")}e+${Number(exponent)}`
  );
}

/**
 * Returns a function that compares a row with its paper. `papers` are all those of the sheet. If a row has another
 * paper's candidate, as when only one column was sorted, nobody knows whose answers these are.
 */
export function createCandidateCheck(papers: readonly CandidateFields[]) {
  const names = new Set(papers.map(({ candidate }) => candidate));
  const ids = new Set(papers.map(({ candidateId }) => candidateId));
  return (row: RowCandidate, paper: CandidateFields & { code: string }): { error?: string; warning?: string } => {
    const { code, candidate, candidateId: id, candidateEmail: email } = paper;
    if (candidate === null) return {};
    const refuse = (field: string, given: string, held: string | null) => ({
      error:
        `the row has the ${field} ${quote(given)}, but ${code} was issued to ${quote(candidate)}, ` +
        `${held === null ? `who has no ${field}` : `whose ${field} is ${quote(held)}`}. Correct the ${field} or the code.`,
    });
    if (row.candidateId && row.candidateId !== id)
      if (ids.has(row.candidateId) || (id !== null && !isIdAsNumber(row.candidateId, id)))
        return refuse("id", row.candidateId, id);
    if (row.candidateEmail && email !== null && foldEmail(row.candidateEmail) !== foldEmail(email))
      return refuse("email", row.candidateEmail, email);
    if (!row.candidate || row.candidate === candidate) return {};
    const mismatch = `the row names ${quote(row.candidate)}, but ${code} was issued to ${quote(candidate)}`;
    return names.has(row.candidate)
      ? { error: `${mismatch}. Correct the name or the code.` }
      : { warning: `${mismatch}, who gets the mark.` };
  };
}
