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

/** A leaked part is not an issued set, but "Not issued" would read as if nothing had leaked. */
export const isLikelyPart = ({ issued, questions, closest: [best] }: TextVerdict) =>
  !issued && best !== undefined && best.probability >= LIKELY && best.shared.length === questions.length;

export function headlineOf(verdict: TextVerdict): string {
  if (verdict.issued) return "Issued";
  if (isLikelyPart(verdict)) return "Very likely from an issued paper";
  return verdict.certain ? "Not issued" : "Not certain";
}

export function describeOrder(paper: RankedPaper): string {
  const { shared, questionsInOrder, choiceListsCompared, choiceListsInOrder } = paper;
  const choices = `, ${choiceListsInOrder} of ${plural(choiceListsCompared, "list")} of choices`;
  return `${questionsInOrder} of ${plural(shared.length, "question")}${choiceListsCompared > 0 ? choices : ""}`;
}

export function describeProbability({ probability }: RankedPaper): string {
  return probability > 0.99 ? "over 99%" : probability < 0.01 ? "under 1%" : `${Math.round(100 * probability)}%`;
}

export function explainVerdict({ issued, certain, questions, closest: [best] }: TextVerdict): string {
  const count = questions.filter(({ doubt }) => doubt !== "repeated").length;
  const set = `The text has ${plural(count, "question")} of this bank`;
  if (issued) {
    const hasSameOrder = best!.questionsInOrder === count && best!.choiceListsInOrder === best!.choiceListsCompared;
    return `${set}, and that set is in the ledger. The order ${hasSameOrder ? "is the same as" : "differs from"} that of the issued paper.`;
  }
  const finding = certain
    ? `${set}, and exactly that set is not in the ledger.`
    : `${set}, but some of it could not be identified with certainty, so its set is not known.`;
  if (!best) return `${finding} No issued paper has any of these questions.`;
  if (best.probability < LIKELY) return `${finding} The text does not point clearly to one issued paper.`;
  const reason = best.codeInText ? ", whose code it has" : "";
  const subject =
    best.shared.length < count ? `Of its questions, ${best.shared.length} very likely came` : "It very likely comes";
  return `${finding} ${subject} from the paper ${best.questionnaire.code}${reason}.`;
}
