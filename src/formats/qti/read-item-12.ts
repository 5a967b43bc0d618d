// Reads one <item> of QTI 1.2. Canvas declares the question's type. For other programs, the type is inferred from the
// item's responses.
import type { QuestionFields } from "../../questions/edit.js";
import { quote } from "../../wording.js";
import {
  buildChoices,
  buildMatchingQuestion,
  parseNumber,
  toCreditAndFeedback,
  undefinedIfEmpty,
  type WeightedAnswer,
} from "../conversion/credit.js";
import { SCORING_WARNINGS } from "../conversion/file-scoring.js";
import { Description, InvalidQuestion, toTitle, UnsupportedType, type Warn } from "../conversion/reading.js";
import { Html, isEmpty, joinTexts, toPlainText, type TextOrHtml } from "../conversion/rich-text.js";
import { parseTrueFalse } from "../table/vocabulary.js";
import { childElements, findAll, findChild, textAt, textContent, type XmlElement } from "../xml/read.js";
import {
  creditMultipleChoices,
  positiveTests,
  readAcceptedNumbers,
  readScoreBounds,
  readScoringRules,
  scorePicks,
  type ScoringRule,
} from "./conditions.js";
import { readMaterial } from "./material.js";
import { applyPartScoring, readMultipleQuestion, type ItemScoring } from "./scoring-12.js";

const RESPONSE_ELEMENT = /^response_(?:lid|str|num|grp|xy)$/;
const UNSUPPORTED_TYPE =
  /calculated|file.?upload|ordering|hot.?spot|categorization|formula|arithmetic|significant|likert/i;

interface ItemContext extends ItemScoring {
  /** Returns the feedback with these ids. Feedback that belongs to the question as a whole is not included. */
  getFeedback: (ids: readonly string[]) => TextOrHtml;
}

export function readMetadata(parent: XmlElement | undefined, label: string): string | undefined {
  return textAt(
    findAll(parent, "qtimetadatafield").find((field) => textAt(field, "fieldlabel") === label),
    "fieldentry",
  );
}

export function readItem12(element: XmlElement, warn: Warn): QuestionFields {
  const metadata = findChild(element, "itemmetadata");
  const declaredType =
    ["question_type", "qmd_questiontype", "cc_profile"].map((label) => readMetadata(metadata, label)).find(Boolean) ??
    "";
  const presentation = findChild(element, "presentation");
  const responses = findAll(presentation, RESPONSE_ELEMENT);
  const unsupportedFeature =
    findAll(presentation, /^(?:response_xy|render_(?:hotspot|slider|extension))$/)[0]?.name ??
    responses.find(({ attributes }) => attributes.rcardinality === "Ordered")?.attributes.rcardinality;
  if (/text_only/i.test(declaredType) || (declaredType === "" && responses.length === 0))
    throw new Description(readMaterial(presentation), element.attributes.title);
  if (UNSUPPORTED_TYPE.test(declaredType) || unsupportedFeature !== undefined || responses.length === 0) {
    throw new UnsupportedType(
      declaredType || unsupportedFeature
        ? `a question of the type ${quote(declaredType || unsupportedFeature!)}`
        : "a text with nothing to answer",
      element.attributes.title,
    );
  }

  const feedbacks = new Map(
    childElements(element, "itemfeedback").map((feedback) => [feedback.attributes.ident, readMaterial(feedback)]),
  );
  function takeFeedback(...ids: string[]): TextOrHtml | undefined {
    const taken = joinTexts(ids.map((id) => feedbacks.get(id) ?? ""));
    for (const id of ids) feedbacks.delete(id);
    return undefinedIfEmpty(taken);
  }
  const title = toTitle(element.attributes.title);
  const points =
    readMetadata(metadata, "points_possible") ??
    readMetadata(metadata, "cc_weighting") ??
    readMetadata(metadata, "qmd_weighting");
  const commonFields = {
    title,
    images: [],
    points: parseNumber(points ?? readMaxScore(element), "the number of points"),
    feedback: takeFeedback("general_fb") ?? null,
    feedbackIfCorrect: takeFeedback("correct_fb", "correct"),
    feedbackIfWrong: takeFeedback("general_incorrect_fb", "incorrect"),
  };
  const isExact = /^(?:AllOrNothing|DeepEquals)$/.test(readMetadata(metadata, "scoring_algorithm") ?? "");
  const item: ItemContext = {
    rules: readScoringRules(element),
    bounds: readScoreBounds(element),
    canvasRule: declaredType.endsWith("_question") ? (isExact ? "all-or-nothing" : "partial") : undefined,
    warn,
    getFeedback: (ids: readonly string[]) => joinTexts(ids.map((id) => feedbacks.get(id) ?? "")),
  };
  const fields = applyPartScoring(item, responses, readResponses(item, presentation, responses, declaredType));
  return { ...commonFields, ...fields, text: undefinedIfEmpty(fields.text as TextOrHtml) ?? title ?? "" };
}

/** A maximum score of 100 means 100 percent, not 100 points, so such a question gets 1 point. */
function readMaxScore(item: XmlElement): string {
  const maxValue = findAll(item, "decvar")[0]?.attributes.maxvalue;
  return maxValue === undefined || Number(maxValue) === 100 || !(Number(maxValue) > 0) ? "1" : maxValue;
}

function readResponses(
  item: ItemContext,
  presentation: XmlElement | undefined,
  responses: XmlElement[],
  declaredType: string,
): QuestionFields {
  const stem = readMaterial(presentation);
  const placeholderFor = (response: XmlElement) => `[${toPlainText(readMaterial(response))}]`;
  const source = stem instanceof Html ? stem.source : stem;
  const isLabelled = responses.every((response) => !isEmpty(readMaterial(response)));
  const hasChoices = responses.every((response) => findAll(response, "render_choice").length > 0);

  if (
    hasChoices &&
    isLabelled &&
    !declaredType.includes("matching") &&
    responses.every((response) => source.includes(placeholderFor(response)))
  ) {
    const text = responses
      .reduce((result, response, position) => result.replace(placeholderFor(response), `\0${position + 1}\0`), source)
      .replace(/\0(\d+)\0/g, "[[$1]]");
    // Canvas lists every accepted text as a choice, and scores only the first.
    const readTypedBlank = (response: XmlElement) => ({
      type: "short-answer",
      answers: readOptions(item, response, true).map((option) => ({
        text: toPlainText(option.text),
        ...toCreditAndFeedback({ ...option, credit: 1 }),
      })),
    });
    const blanks = responses.map((response) =>
      isTypedBlank(item, response, declaredType) ? readTypedBlank(response) : readResponse(item, response, true),
    );
    return { type: "fill-in-blanks", text: stem instanceof Html ? new Html(text) : text, blanks };
  }
  const isCanvasMatching =
    /matching/i.test(declaredType) ||
    (declaredType === "" && responses.every(({ attributes }) => /^response_\d+$/.test(attributes.ident ?? "")));
  if (hasChoices && (isCanvasMatching || (isLabelled && responses.length > 1))) {
    return { text: stem, ...readMatching(item, responses) };
  }
  if (responses.length > 1 || (!hasChoices && declaredType === "Fill in the Blanks")) {
    const text = readMaterial(presentation, (response) =>
      joinTexts([readMaterial(response), ` [[${responses.indexOf(response) + 1}]] `]),
    );
    return { type: "fill-in-blanks", text, blanks: responses.map((response) => readResponse(item, response, true)) };
  }
  const text = readMaterial(presentation, (response) =>
    joinTexts([
      readMaterial(response),
      response === responses[0] && !hasChoices && isInsideText(presentation) ? " _____ " : "",
    ]),
  );
  const hasNoKey =
    !hasChoices && !item.rules.some((rule) => rule.score !== undefined && positiveTests(rule).length > 0);
  if (/essay|long answer/i.test(declaredType) || (hasNoKey && declaredType === "")) return { type: "essay", text };
  return { text, ...readResponse(item, responses[0]!, false, declaredType) };
}

/** Whether some text follows the item's answer box, which must then be shown as a gap. */
function isInsideText(presentation: XmlElement | undefined): boolean {
  const parts = findAll(presentation, /^(?:material|response_(?:str|num))$/);
  const box = parts.findIndex(({ name }) => name !== "material");
  return box !== -1 && parts.slice(box + 1).some((part) => findAll(part, "mattext").some((text) => textAt(text)));
}

/**
 * Whether a blank is typed in, and not picked from a list. If no type is declared, it is typed when all its options are
 * the same text apart from upper and lower case.
 */
function isTypedBlank(item: ItemContext, response: XmlElement, declaredType: string): boolean {
  if (declaredType !== "") return declaredType.startsWith("fill_in");
  return new Set(readOptions(item, response, true).map(({ text }) => toPlainText(text).toLowerCase())).size === 1;
}

function readOptions(
  { rules, bounds, warn, getFeedback }: ItemContext,
  response: XmlElement,
  isOneOfSeveralResponses: boolean,
): WeightedAnswer[] {
  const labels = findAll(response, "response_label");
  const ids = labels.map(({ attributes }) => attributes.ident ?? "");
  const respident = isOneOfSeveralResponses ? response.attributes.ident : undefined;
  const isMultiple = response.attributes.rcardinality === "Multiple";
  const scores =
    isMultiple || isOneOfSeveralResponses
      ? creditMultipleChoices(rules, ids, respident)
      : ids.map((id) => Math.max(bounds.min, scorePicks(rules, [id], false)));
  const maxScore = isMultiple ? 1 : Math.max(...scores, Number.MIN_VALUE);
  if (!isMultiple && !isOneOfSeveralResponses && scores.some((score) => score < -maxScore))
    warn(SCORING_WARNINGS.largePenalty);
  const isOnlyFor = (rule: ScoringRule, id: string) =>
    positiveTests(rule, respident)
      .map((test) => textContent(test).trim())
      .join() === id;
  return labels.map((label, position) => ({
    text: childElements(label).length > 0 ? readMaterial(label) : textContent(label),
    credit: Math.max(isOneOfSeveralResponses ? 0 : -1, scores[position]! / maxScore),
    feedback: getFeedback([
      ...new Set(rules.filter((rule) => isOnlyFor(rule, ids[position]!)).flatMap((rule) => rule.feedbackIds)),
    ]),
    fixed: label.attributes.rshuffle === "No" || undefined,
  }));
}

function readResponse(item: ItemContext, response: XmlElement, isBlank: boolean, declaredType = ""): QuestionFields {
  const render = findAll(response, /^render_/)[0];
  if (render?.name !== "render_choice") {
    const isNumber =
      response.name === "response_num" || /^(?:Decimal|Integer|Scientific)$/.test(render?.attributes.fibtype ?? "");
    return readTypedResponse(
      item,
      isBlank ? response.attributes.ident : undefined,
      isNumber || declaredType.startsWith("numerical"),
    );
  }
  const type = response.attributes.rcardinality === "Multiple" ? "multiple" : "single";
  if (isBlank && type === "multiple")
    throw new UnsupportedType("a question of several parts, one of which takes several choices,");
  const options = readOptions(item, response, isBlank);
  const shuffleChoices = render.attributes.shuffle === "No" ? false : undefined;
  if (type === "multiple") return { ...readMultipleQuestion(item, response, options), shuffleChoices };
  const choices = buildChoices(type, options);
  if (isBlank) return { type, choices };
  const truthValues = choices.map(({ text }) => parseTrueFalse(toPlainText(text)));
  const isTrueFalse =
    choices.length === 2 &&
    (declaredType === ""
      ? truthValues.includes(true) && truthValues.includes(false)
      : /true.?false/i.test(declaredType));
  return {
    type: isTrueFalse ? "true-false" : type,
    choices,
    shuffleChoices: isTrueFalse ? undefined : shuffleChoices,
  };
}

function readTypedResponse(
  { rules, bounds, getFeedback }: ItemContext,
  respident: string | undefined,
  isNumber: boolean,
): QuestionFields {
  const scoringRules = rules.filter((rule) => rule.score !== undefined && positiveTests(rule, respident).length > 0);
  const maxScore = Math.max(...scoringRules.map(({ score }) => score!));
  if (!(maxScore > 0))
    throw new InvalidQuestion("no answer is marked as right. Give at least one answer a score above 0.");
  const creditAndFeedback = (rule: ScoringRule, test?: XmlElement) => {
    const feedbackRules = rules.filter(
      (other) =>
        other.score === undefined &&
        test &&
        positiveTests(other, respident).map(textContent).join() === textContent(test),
    );
    return toCreditAndFeedback({
      credit: Math.max(-1, Math.max(bounds.min, rule.score!) / maxScore),
      feedback: getFeedback([rule, ...feedbackRules].flatMap(({ feedbackIds }) => feedbackIds)),
    });
  };
  if (isNumber) {
    return {
      type: "numerical",
      answers: scoringRules.flatMap((rule) =>
        readAcceptedNumbers(positiveTests(rule, respident)).map((range) => ({ ...range, ...creditAndFeedback(rule) })),
      ),
    };
  }
  const answers = scoringRules.flatMap((rule) =>
    positiveTests(rule, respident).map((test) => {
      const text = textContent(test).trim();
      return {
        ...(test.name === "varsubstring" ? { text: `*${text}*`, wildcard: true } : { text }),
        ...creditAndFeedback(rule, test),
      };
    }),
  );
  const caseSensitive = scoringRules.some((rule) =>
    positiveTests(rule, respident).some(({ attributes }) => /^yes$/i.test(attributes.case ?? "")),
  );
  return {
    type: "short-answer",
    answers: answers.filter(({ text }) => text !== ""),
    caseSensitive: caseSensitive || undefined,
  };
}

function readMatching(item: ItemContext, responses: readonly XmlElement[]): QuestionFields {
  const optionLists = responses.map((response) => readOptions(item, response, true));
  const pairs = responses.flatMap((response, position) => {
    // Canvas also exports the rows that were left empty in its editor.
    if (
      isEmpty(readMaterial(response)) &&
      optionLists[position]!.every(({ text, credit }) => credit < 1 || isEmpty(text))
    )
      return [];
    if (isEmpty(readMaterial(response)))
      throw new InvalidQuestion(`match ${position + 1} has no prompt. Add the prompt, or delete the pair.`);
    const correctOptions = optionLists[position]!.filter(({ credit }) => credit === 1);
    if (correctOptions.length !== 1)
      throw new InvalidQuestion(
        `${quote(toPlainText(readMaterial(response)))} has ${correctOptions.length} right matches, but must have exactly one.`,
      );
    return { prompt: readMaterial(response), match: correctOptions[0]!.text };
  });
  return buildMatchingQuestion([...pairs, ...optionLists.flat().map(({ text }) => ({ prompt: "", match: text }))]);
}
