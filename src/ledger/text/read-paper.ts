// Finds one bank's questions in the text of a paper.
import type { Bank } from "../../banks/banks.js";
import type { Db } from "../../db/client.js";
import { QuizmintError } from "../../errors.js";
import { LIMITS } from "../../limits.js";
import { fold, type FoldedText } from "../../questions/matching/fold.js";
import { matchWording, type Match } from "../../questions/matching/match.js";
import { applyPassages } from "../../questions/matching/passages.js";
import { readPlaces, type PaperReading } from "../../questions/matching/places.js";
import { createTruthTranslator, findPrintedSentences } from "../../questions/matching/printed-words.js";
import { findCandidates, locateTerms, type TermPositions } from "../../questions/matching/term-index.js";
import { runInTimeSlices } from "../../time-slicing.js";
import { formatNumber, quote } from "../../wording.js";
import { loadBankIndex, loadWordings } from "./bank-index.js";
import { loadPassageWordings } from "./passage-texts.js";

/** The most characters of wordings that one check compares with the paper, in one bank. */
const MAX_COMPARED_CHARACTERS = 10_000_000;
const MAX_CANDIDATES = 60_000;
/** Only the best candidates for a place are followed past an interruption. */
const THOROUGH_RANKS = 3;
const MAX_KNOWN_EXAMS = 200;
const MAX_KNOWN_TEXTS = 2000;

export interface PaperText extends FoldedText {
  positions: TermPositions;
}

export function preparePaperText(text: string): PaperText {
  // A ligature stands for up to 18 letters, and a Korean syllable for 3.
  const length = Math.max(
    text.length,
    Math.floor(text.slice(0, LIMITS.checkedCharacters).normalize("NFKD").length / 3),
  );
  if (length > LIMITS.checkedCharacters) {
    throw new QuizmintError(
      "too-large",
      `The text has ${formatNumber(length)} characters, but the limit is ` +
        `${formatNumber(LIMITS.checkedCharacters)}. Give one paper at a time.`,
    );
  }
  const folded = fold(text.replace(/\r\n?|[\f\v\u2028\u2029]/g, "\n"));
  if (folded.text === "") throw new QuizmintError("invalid-request", "The text is empty. Give the text of a paper.");
  return { ...folded, positions: locateTerms(folded.text) };
}

/** The texts other than questions that Quizmint prints on this bank's papers. */
async function loadKnownTexts(db: Db, bank: Bank, paper: PaperText): Promise<string[]> {
  const exams = await db.$queryRaw<{ texts: (string | null)[] }[]>`
    SELECT jsonb_build_array(title, blueprint -> 'instructions', blueprint -> 'school')
      || jsonb_path_query_array(blueprint, '$.sections[*].title')
      || jsonb_path_query_array(blueprint, '$.sections[*].instructions') AS texts
    FROM exams WHERE bank_id = ${bank.id} ORDER BY created_at DESC LIMIT ${MAX_KNOWN_EXAMS}`;
  const ofExams = new Set(exams.flatMap(({ texts }) => texts.filter((text) => text !== null)));
  return [bank.title, ...findPrintedSentences(paper.text), ...[...ofExams].slice(0, MAX_KNOWN_TEXTS)];
}

function tooManyCandidates(bank: Bank): QuizmintError {
  return new QuizmintError(
    "limit-exceeded",
    `Too many questions of the bank ${quote(bank.slug)} resemble this text to compare them all. ` +
      "Give one paper at a time, or a part of the paper.",
  );
}

/** Returns undefined if the text has none of the bank's questions. */
export async function readPaper(db: Db, bank: Bank, paper: PaperText): Promise<PaperReading | undefined> {
  const index = await loadBankIndex(db, bank);
  const candidates = await runInTimeSlices(findCandidates(index, paper.positions));
  if (!candidates || candidates.length > MAX_CANDIDATES) throw tooManyCandidates(bank);
  const numbers = candidates.map(({ wording }) => wording);
  const wordingAt = await loadWordings(db, bank, index, numbers);

  const translate = createTruthTranslator(paper.text);
  const matches: Match[] = [];
  function* matchCandidates(): Generator<void, void> {
    let compared = 0;
    for (const { wording: number, start, rank } of candidates!) {
      const wording = wordingAt(number);
      const found: Match[] = [];
      for (const translated of translate(wording))
        found.push(...(yield* matchWording(paper, translated, start, rank < THOROUGH_RANKS)));
      matches.push(...found);
      compared += wording.stem.length;
      for (const { text } of found.length > 0 ? wording.parts : []) compared += text.length;
      if (compared > MAX_COMPARED_CHARACTERS) throw tooManyCandidates(bank);
      yield;
    }
  }
  await runInTimeSlices(matchCandidates());
  if (matches.length === 0) return undefined;
  const { wordings, titles } = await loadPassageWordings(db, bank, matches);
  const found =
    wordings.length > 0 ? await runInTimeSlices(applyPassages(paper.text, wordings, matches)) : { texts: [], matches };
  const passageTexts = [...found.texts, ...titles, ...wordings.map(({ text }) => text)];
  return runInTimeSlices(
    readPlaces(paper, found.matches, [...(await loadKnownTexts(db, bank, paper)), ...passageTexts]),
  );
}
