// Gathers what a printed result adds to its paper.
import type { Db } from "../db/client.js";
import { QuizmintError } from "../errors.js";
import type { MarkedQuestion, PrintableResult } from "../formats/print/result.js";
import type { IssuedPaper, PaperItem } from "../ledger/papers.js";
import { splitIntoPages, type PaperSelection, type SelectedPaper } from "../ledger/select-papers.js";
import { percentOf } from "../marks/gradebook.js";
import { noResponseError } from "../marks/responses.js";
import { buildResult, type Result } from "../marks/result.js";
import { loadResponses } from "../marks/stored-responses.js";
import { presentQuestion } from "../questions/present.js";
import { labelCandidate } from "../requests/candidate.js";
import { findFeedback } from "../scoring/feedback.js";
import { plural, quoteList } from "../wording.js";

/** Names each paper by its candidate, or by its code if it has none. */
async function namePapers(db: Db, { bank }: PaperSelection, papers: readonly SelectedPaper[]): Promise<string[]> {
  const rows = await db.questionnaire.findMany({
    where: { bankId: bank.id, position: { in: papers.map(({ position }) => position) } },
    select: { code: true, candidate: true, candidateId: true, candidateEmail: true },
    orderBy: { position: "asc" },
  });
  return rows.map((row) => labelCandidate(row) ?? row.code);
}

/** Keeps the papers that have a response. A candidate who was absent must not get a result of 0. */
export async function keepAnswered(
  db: Db,
  all: PaperSelection,
): Promise<{ selection: PaperSelection; warnings: string[] }> {
  const papers: SelectedPaper[] = [];
  const absent: SelectedPaper[] = [];
  for (const page of splitIntoPages(all.papers)) {
    const responses = await loadResponses(db, all.bank, page);
    for (const paper of page)
      if (responses.has(paper.position)) papers.push(paper);
      else absent.push(paper);
  }
  const unanswered = await namePapers(db, all, absent);
  if (papers.length === 0)
    throw new QuizmintError(
      "not-found",
      `There is no result to print, because there is no response yet for ${quoteList(unanswered)}.`,
    );
  return {
    selection: { ...all, papers, readPages: (some = papers) => all.readPages(some) },
    warnings:
      unanswered.length > 0
        ? [`The file leaves out ${plural(unanswered.length, "paper")} with no response: ${quoteList(unanswered)}.`]
        : [],
  };
}

function findRightAnswer({ keyed, orders }: PaperItem): string[] | undefined {
  const { correct } = presentQuestion(keyed, orders, true);
  if (correct === null || correct === undefined) return undefined;
  if (keyed.type === "numerical" && keyed.unit !== undefined && !keyed.unitPenalty)
    return [`${String(correct)} ${keyed.unit}`];
  return keyed.type === "multiple" ? [[correct].flat().join("")] : [correct].flat();
}

function toMarkedQuestion(item: PaperItem, marked: Result["questions"][number], hideKey: boolean): MarkedQuestion {
  const { answer, score, maxScore, comment, dropped } = marked;
  const { keyed, orders } = item;
  // A question is dropped for a fault, which may be in its key or its feedback.
  const showsKey = !hideKey && !dropped;
  const share = score === null || maxScore === 0 ? null : score / maxScore;
  return {
    given: [answer].flat(),
    right: showsKey && (share === null || share < 1) ? findRightAnswer(item) : undefined,
    score,
    maxScore,
    dropped: dropped !== undefined,
    comment,
    feedback: { texts: showsKey ? findFeedback(keyed, orders, answer, share) : [], format: keyed.format },
  };
}

export async function loadPrintableResult(
  db: Db,
  { bank }: PaperSelection,
  paper: IssuedPaper,
  hideKey: boolean,
): Promise<PrintableResult> {
  const response = (await loadResponses(db, bank, [paper])).get(paper.position);
  if (!response) throw noResponseError(paper);
  const result = buildResult(paper, response);
  const questions = result.questions.map((marked, place) => toMarkedQuestion(paper.items[place]!, marked, hideKey));
  return {
    score: result.score,
    maxScore: result.maxScore,
    percent: percentOf(result),
    pending: result.pending,
    questions,
  };
}
