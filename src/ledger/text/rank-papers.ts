// Ranks the issued papers that a text may come from, by the questions that they share with it, their order and codes.
import type { Bank } from "../../banks/banks.js";
import type { Db } from "../../db/client.js";
import type { Questionnaire as Row } from "../../db/generated/client.js";
import { logSum, weighOrder } from "../../questions/matching/order-evidence.js";
import type { Place } from "../../questions/matching/places.js";
import { forEachInTimeSlices } from "../../time-slicing.js";
import { findClosestPositions } from "../closest.js";
import { loadPapers } from "../papers.js";
import type { RankedPaper } from "./schemas.js";

/** Papers are rebuilt to compare their order, until they have this many questions between them. */
const MAX_COMPARED_QUESTIONS = 60_000;
const MAX_COMPARED_PAPERS = 2000;
/** Papers that share fewer questions than the best ones do are compared only up to this number. */
const RUNNERS_UP = 30;
const ROWS_PER_READ = 200;
/** The chance that a question of the text is not on the paper that the text comes from. */
const FOREIGN_CHANCE = 0.02;
/** The odds that a code in the text is the code of the text's own paper. The questions can still outweigh it. */
const OWN_CODE_ODDS = 100;
/** The estimate rests on assumptions, so it never claims certainty. */
const MAX_PROBABILITY = 0.999;

/** The logarithm of the odds that this paper, rather than no issued paper, gave a text these questions. */
function weighQuestions(bank: Bank, paperSize: number, shared: number, inText: number): number {
  let logOdds = (inText - shared) * Math.log(FOREIGN_CHANCE) - Math.log(Number(bank.issuedCount) || 1);
  for (let i = 0; i < shared; i++) logOdds += Math.log((bank.slotCount - i) / (paperSize - i));
  return logOdds;
}

/** What a text shows of its paper. */
export interface Clues {
  places: readonly Place[];
  codes: string[];
}

async function weighPapers(db: Db, bank: Bank, { places, codes }: Clues, rows: readonly Row[]) {
  const weighed: { paper: Omit<RankedPaper, "probability">; byQuestions: number; logOdds: number }[] = [];
  await forEachInTimeSlices(await loadPapers(db, bank, rows), ({ view, items }) => {
    const shown = items.map(({ question, orders }) => ({ slot: question.slot, orders }));
    const { shared, inOrder, choiceLists, logOdds } = weighOrder(places, shown);
    const sharedSlots = new Set(shared);
    const byQuestions = weighQuestions(bank, items.length, shared.length, places.length);
    const paper = {
      shared: items.flatMap(({ question }) => (sharedSlots.has(question.slot) ? question.id : [])),
      questionnaire: view,
      questionsInOrder: inOrder,
      choiceListsCompared: choiceLists.compared,
      choiceListsInOrder: choiceLists.inOrder,
      codeInText: codes.includes(view.code),
    };
    const byCode = paper.codeInText ? Math.log(OWN_CODE_ODDS * Number(bank.issuedCount)) : 0;
    weighed.push({ paper, byQuestions, logOdds: byQuestions + logOdds + byCode });
  });
  return weighed;
}

/** Describes the paper that has exactly the text's set. The rest of the ledger is not read. */
export async function describeExactPaper(db: Db, bank: Bank, clues: Clues, row: Row): Promise<RankedPaper> {
  return { ...(await weighPapers(db, bank, clues, [row]))[0]!.paper, probability: 1 };
}

export async function rankPapers(db: Db, bank: Bank, clues: Clues, count: number): Promise<RankedPaper[]> {
  const { places, codes } = clues;
  const slots = [...new Set(places.flatMap(({ matches }) => matches.map(({ wording }) => wording.slot)))];
  const tiers = await findClosestPositions(db, bank, slots, MAX_COMPARED_PAPERS);
  const [best] = tiers;
  if (!best) return [];
  // If some places are ambiguous, a paper can hold more of their alternatives than the right paper does.
  const contenders = tiers.filter(({ shared }) => shared >= Math.min(best.shared, places.length));
  const contenderCount = contenders.reduce((sum, { total }) => sum + total, 0);
  const wanted = Math.min(MAX_COMPARED_PAPERS, contenderCount + Math.max(count, RUNNERS_UP));
  const positions = tiers.flatMap((tier) => tier.positions).slice(0, wanted);

  const named = await db.questionnaire.findMany({
    where: { bankId: bank.id, code: { in: codes } },
    take: ROWS_PER_READ,
  });
  const weighed = await weighPapers(db, bank, clues, named);
  for (let start = 0, questions = 0; start < positions.length && questions < MAX_COMPARED_QUESTIONS;) {
    const position = { in: positions.slice(start, (start += ROWS_PER_READ)) };
    const rows = await db.questionnaire.findMany({
      where: { bankId: bank.id, position, code: { notIn: named.map(({ code }) => code) } },
      orderBy: { position: "asc" },
    });
    questions += rows.reduce((sum, row) => sum + row.slots.length, 0);
    weighed.push(...(await weighPapers(db, bank, clues, rows)));
  }
  weighed.sort((a, b) => b.logOdds - a.logOdds);

  // The text may also come from no issued paper, or from one whose order was not compared.
  const uncompared = Math.max(0, contenderCount - weighed.length);
  const others = [0, Math.log(uncompared) + Math.max(...weighed.map(({ byQuestions }) => byQuestions))];
  const total = logSum([...others, ...weighed.map(({ logOdds }) => logOdds)]);
  return weighed.slice(0, count).map(({ paper, logOdds }) => ({
    ...paper,
    probability: Math.min(MAX_PROBABILITY, Number(Math.exp(logOdds - total).toFixed(3))),
  }));
}
