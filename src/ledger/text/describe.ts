// The sentences in which the command and the page report a check by text.
import { plural, quote, quoteList } from "../../wording.js";
import type { RankedPaper, TextVerdict } from "./schemas.js";

const LIKELY = 0.95;

export function describeDoubt({ id, line, doubt, alternatives }: TextVerdict["questions"][number]): string | undefined {
  if (doubt === "ambiguous") return `Line ${line}: the question can be any of ${quoteList([id, ...alternatives])}.`;
  if (doubt === "reworded") return `Line ${line}: the question is like ${quote(id)}, but its words or choices differ.`;
  if (doubt === "repeated") return `Line ${line}: ${quote(id)} appears again, so the text may hold several papers.`;
  return undefined;
}

export const headlineOf = ({ issued, certain }: TextVerdict) =>
  issued ? "Issued" : certain ? "Not issued" : "Not certain";

export function describeOrder(paper: RankedPaper): string {
  const { shared, questionsInOrder, choiceListsCompared, choiceListsInOrder } = paper;
  const choices = `, ${choiceListsInOrder} of ${plural(choiceListsCompared, "list")} of choices`;
  return `${questionsInOrder} of ${plural(shared.length, "question")}${choiceListsCompared > 0 ? choices : ""}`;
}

export function describeProbability({ probability }: RankedPaper): string {
  return probability > 0.99 ? "over 99%" : probability < 0.01 ? "under 1%" : `${Math.round(100 * probability)}%`;
}

export function explainVerdict({ issued, certain, questionIds, closest: [best] }: TextVerdict): string {
  const set = `The text has ${plural(questionIds.length, "question")} of this bank`;
  if (issued) {
    const hasSameOrder =
      best!.questionsInOrder === questionIds.length && best!.choiceListsInOrder === best!.choiceListsCompared;
    return `${set}, and that set is in the ledger. The order ${hasSameOrder ? "is the same as" : "differs from"} that of the issued paper.`;
  }
  const finding = certain
    ? `${set}, and exactly that set is not in the ledger.`
    : `${set}, but some of it could not be identified with certainty, so its set is not known.`;
  if (!best) return `${finding} No issued paper has any of these questions.`;
  if (best.probability < LIKELY) return `${finding} The text does not point clearly to one issued paper.`;
  return `${finding} It very likely comes from the paper ${best.questionnaire.code}.`;
}
