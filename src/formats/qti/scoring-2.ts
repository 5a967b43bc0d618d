// Keeps what a QTI 2 item says about wrong and partly right answers, or warns that it cannot.
import { LIMITS } from "../../limits.js";
import type { QuestionFields } from "../../questions/edit.js";
import { buildChoices, type WeightedAnswer } from "../conversion/credit.js";
import { buildMultipleQuestion, isSameShare, SCORING_WARNINGS, sum, weighParts } from "../conversion/file-scoring.js";
import type { Warn } from "../conversion/reading.js";
import type { XmlElement } from "../xml/read.js";
import { hasProcessing, scoreResponses } from "./processing-2.js";
import { highestScore, readResponseKey, type ResponseKey } from "./responses-2.js";

/** An item with more parts than this is refused later, so its rules are not run for each of them. */
const MAX_PARTS = 100;
const WRONG_VALUE = "\0";

const statesScoring = (item: XmlElement, key: ResponseKey) => hasProcessing(item) || key.defaultScore !== undefined;

/** Builds a question from an item's only interaction. Each option has the credit that the item's declaration gives it. */
export function buildChoiceQuestion(
  item: XmlElement,
  identifier: string,
  options: readonly (WeightedAnswer & { id: string })[],
  warn: Warn,
): QuestionFields {
  const key = readResponseKey(item, identifier);
  const type = key.isMultiple ? "multiple" : "single";
  const declared = { type, choices: buildChoices(type, options) };
  if (!statesScoring(item, key) || options.length > 2 * LIMITS.choicesPerQuestion) return declared;
  const scoreInFile = (picked: readonly number[]) =>
    scoreResponses(item, new Map([[identifier, picked.map((position) => options[position]!.id)]]));
  if (key.isMultiple) return buildMultipleQuestion(options, scoreInFile, warn);

  const scores = options.map((_, position) => scoreInFile([position]));
  const credits = scores.map((score) => score / Math.max(0, ...scores));
  if (
    !options.every(
      ({ credit }, position) => Number.isFinite(credits[position]) && (credit === 1) === (credits[position] === 1),
    )
  ) {
    warn(SCORING_WARNINGS.unknownRule);
    return declared;
  }
  if (credits.some((credit) => credit < -1)) warn(SCORING_WARNINGS.largePenalty);
  return {
    type,
    choices: buildChoices(
      type,
      options.map((option, position) => ({ ...option, credit: Math.max(-1, credits[position]!) })),
    ),
  };
}

/** Checks the scoring of a question that is typed or has several parts. Returns its fields with the blanks' weights. */
export function applyPartScoring(
  item: XmlElement,
  interactions: readonly XmlElement[],
  fields: QuestionFields,
  warn: Warn,
): QuestionFields {
  if (fields.choices || fields.type === "essay" || interactions.length > MAX_PARTS) return fields;
  const responses = interactions.map(({ name, attributes: { responseIdentifier: id = "" } }) => {
    const key = readResponseKey(item, id);
    const lowest = key.isMultiple ? Number.MIN_VALUE : highestScore(key);
    const values = [...key.scores].flatMap(([value, score]) => (score >= lowest ? value : []));
    return { id, key, isChoice: /hoice/.test(name), values: key.isMultiple ? values : values.slice(0, 1) };
  });
  const parts = responses.flatMap((response) => response.values.map((value) => ({ ...response, value })));
  if (parts.length > MAX_PARTS || !responses.some(({ key }) => statesScoring(item, key))) return fields;

  /** The score of the right answer, after one of its parts is replaced. */
  const scoreWith = (changed?: (typeof parts)[number], replacement: string[] = []) =>
    scoreResponses(
      item,
      new Map(
        responses.map(({ id, values }) => [
          id,
          values.flatMap((value) => (id === changed?.id && value === changed.value ? replacement : value)),
        ]),
      ),
    );
  const fullScore = scoreWith();
  const losses = parts.map((part) => fullScore - scoreWith(part));
  // A drop-down list keeps a negative score as the credit of its choice.
  const losesPenalty = parts.some(
    (part) =>
      !(part.isChoice && part.key.defaultScore !== undefined) &&
      (scoreWith(part, [WRONG_VALUE]) < (parts.length > 1 ? scoreWith(part) : 0) ||
        (part.key.isMultiple && [...part.key.scores.values()].some((score) => score < 0))),
  );
  if (losesPenalty) warn(SCORING_WARNINGS.lostPenalty);
  const isPenalised = ({ defaultScore = 0, scores }: ResponseKey) =>
    [defaultScore, ...scores.values()].some((score) => score < 0);
  if (!losesPenalty && fields.blanks && responses.some(({ key }) => isPenalised(key))) warn(SCORING_WARNINGS.belowZero);
  if (parts.length < 2) return fields;
  if (isSameShare(sum(losses) / fullScore, 1))
    // The pairs of one response are not in the order of the blanks, so only separate responses give weights.
    return { ...fields, ...weighParts(parts.length === responses.length ? fields : {}, losses, warn) };
  const isAllOrNothing = fullScore > 0 && losses.every((loss) => loss >= fullScore);
  warn(isAllOrNothing ? SCORING_WARNINGS.allOrNothing : SCORING_WARNINGS.unknownRule);
  return fields;
}
