// Lists the typed and numerical answers that an author should look at, because they earned nothing or are doubtful.
import { z } from "zod";
import type { Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { QuizmintError } from "../errors.js";
import type { LedgerFilter } from "../ledger/list.js";
import type { IssuedPaper, PaperItem } from "../ledger/papers.js";
import { toSelectionWhere } from "../ledger/select-papers.js";
import { presentUnshuffled } from "../questions/present.js";
import { isTypedPart, type Blank, type Question } from "../questions/question.js";
import { toPlainTextQuestion } from "../questions/texts.js";
import type { StoredAnswer } from "../scoring/answer.js";
import { isSameKey, isSameWording } from "../scoring/key.js";
import { DOUBTS, markTyped, normaliseTyped } from "../scoring/typed.js";
import { forEachInTimeSlices } from "../time-slicing.js";
import { formatNumber, shorten } from "../wording.js";
import { countOutdated } from "./mark-again.js";
import { readAnsweredPapers } from "./rescore.js";
import type { StoredResponse } from "./stored-responses.js";

const MAX_ANSWERS_PER_QUESTION = 200;
/** Every different answer stays in memory until the review is complete. */
const MAX_DISTINCT_ANSWERS = 300_000;
export const TOO_MANY_TO_REVIEW =
  `A review holds at most ${formatNumber(MAX_DISTINCT_ANSWERS)} different typed answers, but these papers have more. ` +
  "Choose an exam, a batch or a date to select fewer papers.";

export const reviewItemSchema = z
  .object({
    id: z.string(),
    version: z.int().describe("The version of the question. Give it when you accept one of these answers."),
    blank: z.int().optional().describe("In a fill-in-the-blanks question, the number of the blank, counted from 1."),
    text: z.string().describe("The start of the question's text."),
    key: z.string().describe("An answer that earns full points."),
    distinctAnswers: z.int(),
    answers: z
      .array(
        z.object({
          answer: z.string(),
          count: z.int().describe("The number of candidates who gave this answer."),
          share: z.number().describe("The share of the points that it earns."),
          doubt: z.enum(DOUBTS).optional().describe("Why this answer may deserve another mark."),
          codes: z.array(z.string()).describe("The codes of the first few papers with this answer."),
        }),
      )
      .describe(
        `The doubtful answers first, and then the most common. At most ${MAX_ANSWERS_PER_QUESTION} are listed.`,
      ),
  })
  .meta({ id: "ReviewItem" });

export type ReviewItem = z.output<typeof reviewItemSchema>;
type ReviewedAnswer = ReviewItem["answers"][number];

export const reviewCountsSchema = z
  .object({
    answers: z
      .int()
      .describe("The number of distinct typed and numerical answers that earned nothing or are doubtful."),
    doubtful: z.int().describe("How many of them are near misses, or numbers that are unreadable or ambiguous."),
  })
  .meta({ id: "ReviewCounts" });

export type ReviewCounts = z.output<typeof reviewCountsSchema>;

const rankOf = ({ doubt }: ReviewedAnswer) => (doubt ? DOUBTS.indexOf(doubt) : DOUBTS.length);

/** The typed parts of a question, each with its answer and, if it is a blank, its number. */
function listTypedAnswers(question: Question, answer: StoredAnswer) {
  const parts: (Question | Blank)[] = question.type === "fill-in-blanks" ? question.blanks : [question];
  return parts.flatMap((part, position) => {
    const given = [answer].flat()[position];
    return isTypedPart(part) && given ? { part, given, blank: part === question ? undefined : position + 1 } : [];
  });
}

/** Collects answers one paper at a time, so that the papers need not all be in memory. */
export function createReview() {
  const groups = new Map<
    string,
    { item: PaperItem; blank: number | undefined; answers: Map<string, ReviewedAnswer | null> }
  >();
  /** Versions that ask the same and have the same key are reviewed together. */
  const firstOfVersion = new Map<string, PaperItem>();
  const firstsBySlot = new Map<number, PaperItem[]>();

  let distinctAnswers = 0;

  function findFirstLike(item: PaperItem): PaperItem {
    const { slot } = item.keyed;
    const known = firstOfVersion.get(`${slot} ${item.version}`);
    if (known) return known;
    const firsts = firstsBySlot.get(slot) ?? [];
    const first = firsts.find(({ keyed }) => isSameWording(keyed, item.keyed) && isSameKey(keyed, item.keyed)) ?? item;
    if (first === item) firstsBySlot.set(slot, [...firsts, item]);
    firstOfVersion.set(`${slot} ${item.version}`, first);
    return first;
  }

  function add({ items, view }: IssuedPaper, { answers, marks }: StoredResponse): void {
    items.forEach((item, position) => {
      if (item.dropped || marks[position]) return;
      for (const { part, given, blank } of listTypedAnswers(item.keyed, answers[position]!)) {
        const first = findFirstLike(item);
        const groupKey = `${first.keyed.slot} ${first.version} ${blank ?? ""}`;
        const group = groups.get(groupKey) ?? { item: first, blank, answers: new Map<string, ReviewedAnswer | null>() };
        groups.set(groupKey, group);
        const form = normaliseTyped(part, given);
        if (!group.answers.has(form)) {
          distinctAnswers++;
          const { share, doubt } = markTyped(part, given);
          group.answers.set(form, share <= 0 || doubt ? { answer: given, count: 0, share, doubt, codes: [] } : null);
        }
        const reviewed = group.answers.get(form);
        if (reviewed && reviewed.count++ < 5) reviewed.codes.push(view.code);
      }
    });
  }

  const listAnswers = (answers: Map<string, ReviewedAnswer | null>) =>
    [...answers.values()].filter((answer) => answer !== null);

  function count(): ReviewCounts {
    const all = [...groups.values()].flatMap(({ answers }) => listAnswers(answers));
    return { answers: all.length, doubtful: all.filter(({ doubt }) => doubt).length };
  }

  /** The questions with doubtful answers come first. */
  function list(): ReviewItem[] {
    const items = [...groups.values()]
      .sort((a, b) => a.item.keyed.slot - b.item.keyed.slot || (a.blank ?? 0) - (b.blank ?? 0))
      .flatMap(({ item: { keyed, version }, blank, answers }) => {
        const sorted = listAnswers(answers).sort((a, b) => rankOf(a) - rankOf(b) || b.count - a.count);
        if (sorted.length === 0) return [];
        const { correct, unit } = presentUnshuffled(keyed);
        const key = [[correct].flat()[(blank ?? 1) - 1], unit].filter(Boolean).join(" ");
        const text = shorten(toPlainTextQuestion(keyed).text, 300);
        return {
          id: keyed.id,
          version,
          blank,
          text,
          key,
          distinctAnswers: sorted.length,
          answers: sorted.slice(0, MAX_ANSWERS_PER_QUESTION),
        };
      });
    return items.sort((a, b) => rankOf(a.answers[0]!) - rankOf(b.answers[0]!));
  }

  return { add, count, list, isFull: () => distinctAnswers > MAX_DISTINCT_ANSWERS };
}

export const reviewSchema = z.object({
  data: z.array(reviewItemSchema),
  counts: reviewCountsSchema,
  outdated: z
    .int()
    .describe(
      "The number of answers that an earlier version of Quizmint marked, and that this version would mark differently. Marking again changes them.",
    ),
});

export async function getReview(db: Db, bank: Bank, selection: LedgerFilter): Promise<z.output<typeof reviewSchema>> {
  const review = createReview();
  let outdated = 0;
  for await (const answered of readAnsweredPapers(db, bank, await toSelectionWhere(db, bank, selection))) {
    await forEachInTimeSlices(answered, ({ paper, response }) => {
      review.add(paper, response);
      outdated += countOutdated(paper, response);
    });
    if (review.isFull()) throw new QuizmintError("limit-exceeded", TOO_MANY_TO_REVIEW);
  }
  return { data: review.list(), counts: review.count(), outdated };
}
