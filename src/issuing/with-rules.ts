import { isDeepStrictEqual } from "node:util";
import { isInSpace, ruleBrokenBy, type RuleModel } from "../assembly/rules/model.js";
import { indexOfSet } from "../assembly/set-index.js";
import { getBank, lockBank, type Bank } from "../banks/banks.js";
import { loadSnapshot, modelOf } from "../banks/snapshot.js";
import type { Db } from "../db/client.js";
import { withSavepoint } from "../db/transaction.js";
import { lockExam, updateExam, type Exam } from "../exams/exams.js";
import { appendToLedger, PAPERS_PER_STEP, preparePapers, viewClaim, type Claim } from "../ledger/append.js";
import { viewRows, type Questionnaire } from "../ledger/entry.js";
import { secureRandom } from "../sequences/index.js";
import { quoteList } from "../wording.js";
import { withModel } from "./forced-questions.js";
import { SEARCH_SECONDS, type IssueOptions } from "./order.js";
import { startSearch, type SearchRequest } from "./search-sets.js";

/** Issues under an exam's rules, in a transaction. The exam is locked throughout, and the bank only to append. */
export async function issueByRules(
  tx: Db,
  bank: Bank,
  order: SearchRequest["order"],
  options: IssueOptions,
): Promise<Questionnaire[]> {
  const deadline = (options.since ?? performance.now()) + 1000 * (order.timeLimit ?? SEARCH_SECONDS);
  const { exam, design } = await lockExam(tx, bank, order.exam);
  const asked = order.candidates ?? new Array<null>(order.count ?? 1).fill(null);
  if (exam.retakes !== "same" || !order.candidates)
    return issueNew(tx, bank, exam, { order, candidates: asked, design, deadline }, options);

  const where = { bankId: bank.id, exam: exam.slug, candidate: { in: order.candidates }, voidedAt: null };
  const earlier = await viewRows(tx, bank, await tx.questionnaire.findMany({ where, orderBy: { position: "asc" } }));
  const held = new Map(earlier.map((paper) => [paper.candidate, paper]));
  const listed = new Set<string>();
  const repeated = order.candidates.filter((name) => listed.has(name) || !listed.add(name));
  if (repeated.length > 0)
    options.onNote?.(
      `retakes: a name that is listed twice has one paper, so tell any namesakes apart: ${quoteList([...new Set(repeated)])}.`,
    );
  const candidates = [...listed].filter((candidate) => !held.has(candidate));
  const fresh =
    candidates.length > 0 ? await issueNew(tx, bank, exam, { order, candidates, design, deadline }, options) : [];
  for (const paper of fresh) held.set(paper.candidate, paper);
  return asked.map((candidate) => held.get(candidate)!);
}

async function issueNew(
  tx: Db,
  { slug }: Bank,
  exam: Exam,
  quest: Omit<SearchRequest, "model">,
  options: IssueOptions,
): Promise<Questionnaire[]> {
  async function searchAndAppend(bank: Bank, model: RuleModel): Promise<Questionnaire[] | undefined> {
    const search = await startSearch(tx, bank, { ...quest, model }, options);
    for (;;) {
      const sets = await search.find();
      const outcome = await withSavepoint(
        tx,
        () => append(tx, bank, exam, model, sets, quest.candidates, options),
        (result) => "issued" in result,
      );
      if ("isStale" in outcome) return undefined;
      if ("taken" in outcome) search.forbid(outcome.taken);
      else {
        if (search.design !== quest.design) await updateExam(tx, bank, exam.slug, { design: search.design });
        const spread = exam.balance ? search.spread() : 0;
        if (spread > 1)
          options.onNote?.(
            `balance: the uses of a section's questions differ by ${spread}, since nothing more even was found that keeps the other rules and the ledger.`,
          );
        return outcome.issued;
      }
    }
  }

  for (;;) {
    const bank = await getBank(tx, slug);
    const issued = await withModel(tx, bank, await loadSnapshot(tx, bank), exam, (model) =>
      searchAndAppend(bank, model),
    );
    if (issued) return issued;
  }
}

type Outcome = { issued: Questionnaire[] } | { taken: number[][] } | { isStale: true };

/** Fails, for the caller to roll back, if an edit has spoilt the sets or another exam has taken some of them. */
async function append(
  tx: Db,
  bank: Bank,
  exam: Exam,
  model: RuleModel,
  sets: readonly number[][],
  candidates: SearchRequest["candidates"],
  { actor, random = secureRandom }: IssueOptions,
): Promise<Outcome> {
  const prepare = async (moment: Bank) => {
    const snapshot = await loadSnapshot(tx, moment);
    const { units, unitOfSlot } = modelOf(snapshot, exam);
    const arranging = { ...exam, groupOf: (slot: number) => units[unitOfSlot.get(slot)!]!.slots };
    return preparePapers(
      tx,
      snapshot,
      sets.map((slots) => ({ index: indexOfSet(slots), slots })),
      arranging,
      random,
    );
  };
  let papers = await prepare(bank);
  const locked = await lockBank(tx, bank);
  const snapshot = await loadSnapshot(tx, locked);
  if (locked.version !== bank.version) {
    const now = modelOf(snapshot, exam);
    const stillHolds = (slots: number[]) => isInSpace(now, slots) && !ruleBrokenBy(now, slots);
    if (!isDeepStrictEqual(now.common, model.common) || !sets.every(stillHolds)) return { isStale: true };
    papers = await prepare(locked);
  }

  const stamp = { exam: exam.slug, issuedAt: new Date(), registered: false };
  const claims = papers.map((paper, place): Claim => ({
    paper,
    place,
    recipient: { candidate: candidates[place]!, issuedBy: actor, batch: 0 },
  }));
  const refused: Claim[] = [];
  for (let start = 0; start < claims.length; start += PAPERS_PER_STEP) {
    refused.push(...(await appendToLedger(tx, locked, stamp, claims.slice(start, start + PAPERS_PER_STEP))));
  }
  if (refused.length > 0) return { taken: refused.map(({ paper }) => paper.slots) };
  return {
    issued: claims.map((claim) => viewClaim(locked, stamp, claim, (slot) => snapshot.catalog[slot]!.id)),
  };
}
