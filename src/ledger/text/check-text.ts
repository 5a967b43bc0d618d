// Checks a paper by its text.
import { findCodes } from "../../assembly/code.js";
import { indexOfSet } from "../../assembly/set-index.js";
import { readAllBanks, type Bank } from "../../banks/banks.js";
import { loadIdLookup } from "../../banks/question-ids.js";
import type { Db } from "../../db/client.js";
import { LIMITS } from "../../limits.js";
import type { Span } from "../../questions/matching/align.js";
import type { PaperReading } from "../../questions/matching/places.js";
import { shorten } from "../../wording.js";
import { findSet } from "../check.js";
import { describeExactPaper, rankPapers } from "./rank-papers.js";
import { preparePaperText, readPaper, type PaperText } from "./read-paper.js";
import type { TextCheck, TextVerdict } from "./schemas.js";

const DEFAULT_CLOSEST = 5;
const MAX_BANKS_LISTED = 10;
/** A bank is left out if it explains less than this share of what the best bank explains. */
const MIN_SHARE_OF_BEST = 0.05;
const QUESTION_EXCERPT = 120;
const UNPLACED_EXCERPT = 2000;

/** Returns a function that gives the line and the original text of a span. Call it for spans in ascending order. */
function createQuoter({ source, offsets }: PaperText, maxLength: number) {
  let [line, position] = [1, 0];
  return ([start, end]: Span) => {
    for (; position < offsets[start]!; position++) if (source[position] === "\n") line++;
    return { line, text: shorten(source.slice(offsets[start], offsets[end]).trim(), maxLength) };
  };
}

const slotsOf = ({ places }: PaperReading) => [...new Set(places.map(({ matches }) => matches[0]!.wording.slot))];

const isCertain = ({ places, unplaced }: PaperReading) =>
  places.every(({ doubt }) => !doubt) && !unplaced.some(({ mayBeQuestion }) => mayBeQuestion);

/** What was found in the text, without anything from the ledger. */
export async function describeReading(db: Db, bank: Bank, paper: PaperText, reading: PaperReading) {
  const slotsByPlace = reading.places.map(({ matches }) => [...new Set(matches.map(({ wording }) => wording.slot))]);
  const idOf = await loadIdLookup(db, bank, [...new Set(slotsByPlace.flat())]);
  const [quoteQuestion, quoteUnplaced] = [createQuoter(paper, QUESTION_EXCERPT), createQuoter(paper, UNPLACED_EXCERPT)];
  return {
    bank: bank.slug,
    questionIds: slotsOf(reading).map(idOf),
    certain: isCertain(reading),
    questions: reading.places.map(({ matches: [best], doubt }, place) => {
      const [id, ...alternatives] = slotsByPlace[place]!.map(idOf);
      const exact = best!.edits === 0 && doubt !== "reworded";
      return { id: id!, ...quoteQuestion(best!.spans[0]!), exact, doubt: doubt ?? null, alternatives };
    }),
    unplaced: reading.unplaced.map(({ span, mayBeQuestion }) => ({ ...quoteUnplaced(span), mayBeQuestion })),
    repeatsNumbers: reading.repeatsNumbers,
  };
}

async function findIssuedSet(db: Db, bank: Bank, reading: PaperReading) {
  const slots = slotsOf(reading);
  const canBeSet = isCertain(reading) && slots.length <= LIMITS.questionsPerQuestionnaire;
  return canBeSet ? findSet(db, bank, indexOfSet(slots)) : null;
}

export interface TextCheckOptions {
  /** The slugs of the banks to search, or null for all banks. Archived banks are searched too. */
  banks: string[] | null;
  /** How many papers to list for a set that is not known to be issued. */
  closest?: number;
}

export async function checkText(db: Db, text: string, options: TextCheckOptions): Promise<TextCheck> {
  const paper = preparePaperText(text);
  const only = options.banks ?? undefined;
  const found = [];
  for (const archived of [false, true]) {
    for (const bank of await readAllBanks(db, { archived, only })) {
      const reading = await readPaper(db, bank, paper);
      if (reading?.places.length) found.push({ bank, reading, row: await findIssuedSet(db, bank, reading) });
    }
  }
  const bestScore = found.reduce((max, { reading }) => Math.max(max, reading.score), 0);
  const mostPlaces = found.find(({ reading }) => reading.score === bestScore)?.reading.places.length ?? 0;
  const listed = found
    .filter(({ reading }) => reading.score >= MIN_SHARE_OF_BEST * bestScore)
    // If another bank finds more questions in the text, this bank's questions are not the whole paper.
    .map((item) => ({ ...item, isPartial: item.reading.places.length < mostPlaces }))
    .map((item) => (item.isPartial ? { ...item, row: null } : item))
    .sort((a, b) => Number(!a.row) - Number(!b.row) || b.reading.score - a.reading.score)
    .slice(0, MAX_BANKS_LISTED);

  const codes = findCodes(text);
  const ranked: { verdict: TextVerdict; probability: number }[] = [];
  for (const { bank, reading, row, isPartial } of listed) {
    const clues = { places: reading.places, codes };
    const closest = row
      ? [await describeExactPaper(db, bank, clues, row)]
      : await rankPapers(db, bank, clues, options.closest ?? DEFAULT_CLOSEST);
    const described = await describeReading(db, bank, paper, reading);
    const questionnaire = row && closest[0]!.questionnaire;
    const verdict = {
      ...described,
      certain: described.certain && !isPartial,
      issued: row !== null,
      questionnaire,
      closest,
    };
    // Among copies of one bank, the one that has a likely paper comes first.
    ranked.push({ verdict, probability: reading.score >= 0.9 * bestScore || row ? (closest[0]?.probability ?? 0) : 0 });
  }
  const data = ranked.sort((a, b) => b.probability - a.probability).map(({ verdict }) => verdict);
  const wholeText = { ...createQuoter(paper, UNPLACED_EXCERPT)([0, paper.text.length]), mayBeQuestion: true };
  return { data, unplaced: data[0]?.unplaced ?? [wholeText] };
}
