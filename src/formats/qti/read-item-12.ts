// One <item> of QTI 1.2. Canvas names its type; for other programs the responses tell it.
import type { QuestionFields } from "../../questions/edit.js";
import { quote } from "../../wording.js";
import { choicesOf, matchingOf, numberOf, outcomeOf, unlessEmpty, type Weighted } from "../conversion/credit.js";
import { InvalidQuestion, titleOf, UnsupportedType } from "../conversion/reading.js";
import { Html, isEmpty, joinRich, wordsOf, type Rich } from "../conversion/rich-text.js";
import { truthOf } from "../table/vocabulary.js";
import { childOf, elementsOf, findAll, textOf, valueAt, type XmlElement } from "../xml/read.js";
import { creditsOfMany, numbersOf, readRules, scoresOfSingle, wantedBy, type Rule } from "./conditions.js";
import { materialOf } from "./material.js";

const RESPONSE = /^response_(?:lid|str|num|grp|xy)$/;
const UNSUPPORTED =
  /calculated|file.?upload|text_only|ordering|hot.?spot|categorization|formula|arithmetic|significant/i;

interface Item {
  rules: Rule[];
  /** The feedback that goes with these ids, apart from what is for the question as a whole. */
  feedbackOf: (ids: readonly string[]) => Rich;
}

export function metadataOf(holder: XmlElement | undefined, label: string): string | undefined {
  return valueAt(
    findAll(holder, "qtimetadatafield").find((field) => valueAt(field, "fieldlabel") === label),
    "fieldentry",
  );
}

export function readItem12(element: XmlElement): QuestionFields {
  const metadata = childOf(element, "itemmetadata");
  const named =
    ["question_type", "qmd_questiontype", "cc_profile"].map((label) => metadataOf(metadata, label)).find(Boolean) ?? "";
  const presentation = childOf(element, "presentation");
  const responses = findAll(presentation, RESPONSE);
  const odd =
    findAll(presentation, /^(?:response_xy|render_(?:hotspot|slider|extension))$/)[0]?.name ??
    responses.find(({ attributes }) => attributes.rcardinality === "Ordered")?.attributes.rcardinality;
  if (UNSUPPORTED.test(named) || odd !== undefined || responses.length === 0) {
    throw new UnsupportedType(
      named || odd ? `a question of the type ${quote(named || odd!)}` : "a text with nothing to answer",
      element.attributes.title,
    );
  }

  const feedbacks = new Map(
    elementsOf(element, "itemfeedback").map((feedback) => [feedback.attributes.ident, materialOf(feedback)]),
  );
  function take(...ids: string[]): Rich | undefined {
    const taken = joinRich(ids.map((id) => feedbacks.get(id) ?? ""));
    for (const id of ids) feedbacks.delete(id);
    return unlessEmpty(taken);
  }
  const title = titleOf(element.attributes.title);
  const points =
    metadataOf(metadata, "points_possible") ??
    metadataOf(metadata, "cc_weighting") ??
    metadataOf(metadata, "qmd_weighting");
  const common = {
    title,
    images: [],
    points: numberOf(points ?? pointsOf(element), "the number of points"),
    feedback: take("general_fb") ?? null,
    feedbackIfCorrect: take("correct_fb", "correct"),
    feedbackIfWrong: take("general_incorrect_fb", "incorrect"),
  };
  const item = {
    rules: readRules(element),
    feedbackOf: (ids: readonly string[]) => joinRich(ids.map((id) => feedbacks.get(id) ?? "")),
  };
  const fields = readResponses(item, presentation, responses, named);
  return { ...common, ...fields, text: unlessEmpty(fields.text as Rich) ?? title ?? "" };
}

/** A maximum of 100 is a percentage. */
function pointsOf(item: XmlElement): string {
  const most = findAll(item, "decvar")[0]?.attributes.maxvalue;
  return most === undefined || Number(most) === 100 || !(Number(most) > 0) ? "1" : most;
}

function readResponses(
  item: Item,
  presentation: XmlElement | undefined,
  responses: XmlElement[],
  named: string,
): QuestionFields {
  const stem = materialOf(presentation);
  const nameOf = (response: XmlElement) => `[${wordsOf(materialOf(response))}]`;
  const source = stem instanceof Html ? stem.source : stem;
  const isLabelled = responses.every((response) => !isEmpty(materialOf(response)));
  const hasChoices = responses.every((response) => findAll(response, "render_choice").length > 0);

  if (
    hasChoices &&
    isLabelled &&
    !named.includes("matching") &&
    responses.every((response) => source.includes(nameOf(response)))
  ) {
    const text = responses
      .reduce((marked, response, place) => marked.replace(nameOf(response), `\0${place + 1}\0`), source)
      .replace(/\0(\d+)\0/g, "[[$1]]");
    // Canvas lists every accepted text as a choice, and scores only the first.
    const typed = (response: XmlElement) => ({
      type: "short-answer",
      answers: optionsOf(item, response, true).map((option) => ({
        text: wordsOf(option.text),
        ...outcomeOf({ ...option, credit: 1 }),
      })),
    });
    const blanks = responses.map((response) =>
      isTyped(item, response, named) ? typed(response) : readPart(item, response, true),
    );
    return { type: "fill-in-blanks", text: stem instanceof Html ? new Html(text) : text, blanks };
  }
  const isCanvasMatching =
    /matching/i.test(named) ||
    (named === "" && responses.every(({ attributes }) => /^response_\d+$/.test(attributes.ident ?? "")));
  if (hasChoices && (isCanvasMatching || (isLabelled && responses.length > 1))) {
    return { text: stem, ...readMatching(item, responses) };
  }
  if (responses.length > 1) {
    const text = materialOf(presentation, (response) =>
      joinRich([materialOf(response), ` [[${responses.indexOf(response) + 1}]] `]),
    );
    return { type: "fill-in-blanks", text, blanks: responses.map((response) => readPart(item, response, true)) };
  }
  const text = materialOf(presentation, materialOf);
  const isOpen = !hasChoices && !item.rules.some((rule) => rule.score !== undefined && wantedBy(rule).length > 0);
  if (/essay|long answer/i.test(named) || (isOpen && named === "")) return { type: "essay", text };
  return { text, ...readPart(item, responses[0]!, false, named) };
}

/** Where Canvas's type is missing, a list of one text, or of one text in several cases, is no list to choose from. */
function isTyped(item: Item, response: XmlElement, named: string): boolean {
  if (named !== "") return named.startsWith("fill_in");
  return new Set(optionsOf(item, response, true).map(({ text }) => wordsOf(text).toLowerCase())).size === 1;
}

function optionsOf({ rules, feedbackOf }: Item, response: XmlElement, isOneOfMany: boolean): Weighted[] {
  const labels = findAll(response, "response_label");
  const ids = labels.map(({ attributes }) => attributes.ident ?? "");
  const respident = isOneOfMany ? response.attributes.ident : undefined;
  const isMultiple = response.attributes.rcardinality === "Multiple";
  const scores = isMultiple || isOneOfMany ? creditsOfMany(rules, ids, respident) : scoresOfSingle(rules, ids);
  const full = isMultiple ? 1 : Math.max(...scores, Number.MIN_VALUE);
  const isOnlyFor = (rule: Rule, id: string) =>
    wantedBy(rule, respident)
      .map((test) => textOf(test).trim())
      .join() === id;
  return labels.map((label, place) => ({
    text: elementsOf(label).length > 0 ? materialOf(label) : textOf(label),
    credit: Math.max(isOneOfMany ? 0 : -1, scores[place]! / full),
    feedback: feedbackOf([
      ...new Set(rules.filter((rule) => isOnlyFor(rule, ids[place]!)).flatMap((rule) => rule.feedbackIds)),
    ]),
    fixed: label.attributes.rshuffle === "No" || undefined,
  }));
}

function readPart(item: Item, response: XmlElement, isBlank: boolean, named = ""): QuestionFields {
  const render = findAll(response, /^render_/)[0];
  if (render?.name !== "render_choice") {
    const isNumber =
      response.name === "response_num" || /^(?:Decimal|Integer|Scientific)$/.test(render?.attributes.fibtype ?? "");
    return readTyped(item, isBlank ? response.attributes.ident : undefined, isNumber || named.startsWith("numerical"));
  }
  const type = response.attributes.rcardinality === "Multiple" ? "multiple" : "single";
  if (isBlank && type === "multiple")
    throw new UnsupportedType("a question of several parts, one of which takes several choices,");
  const choices = choicesOf(type, optionsOf(item, response, isBlank));
  if (isBlank) return { type, choices };
  const truths = choices.map(({ text }) => truthOf(wordsOf(text)));
  const isTrueFalse =
    type === "single" &&
    choices.length === 2 &&
    (named === "" ? truths.includes(true) && truths.includes(false) : /true.?false/i.test(named));
  return {
    type: isTrueFalse ? "true-false" : type,
    choices,
    shuffleChoices: render.attributes.shuffle === "No" && !isTrueFalse ? false : undefined,
  };
}

function readTyped({ rules, feedbackOf }: Item, respident: string | undefined, isNumber: boolean): QuestionFields {
  const scoring = rules.filter((rule) => rule.score !== undefined && wantedBy(rule, respident).length > 0);
  const full = Math.max(...scoring.map(({ score }) => score!));
  if (!(full > 0)) throw new InvalidQuestion("no answer is marked as right.");
  const outcome = (rule: Rule, test?: XmlElement) => {
    const hints = rules.filter(
      (other) => other.score === undefined && test && wantedBy(other, respident).map(textOf).join() === textOf(test),
    );
    return outcomeOf({
      credit: Math.max(-1, rule.score! / full),
      feedback: feedbackOf([rule, ...hints].flatMap(({ feedbackIds }) => feedbackIds)),
    });
  };
  if (isNumber) {
    return {
      type: "numerical",
      answers: scoring.flatMap((rule) =>
        numbersOf(wantedBy(rule, respident)).map((range) => ({ ...range, ...outcome(rule) })),
      ),
    };
  }
  const answers = scoring.flatMap((rule) =>
    wantedBy(rule, respident).map((test) => {
      const text = textOf(test).trim();
      return {
        ...(test.name === "varsubstring" ? { text: `*${text}*`, wildcard: true } : { text }),
        ...outcome(rule, test),
      };
    }),
  );
  const caseSensitive = scoring.some((rule) =>
    wantedBy(rule, respident).some(({ attributes }) => /^yes$/i.test(attributes.case ?? "")),
  );
  return {
    type: "short-answer",
    answers: answers.filter(({ text }) => text !== ""),
    caseSensitive: caseSensitive || undefined,
  };
}

function readMatching(item: Item, responses: readonly XmlElement[]): QuestionFields {
  const lists = responses.map((response) => optionsOf(item, response, true));
  const pairs = responses.flatMap((response, place) => {
    // Canvas exports the rows that its editor left empty.
    if (isEmpty(materialOf(response)) && lists[place]!.every(({ text, credit }) => credit < 1 || isEmpty(text)))
      return [];
    if (isEmpty(materialOf(response))) throw new InvalidQuestion(`match ${place + 1} has no prompt.`);
    const right = lists[place]!.filter(({ credit }) => credit === 1);
    if (right.length !== 1)
      throw new InvalidQuestion(`${quote(wordsOf(materialOf(response)))} has ${right.length} right matches, not one.`);
    return { prompt: materialOf(response), match: right[0]!.text };
  });
  return matchingOf([...pairs, ...lists.flat().map(({ text }) => ({ prompt: "", match: text }))]);
}
