import type { Db } from "../db/client.js";
import { toArrayLiteral } from "../db/parameters.js";
import { QuizmintError } from "../errors.js";
import type { PaperSelection } from "../ledger/select-papers.js";
import { phrase } from "../messages.js";
import type { CandidateFields } from "../requests/candidate.js";
import { quote, quoteList } from "../wording.js";

type Holder = CandidateFields & { code: string };

const fold = (text: string) => text.normalize().trim().toLowerCase();

function findPapersOf(entry: string, papers: readonly Holder[]): Holder[] {
  const matching = (field: keyof Holder) => papers.filter((paper) => fold(paper[field] ?? "") === fold(entry));
  const found = (["code", "candidateId", "candidateEmail", "candidate"] as const)
    .map(matching)
    .find(({ length }) => length > 0);
  // A mistyped name must not leave someone without their large print.
  if (!found)
    throw new QuizmintError(
      "not-found",
      phrase`${{ field: "largePrint" }} names ${quote(entry)}, but none of the selected papers has that name, id, email or code.`,
    );
  const people = new Set(found.map(({ candidateId, candidateEmail }) => candidateId ?? candidateEmail ?? entry));
  if (people.size > 1)
    throw new QuizmintError(
      "invalid-request",
      phrase`${{ field: "largePrint" }} names ${quote(entry)}, which fits several candidates: ${quoteList([...people])}. Give the id, or the paper's code.`,
    );
  return found;
}

/** The codes of the selected papers that `list` names. Its entries are separated by semicolons or line breaks. */
export async function findLargePrintCodes(db: Db, { bank, papers }: PaperSelection, list = ""): Promise<Set<string>> {
  const entries = list
    .split(/[;\n]/)
    .map((entry) => entry.trim())
    .filter(Boolean);
  if (entries.length === 0) return new Set();
  const holders = await db.$queryRaw<Holder[]>`
    SELECT found.* FROM unnest(${toArrayLiteral(papers.map(({ position }) => position))}::bigint[]) AS wanted(position), LATERAL (
      SELECT code, candidate, candidate_id AS "candidateId", candidate_email AS "candidateEmail" FROM questionnaires
      WHERE bank_id = ${bank.id} AND position = wanted.position LIMIT 1) found`;
  return new Set([...new Set(entries)].flatMap((entry) => findPapersOf(entry, holders).map(({ code }) => code)));
}
