import type { Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import type { Exam } from "../exams/exams.js";
import { viewRows } from "../ledger/entry.js";
import { quoteList } from "../wording.js";
import type { IssueReply } from "./request.js";

/** For an exam whose retakes are the same paper: only the candidates who have no valid paper get a new one. */
export async function reuseEarlierPapers(
  tx: Db,
  bank: Bank,
  exam: Exam,
  candidates: string[],
  issueTo: (candidates: string[]) => Promise<IssueReply>,
): Promise<IssueReply> {
  const where = { bankId: bank.id, exam: exam.slug, candidate: { in: candidates }, voidedAt: null };
  const earlier = await viewRows(tx, bank, await tx.questionnaire.findMany({ where, orderBy: { position: "asc" } }));
  const paperOf = new Map(earlier.map((paper) => [paper.candidate, paper]));
  const reused = Array.from(paperOf.values(), ({ code }) => code);

  const names = new Set<string>();
  const repeated = new Set(candidates.filter((name) => names.has(name) || !names.add(name)));
  const newcomers = [...names].filter((name) => !paperOf.has(name));
  const { data, notes = [] }: IssueReply = newcomers.length > 0 ? await issueTo(newcomers) : { data: [] };
  for (const paper of data) paperOf.set(paper.candidate, paper);
  if (repeated.size > 0)
    notes.unshift(
      `A name that is listed twice gets only one paper. If these are different people, make their names differ: ${quoteList([...repeated])}.`,
    );
  return {
    data: candidates.map((name) => paperOf.get(name)!),
    ...(reused.length > 0 && { reused }),
    ...(notes.length > 0 && { notes }),
  };
}
