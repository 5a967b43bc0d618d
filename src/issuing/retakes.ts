import type { Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import type { Exam } from "../exams/exams.js";
import { viewRows } from "../ledger/entry.js";
import { type Candidate } from "../requests/candidate.js";
import { quoteList } from "../wording.js";
import type { IssueReply } from "./request.js";

/** Serves an exam that gives the same paper for a retake. Only candidates without a valid paper get a new one. */
export async function reuseEarlierPapers(
  tx: Db,
  bank: Bank,
  exam: Exam,
  people: Candidate[],
  issueTo: (candidates: Candidate[]) => Promise<IssueReply>,
): Promise<IssueReply> {
  const candidates = people.map(({ name }) => name);
  const where = { bankId: bank.id, exam: exam.slug, candidate: { in: candidates }, voidedAt: null };
  const earlier = await viewRows(tx, bank, await tx.questionnaire.findMany({ where, orderBy: { position: "asc" } }));
  const paperByCandidate = new Map(earlier.map((paper) => [paper.candidate, paper]));
  const reused = Array.from(paperByCandidate.values(), ({ code }) => code);

  const names = new Set<string>();
  const repeated = new Set(candidates.filter((name) => names.has(name) || !names.add(name)));
  const withoutPaper = [...names].filter((name) => !paperByCandidate.has(name));
  const { data, notes = [] }: IssueReply = withoutPaper.length > 0 ? await issueTo(withoutPaper.map((name) => people[candidates.indexOf(name)]!)) : { data: [] };
  for (const paper of data) paperByCandidate.set(paper.candidate, paper);
  if (repeated.size > 0)
    notes.unshift(
      "A name that is listed twice gets only one paper. If these are different people, give each of them a " +
        `different name: ${quoteList([...repeated])}.`,
    );
  return {
    data: candidates.map((name) => paperByCandidate.get(name)!),
    ...(reused.length > 0 && { reused }),
    ...(notes.length > 0 && { notes }),
  };
}
