// Copies the sets of another bank's ledger, so that this bank never issues them. The papers stay in the other bank,
// with their candidates and marks. Here each set gets a void entry that names its paper.
import { createHash } from "node:crypto";
import { z } from "zod";
import { indexOfSet } from "../assembly/set-index.js";
import { refuseIfArchived, type Bank } from "../banks/banks.js";
import { matchQuestions, type SlotMatches } from "../banks/match-questions.js";
import { loadQuestionHistory } from "../banks/question-history.js";
import { loadSnapshot } from "../banks/snapshot.js";
import type { Db } from "../db/client.js";
import { inTransaction } from "../db/transaction.js";
import { QuizmintError } from "../errors.js";
import { fingerprint } from "../questions/fingerprint.js";
import { secureRandom } from "../sequences/index.js";
import { forEachInTimeSlices } from "../time-slicing.js";
import { slugSchema } from "../validation.js";
import { formatNumber, plural, quote } from "../wording.js";
import { appendExisting, findCodesOfSets, lockBankAndExams } from "./append-existing.js";
import { toEntry, type LedgerEntry } from "./entry.js";
import { preparePapers } from "./prepare.js";

const ROWS_PER_TRANSACTION = 500;
const NO_SHUFFLING = { shuffleQuestions: false, shuffleChoices: false };

export const takeoverSchema = z.strictObject({
  from: slugSchema.describe("The slug of the bank whose ledger is taken over. That bank is not changed."),
});

export const takeoverReportSchema = z.object({
  sharedQuestions: z.int().describe("How many of the other bank's questions this bank has."),
  takenOver: z.int().describe("How many sets were added to this bank's ledger."),
  skipped: z
    .int()
    .describe("How many of the papers that were read now have a question that this bank lacks, and were left out."),
});

type TakeoverReport = z.output<typeof takeoverReportSchema>;

/** Takes over the sets whose questions are all in `bank`. A later call adds only what has become necessary since. */
export async function takeOverLedger(
  db: Db,
  bank: Bank,
  source: Bank,
  { actor, onProgress }: { actor: string; onProgress?: (done: number, total: number) => void },
): Promise<TakeoverReport> {
  refuseIfArchived(bank);
  if (source.id === bank.id)
    throw new QuizmintError("invalid-request", "A bank cannot take over its own ledger. Name another bank.");
  const matches = await matchQuestions(db, source, bank);
  const digest = createHash("sha256")
    .update(JSON.stringify([...matches]))
    .digest("hex");
  const key = { bankId: bank.id, sourceId: source.id };
  const earlier = await db.takeover.findUnique({ where: { bankId_sourceId: key } });
  const report = { sharedQuestions: matches.size, takenOver: 0, skipped: 0 };
  const matchPaper = await createPaperMatcher(db, source, bank, matches);

  // Each part is committed alone, so that the bank goes on issuing. After an interruption, the next call continues.
  for (let position = earlier?.digest === digest ? earlier.position : 0n; position < source.issuedCount;) {
    const rows = await db.questionnaire.findMany({
      where: { bankId: source.id, position: { gt: position, lte: position + BigInt(ROWS_PER_TRANSACTION) } },
      orderBy: { position: "asc" },
    });
    const papers = new Map<string, LedgerEntry>();
    await forEachInTimeSlices(rows.map(toEntry), (entry) => {
      const slots = matchPaper(entry);
      if (slots) papers.set(String(indexOfSet(slots)), { ...entry, slots });
      else report.skipped++;
    });
    position = rows.at(-1)?.position ?? source.issuedCount;
    const progress = { position, digest };
    report.takenOver += await inTransaction(db, async (tx) => {
      const added = await appendVoidCopies(tx, await lockBankAndExams(tx, bank), source, papers, actor);
      await tx.takeover.upsert({ where: { bankId_sourceId: key }, create: { ...key, ...progress }, update: progress });
      return added;
    });
    onProgress?.(Number(position), Number(source.issuedCount));
  }
  return report;
}

/** Returns a function that gives a paper's slots in `target`, or undefined if `target` lacks one of its questions. */
async function createPaperMatcher(db: Db, source: Bank, target: Bank, matches: SlotMatches) {
  const ambiguous = [...matches].filter(([, slots]) => slots.length > 1);
  const getIssuedQuestion = await loadQuestionHistory(
    db,
    source,
    ambiguous.map(([slot]) => slot),
  );
  const wordings = await db.fingerprint.findMany({
    where: { bankId: target.id, slot: { in: ambiguous.flatMap(([, slots]) => slots) } },
  });
  const slotOfWording = new Map(wordings.map((row) => [row.fingerprint, row.slot]));
  return ({ slots, bankVersion }: LedgerEntry): number[] | undefined => {
    if (!slots.every((slot) => matches.has(slot))) return undefined;
    const matched = slots.map((slot) => {
      const [first, second] = matches.get(slot)!;
      if (second === undefined) return first!;
      return slotOfWording.get(fingerprint(getIssuedQuestion(slot, bankVersion).question)) ?? first!;
    });
    return new Set(matched).size === slots.length ? matched : undefined;
  };
}

async function appendVoidCopies(tx: Db, bank: Bank, source: Bank, papers: Map<string, LedgerEntry>, actor: string) {
  const known = await findCodesOfSets(tx, bank, [...papers.keys()]);
  const missing = [...papers].filter(([index]) => !known.has(index));
  const sets = missing.map(([index, { slots }]) => ({ index: BigInt(index), slots }));
  const prepared = await preparePapers(tx, await loadSnapshot(tx, bank), sets, NO_SHUFFLING, secureRandom);
  const voidedAt = new Date().toISOString();
  const copies = missing.map(([, { code, exam, issuedAt, issuedBy }], i): LedgerEntry => ({
    ...prepared[i]!,
    exam,
    issuedAt,
    issuedBy,
    // The candidate is not copied, so that erasing them from the other bank leaves no trace here.
    candidate: null,
    candidateId: null,
    candidateEmail: null,
    registered: true,
    bankVersion: bank.version,
    voidedAt,
    voidedBy: actor,
    voidReason: `The bank ${quote(source.slug)} has this set as ${code}.`,
  }));
  await appendExisting(tx, bank, copies);
  return copies.length;
}

export function describeTakeover(source: Bank, { sharedQuestions, takenOver, skipped }: TakeoverReport): string {
  const name = quote(source.slug);
  if (sharedQuestions === 0) return `This bank has none of the questions of the bank ${name}, so no set can repeat.`;
  const rest = skipped > 0 ? ` Left out: ${formatNumber(skipped)}, whose questions are not all in this bank.` : "";
  return `Took over ${plural(takenOver, "set")} from the bank ${name}.${rest}`;
}
