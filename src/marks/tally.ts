// Adds up the statistics of each question, one paper at a time. Most of them need only sums. The search for a wrong key
// ranks the candidates, so it keeps a few numbers for each answer, outside the heap.
import { crc32 } from "node:zlib";
import type { Db } from "../db/client.js";
import type { PaperItem } from "../ledger/papers.js";
import { countQuestions, type PaperSelection } from "../ledger/select-papers.js";
import { htmlToText } from "../questions/html.js";
import { isChoicePart, isTypedPart, type BankQuestion } from "../questions/question.js";
import { toPlainTextQuestion } from "../questions/texts.js";
import type { StoredAnswer } from "../scoring/answer.js";
import { pickedChoices } from "../scoring/mark.js";
import { normaliseTyped } from "../scoring/typed.js";
import { forEachInTimeSlices } from "../time-slicing.js";
import { shorten } from "../wording.js";
import { readMarkedPapers, type MarkedPaper } from "./gradebook.js";
import { roundScore } from "./result.js";
import { findWrongKey, type Vote } from "./wrong-key.js";

/** The correlation of two series, by Welford's method, which needs one pass and loses little precision. */
class Correlation {
  private count = 0;
  private meanX = 0;
  private meanY = 0;
  private xx = 0;
  private yy = 0;
  private xy = 0;

  add(x: number, y: number): void {
    const [dx, dy] = [x - this.meanX, y - this.meanY];
    this.count++;
    this.meanX += dx / this.count;
    this.meanY += dy / this.count;
    this.xx += dx * (x - this.meanX);
    this.yy += dy * (y - this.meanY);
    this.xy += dx * (y - this.meanY);
  }

  get value(): number | null {
    return this.xx > 1e-12 && this.yy > 1e-12 ? roundScore(this.xy / Math.sqrt(this.xx * this.yy)) : null;
  }
}

const createTally = (keyed: BankQuestion) => ({
  /** The question as the latest paper has it. */
  keyed,
  responses: 0,
  unanswered: 0,
  correct: 0,
  shareSum: 0,
  correlation: new Correlation(),
  /** By text, since a revision may have moved or reworded a choice. */
  choices: [] as { text: string; correct: boolean; picked: number }[],
  /** The number of its latest vote, or 0. */
  lastVote: 0,
});
type Tally = ReturnType<typeof createTally>;

function countChoices({ choices }: Tally, { keyed, orders }: PaperItem, answer: StoredAnswer): void {
  if (keyed.choices.length === 0) return;
  const picked = pickedChoices(answer as string | null, orders[0]!);
  keyed.choices.forEach(({ text, correct }, source) => {
    let counted = choices.find((choice) => choice.text === text);
    if (!counted) choices.push((counted = { text, correct, picked: 0 }));
    counted.correct = correct;
    counted.picked += Number(picked.includes(source));
  });
}

/** The texts of the picked choices, or what was typed. */
function toAnswerTexts({ keyed, orders }: PaperItem, answer: StoredAnswer): string[] {
  if (typeof answer !== "string" || keyed.type === "essay") return [];
  if (isTypedPart(keyed)) return [normaliseTyped(keyed, answer)];
  return pickedChoices(answer, orders[0]!)
    .map((source) => keyed.choices[source]!.text)
    .sort();
}

const checksumOf = (texts: string[]) => (texts.length === 0 ? 0 : crc32(JSON.stringify(texts)) || 1);

/** The votes of all the questions, numbered from 1. Each links to the previous vote for the same question. */
function createVotes(capacity: number) {
  const rests = new Float64Array(capacity + 1);
  /** A checksum of a wrong answer's texts, or 0 for a right or empty answer. */
  const wrongAnswers = new Uint32Array(capacity + 1);
  const isRight = new Uint8Array(capacity + 1);
  const previous = new Uint32Array(capacity + 1);
  const paperNumbers = new Uint32Array(capacity + 1);
  let count = 0;

  function add(tally: Tally, { answer, share, rest }: Vote, paperNumber: number): void {
    rests[++count] = rest;
    isRight[count] = Number(share >= 1);
    wrongAnswers[count] = checksumOf(answer);
    previous[count] = tally.lastVote;
    paperNumbers[count] = paperNumber;
    tally.lastVote = count;
  }

  function list({ lastVote }: Tally): (Vote & { paperNumber: number })[] {
    const votes = [];
    for (let at = lastVote; at > 0; at = previous[at]!) {
      const answer = wrongAnswers[at] ? [String(wrongAnswers[at])] : [];
      votes.push({ answer, share: isRight[at]!, rest: rests[at]!, paperNumber: paperNumbers[at]! });
    }
    return votes.reverse();
  }
  return { add, list };
}

function summarise({ keyed, responses, unanswered, correct, shareSum, correlation, choices }: Tally) {
  const plain = toPlainTextQuestion({ ...keyed, choices });
  return {
    id: keyed.id,
    slot: keyed.slot,
    text: shorten(plain.text, 200),
    responses,
    unanswered: keyed.type === "essay" ? 0 : unanswered,
    shareCorrect: roundScore(correct / responses),
    meanScore: roundScore(shareSum / responses),
    discrimination: correlation.value,
    measuredDifficulty: Number((3 - 2 * Math.max(0, shareSum / responses)).toFixed(2)),
    choices: plain.choices,
  };
}

type WrongKey = ReturnType<typeof findWrongKey>;

/** Call `add` for each paper of the selection, in its order, and then `finish` for the statistics, by slot. */
export function createStatistics(db: Db, selection: PaperSelection) {
  const tallies = new Map<number, Tally>();
  const votes = createVotes(countQuestions(selection));
  let papersAdded = 0;

  function add({ paper, result }: MarkedPaper): void {
    const paperNumber = papersAdded++;
    const counted = (result?.questions ?? [])
      .map(({ answer, score, maxScore, dropped }, place) => ({
        answer,
        score,
        maxScore,
        dropped,
        item: paper.items[place]!,
      }))
      .filter(({ score, maxScore, dropped }) => score !== null && maxScore > 0 && !dropped);
    const earned = counted.reduce((sum, { score }) => sum + score!, 0);
    const possible = counted.reduce((sum, { maxScore }) => sum + maxScore, 0);
    for (const { item, answer, score, maxScore } of counted) {
      const share = score! / maxScore;
      const rest = (earned - score!) / (possible - maxScore) || 0;
      let tally = tallies.get(item.keyed.slot);
      if (!tally) tallies.set(item.keyed.slot, (tally = createTally(item.keyed)));
      tally.keyed = item.keyed;
      tally.responses++;
      tally.unanswered += Number(answer === null);
      tally.correct += Number(share >= 1);
      tally.shareSum += share;
      tally.correlation.add(share, rest);
      countChoices(tally, item, answer);
      votes.add(tally, { answer: share < 1 ? toAnswerTexts(item, answer) : [], share, rest }, paperNumber);
    }
  }

  /** The votes hold only checksums, so the text of each suspect answer is read from one paper that gave it. */
  async function findWrongKeys(): Promise<Map<number, WrongKey>> {
    const findingsByPaper = new Map<number, Map<number, NonNullable<WrongKey>>>();
    await forEachInTimeSlices(tallies, ([slot, tally]) => {
      const all = votes.list(tally);
      const finding = findWrongKey(all);
      if (!finding) return;
      const { paperNumber } = all.find(({ answer }) => answer[0] === finding.answer[0])!;
      findingsByPaper.set(
        paperNumber,
        (findingsByPaper.get(paperNumber) ?? new Map<number, typeof finding>()).set(slot, finding),
      );
    });
    const wrongKeys = new Map<number, WrongKey>();
    const examples = Array.from(findingsByPaper.keys(), (paperNumber) => selection.papers[paperNumber]!);
    const findingsInOrder = findingsByPaper.values();
    for await (const { paper, result } of readMarkedPapers(db, selection, examples)) {
      for (const [slot, finding] of findingsInOrder.next().value!) {
        const place = paper.items.findIndex(({ keyed }) => keyed.slot === slot);
        const texts = toAnswerTexts(paper.items[place]!, result?.questions[place]!.answer ?? null);
        // The response may have been replaced since it was counted.
        if (String(checksumOf(texts)) !== finding.answer[0]) continue;
        const { keyed } = tallies.get(slot)!;
        const isHtml = keyed.format === "html" && isChoicePart(keyed);
        wrongKeys.set(slot, { ...finding, answer: texts.map((text) => (isHtml ? htmlToText(text) : text)) });
      }
    }
    return wrongKeys;
  }

  async function finish() {
    const wrongKeys = await findWrongKeys();
    const statistics: (ReturnType<typeof summarise> & { probablyWrongKey: WrongKey })[] = [];
    await forEachInTimeSlices(tallies, ([slot, tally]) => {
      statistics.push({ ...summarise(tally), probablyWrongKey: wrongKeys.get(slot) ?? null });
      tallies.delete(slot);
    });
    return statistics.sort((a, b) => a.slot - b.slot);
  }
  return { add, finish };
}
