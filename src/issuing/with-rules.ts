import { isDeepStrictEqual } from "node:util";
import { examsAvoidedFor } from "../assembly/exam-rules.js";
import { findBrokenRule, isInSpace, unmetRuleError, type RuleModel } from "../assembly/rules/model.js";
import { indexOfSet } from "../assembly/set-index.js";
import { getBank, lockBank } from "../banks/banks.js";
import { getRuleModel, loadSnapshot, type Snapshot } from "../banks/snapshot.js";
import type { Db } from "../db/client.js";
import { withSavepoint } from "../db/transaction.js";
import { loadExamSnapshot } from "../exams/avoid-exams.js";
import { lockExam, updateExam } from "../exams/exams.js";
import { appendToLedger, PAPERS_PER_INSERT, viewNewEntry, type NewEntry } from "../ledger/append.js";
import type { Questionnaire } from "../ledger/entry.js";
import { arrangementOptionsOf, preparePapers, type PreparedPaper } from "../ledger/prepare.js";
import { toCandidate, toCandidateFields, type Candidate } from "../requests/candidate.js";
import { phrase } from "../messages.js";
import { secureRandom } from "../sequences/index.js";
import { countPapers } from "./order.js";
import type { IssueReply, IssueRequest } from "./request.js";
import { reuseEarlierPapers } from "./retakes.js";
import { startSearch, type SearchRequest } from "./search-sets.js";
import { hasAvoidedQuestion } from "./seen-elsewhere.js";

/**
 * Issues papers that follow an exam's rules. The exam is locked for the whole transaction, but the bank is locked only
 * once the search is over.
 */
export async function issueWithRules(tx: Db, request: IssueRequest): Promise<IssueReply> {
  const { bank, order } = request;
  const { exam, design } = await lockExam(tx, bank, order.exam!);
  const issueTo = (candidates: readonly (Candidate | null)[]) =>
    issueNewPapers(tx, { ...request, exam, design, candidates });
  const candidates = order.candidates?.map(toCandidate);
  if (exam.retakes === "same" && candidates)
    return reuseEarlierPapers(tx, { bank, exam, candidates, matchByName: order.matchByName }, issueTo);
  return issueTo(candidates ?? new Array<null>(countPapers(order)).fill(null));
}

async function issueNewPapers(tx: Db, request: SearchRequest): Promise<IssueReply> {
  for (;;) {
    // The bank is read again now that the exam is locked, and again whenever an edit makes the search's sets invalid.
    const bank = await getBank(tx, request.bank.slug);
    const model = getRuleModel(await loadExamSnapshot(tx, bank, request.exam), request.exam);
    const outcome = await searchAndAppend(tx, { ...request, bank }, model);
    if (outcome !== "bank-edited") return outcome;
  }
}

async function searchAndAppend(tx: Db, request: SearchRequest, model: RuleModel): Promise<IssueReply | "bank-edited"> {
  const { bank, exam } = request;
  const search = await startSearch(tx, request, model);
  for (;;) {
    const sets = await search.find();
    const outcome = await withSavepoint(
      tx,
      () => appendSets(tx, request, model, sets),
      ({ kind }) => kind === "issued",
    );
    if (outcome.kind === "bank-edited") return "bank-edited";
    if (outcome.kind === "sets-taken") {
      search.forbid(outcome.sets);
      continue;
    }
    // A design that this request did not use stays stored, because it may fit again later.
    if (search.design && !isDeepStrictEqual(search.design, request.design))
      await updateExam(tx, bank, exam.slug, { design: search.design });
    const spread = exam.balance ? search.spread(sets) : 0;
    const avoidsNothing = examsAvoidedFor("candidate", exam).length > 0 && request.candidates.includes(null);
    const notes = [spread > 1 && unevenUseNote(spread), avoidsNothing && NO_CANDIDATES_NOTE].filter(
      (note) => note !== false,
    );
    return { data: outcome.questionnaires, ...(notes.length > 0 && { notes }) };
  }
}

const unevenUseNote = (spread: number) =>
  "Some questions are used more often than others, because no better spread was found within the exam's other rules " +
  `and its unused sets. The numbers of uses differ by ${spread}.`;

const NO_CANDIDATES_NOTE =
  "This exam avoids the questions that each candidate had in other exams. These papers have no candidates, so they " +
  "avoid nothing.";

type AppendOutcome =
  | { kind: "issued"; questionnaires: Questionnaire[] }
  | { kind: "sets-taken"; sets: number[][] }
  | { kind: "bank-edited" };

/** Appends the sets to the ledger. If the outcome is not "issued", the caller must roll back these changes. */
async function appendSets(
  tx: Db,
  { bank, exam, order, candidates, actor, random = secureRandom }: SearchRequest,
  model: RuleModel,
  sets: readonly number[][],
): Promise<AppendOutcome> {
  function prepare(snapshot: Snapshot, { units, unitOfSlot }: RuleModel): Promise<PreparedPaper[]> {
    const options = {
      ...arrangementOptionsOf(snapshot, exam),
      groupOf: (slot: number) => units[unitOfSlot.get(slot)!]!.slots,
    };
    return preparePapers(
      tx,
      snapshot,
      sets.map((slots) => ({ index: indexOfSet(slots), slots })),
      options,
      random,
    );
  }
  let papers = await prepare(await loadSnapshot(tx, bank), model);
  const locked = await lockBank(tx, bank);
  const snapshot = await loadSnapshot(tx, locked);
  if (locked.version !== bank.version) {
    const current = getRuleModel(await loadExamSnapshot(tx, locked, exam), exam);
    const isStillValid = (slots: number[]) => isInSpace(current, slots) && !findBrokenRule(current, slots);
    if (!isDeepStrictEqual(current.common, model.common) || !sets.every(isStillValid)) return { kind: "bank-edited" };
    papers = await prepare(snapshot, current);
  }
  if (await hasAvoidedQuestion(tx, { bank, exam, candidates, matchByName: order.matchByName }, sets)) {
    if (locked.issuedCount !== bank.issuedCount) return { kind: "bank-edited" };
    throw unmetRuleError(
      "avoidExams",
      phrase`No paper was found that keeps ${{ field: "alwaysTogether" }} and has only questions that its candidate has not had. Add questions, or change ${{ field: "avoidExams" }}.`,
    );
  }

  const common = { exam: exam.slug, issuedAt: new Date().toISOString(), registered: false };
  const entries = papers.map((paper, offset): NewEntry => ({
    paper,
    offset,
    recipient: { ...toCandidateFields(candidates[offset]), issuedBy: actor, batch: 0 },
  }));
  const refused: NewEntry[] = [];
  for (let start = 0; start < entries.length; start += PAPERS_PER_INSERT)
    refused.push(...(await appendToLedger(tx, locked, common, entries.slice(start, start + PAPERS_PER_INSERT))));
  if (refused.length > 0) return { kind: "sets-taken", sets: refused.map(({ paper }) => paper.slots) };
  const idOf = (slot: number) => snapshot.catalog[slot]!.id;
  return { kind: "issued", questionnaires: entries.map((entry) => viewNewEntry(locked, common, entry, idOf)) };
}
