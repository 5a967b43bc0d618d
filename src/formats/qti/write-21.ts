// Writes one question as an <assessmentItem> of QTI 2.1.
import { isAllOrNothing } from "../../questions/penalty.js";
import {
  BLANK_MARKER,
  matchOptions,
  type BankQuestion,
  type Blank,
  type QuestionOf,
} from "../../questions/question.js";
import { dependsOnOrder, pickSortedExtras, sortForFirstMatch } from "../conversion/answer-order.js";
import { withCredits } from "../conversion/credit.js";
import { pickExtras } from "../conversion/extras.js";
import { pickScoringExtras } from "../conversion/scoring-extras.js";
import {
  canLmsShuffle,
  encodePath,
  pickShuffleExtras,
  toDescription,
  toHtmlQuestion,
  type ExportedPassage,
} from "../conversion/writing.js";
import { element, extrasCommentNode, replaceControlCharacters, wrapIn, Xml, XML_DECLARATION } from "../xml/write.js";
import { toImagePath } from "../zip/write.js";
import {
  addToScore,
  buildExactResponse,
  buildMappedResponse,
  floatValue,
  setOutcome,
  variable,
} from "./write-scoring-21.js";

export const QTI_21_NAMESPACE = "http://www.imsglobal.org/xsd/imsqti_v2p1";

/** Converts sanitised HTML to XHTML. The two differ so little that a few replacements are enough. */
function toXhtml(html: string): Xml {
  const tags = /<([a-z]\w*)((?: [\w-]+(?:="[^"]*")?)*)>/g;
  const closed = html.replace(tags, (_, name: string, attributes: string) => {
    const requiredAttributes =
      name === "math"
        ? ' xmlns="http://www.w3.org/1998/Math/MathML"'
        : name === "img" && !attributes.includes(' alt="')
          ? ' alt=""'
          : "";
    return `<${name}${attributes.replaceAll("<", "&lt;")}${requiredAttributes}${/^(?:br|hr|img)$/.test(name) ? "/" : ""}>`;
  });
  return new Xml(replaceControlCharacters(closed).replaceAll("]]>", "]]&gt;"));
}

/** The XML of one response: its declaration, the interaction that asks for it, and the rule that scores it. */
interface ResponseXml {
  declaration: Xml;
  interaction: Xml;
  rule?: Xml;
}

function buildResponse(
  part: Blank | QuestionOf<"multiple" | "true-false">,
  identifier: string,
  points: number,
  shuffle: boolean,
  isBlank: boolean,
): ResponseXml {
  const textBox = element("textEntryInteraction", {
    responseIdentifier: identifier,
    class: isBlank ? "blank" : undefined,
  });
  if (part.type === "short-answer") {
    const entries = sortForFirstMatch(part).map(({ text, credit = 1 }) => ({
      key: text,
      score: credit * points,
      isRight: credit === 1,
    }));
    return {
      ...buildMappedResponse(identifier, "string", "single", entries, part.caseSensitive === true),
      interaction: textBox,
    };
  }
  if (part.type === "numerical") {
    const correct = wrapIn(
      "correctResponse",
      wrapIn("value", part.answers.find(({ credit = 1 }) => credit === 1)!.value),
    );
    const branches = sortForFirstMatch(part).map(({ value, tolerance, credit = 1 }, position) => {
      const precision =
        tolerance === 0
          ? { toleranceMode: "exact" }
          : { toleranceMode: "absolute", tolerance: `${tolerance} ${tolerance}` };
      const test = element(
        "equal",
        precision,
        variable(identifier),
        element("baseValue", { baseType: "float" }, value),
      );
      return wrapIn(position === 0 ? "responseIf" : "responseElseIf", test, addToScore(floatValue(credit * points)));
    });
    return {
      declaration: element("responseDeclaration", { identifier, cardinality: "single", baseType: "float" }, correct),
      interaction: textBox,
      rule: wrapIn("responseCondition", branches),
    };
  }
  const choices = withCredits(part).map((choice, position) => ({
    ...choice,
    key: `${identifier}_${position + 1}`,
    score: choice.credit * points,
    isRight: choice.correct,
  }));
  const isMultiple = part.type === "multiple";
  const interaction = element(
    isBlank ? "inlineChoiceInteraction" : "choiceInteraction",
    { responseIdentifier: identifier, shuffle, maxChoices: isBlank ? undefined : Number(!isMultiple) },
    choices.map(({ key, text }) =>
      element(isBlank ? "inlineChoice" : "simpleChoice", { identifier: key }, toXhtml(text)),
    ),
  );
  if (isAllOrNothing(part))
    return {
      ...buildExactResponse(
        identifier,
        choices.filter(({ isRight }) => isRight).map(({ key }) => key),
        points,
      ),
      interaction,
    };
  return { ...buildMappedResponse(identifier, "identifier", isMultiple ? "multiple" : "single", choices), interaction };
}

function buildMatchingResponse(question: QuestionOf<"matching">, points: number, shuffle: boolean): ResponseXml {
  const { pairs } = question;
  const options = matchOptions(question);
  const entries = pairs.map(({ match }, position) => ({
    key: `P${position} M${options.indexOf(match)}`,
    score: points / pairs.length,
    isRight: true,
  }));
  const matchSet = (prefix: string, texts: string[], matchMax: number) =>
    wrapIn(
      "simpleMatchSet",
      texts.map((text, position) =>
        element("simpleAssociableChoice", { identifier: `${prefix}${position}`, matchMax }, toXhtml(text)),
      ),
    );
  const attributes = { responseIdentifier: "RESPONSE", shuffle, maxAssociations: pairs.length };
  const interaction = element(
    "matchInteraction",
    attributes,
    matchSet(
      "P",
      pairs.map(({ prompt }) => prompt),
      1,
    ),
    matchSet("M", options, 0),
  );
  return { ...buildMappedResponse("RESPONSE", "directedPair", "multiple", entries), interaction };
}

function buildResponses(question: BankQuestion, points: number, shuffle: boolean): ResponseXml[] {
  if (question.type === "matching") return [buildMatchingResponse(question, points, shuffle)];
  if (question.type === "essay") {
    const declaration = element("responseDeclaration", {
      identifier: "RESPONSE",
      cardinality: "single",
      baseType: "string",
    });
    return [{ declaration, interaction: element("extendedTextInteraction", { responseIdentifier: "RESPONSE" }) }];
  }
  if (question.type !== "fill-in-blanks") return [buildResponse(question, "RESPONSE", points, shuffle, false)];
  const totalWeight = question.blanks.reduce((sum, { weight = 1 }) => sum + weight, 0);
  return question.blanks.map((blank, position) =>
    buildResponse(
      blank,
      `RESPONSE${position + 1}`,
      (points * (blank.weight ?? 1)) / totalWeight || 1e-6,
      shuffle,
      true,
    ),
  );
}

/** QTI 2.1 compares a typed answer with whole texts, so it cannot hold an answer with a wildcard. */
export function qti21Supports(question: BankQuestion): boolean {
  const parts = question.type === "fill-in-blanks" ? question.blanks : [question];
  return !parts.some(
    (part) =>
      part.type === "short-answer" &&
      (dependsOnOrder(part) || part.answers.some(({ wildcard, credit = 1 }) => wildcard && credit > 0)),
  );
}

export function writePassage21(passage: ExportedPassage, identifier: string): string {
  const { name: title, extras, html } = toDescription(passage, (name) => encodePath(toImagePath(name)), toHtmlQuestion);
  const attributes = { xmlns: QTI_21_NAMESPACE, identifier, title, adaptive: false, timeDependent: false };
  const body = wrapIn("itemBody", wrapIn("div", toXhtml(html)));
  return `${XML_DECLARATION}${element("assessmentItem", attributes, extrasCommentNode(extras), body).markup}\n`;
}

export function writeItem21(original: BankQuestion, identifier: string): string {
  const question = toHtmlQuestion(original, (name) => encodePath(toImagePath(name)));
  const points = original.points || 1;
  const shuffle = canLmsShuffle(original);
  const responses = buildResponses(question, points, shuffle);
  const [{ interaction }] = responses as [ResponseXml];
  const stem = toXhtml(question.text).markup;
  const body =
    question.type === "fill-in-blanks"
      ? wrapIn(
          "div",
          new Xml(stem.replace(BLANK_MARKER, (_, number: string) => responses[Number(number) - 1]!.interaction.markup)),
        )
      : [wrapIn("div", new Xml(stem)), "answers" in question ? wrapIn("p", interaction) : interaction];

  const declareOutcome = (name: string, baseType: string, value?: number) =>
    element(
      "outcomeDeclaration",
      { identifier: name, cardinality: "single", baseType },
      value !== undefined && wrapIn("defaultValue", wrapIn("value", value)),
    );
  const setFeedback = (name: string) => setOutcome("FEEDBACK", element("baseValue", { baseType: "identifier" }, name));
  const hasFullScore = wrapIn("gte", variable("SCORE"), floatValue(points * 0.9999));
  const modalFeedback = (name: string, text: string | null | undefined, showHide = "show") =>
    typeof text === "string" &&
    element("modalFeedback", { outcomeIdentifier: "FEEDBACK", identifier: name, showHide }, toXhtml(text));
  const answerDetails = ["choices.fixed", "choices.feedback", "answers.feedback", "answers.wildcard"];
  const extras = {
    ...pickSortedExtras(original, [
      "id",
      "format",
      "passage",
      "topic",
      "tags",
      "difficulty",
      "retired",
      "unit",
      "otherUnits",
      "unitPenalty",
      "blanks.weight",
      ...answerDetails,
      ...answerDetails.map((name) => `blanks.${name}`),
    ]),
    ...pickExtras(original, [original.choices.length === 2 && "type", original.points === 0 && "points"]),
    ...pickScoringExtras(original, (credit) => credit),
    ...pickShuffleExtras(original, original.choices.length > 0 && !shuffle),
    ...(original.choices.length === 2 && { shuffleChoices: original.shuffleChoices }),
  };
  const item = element(
    "assessmentItem",
    {
      xmlns: QTI_21_NAMESPACE,
      identifier,
      title: original.title ?? original.id,
      adaptive: false,
      timeDependent: false,
    },
    extrasCommentNode(extras),
    responses.map(({ declaration }) => declaration),
    [
      declareOutcome("SCORE", "float", 0),
      declareOutcome("MAXSCORE", "float", points),
      declareOutcome("FEEDBACK", "identifier"),
    ],
    wrapIn(
      "itemBody",
      question.type === "essay" &&
        question.rubric !== undefined &&
        element("rubricBlock", { view: "scorer" }, wrapIn("div", toXhtml(question.rubric))),
      body,
    ),
    question.type !== "essay" &&
      wrapIn(
        "responseProcessing",
        responses.map(({ rule }) => rule),
        wrapIn(
          "responseCondition",
          wrapIn("responseIf", hasFullScore, setFeedback("correct")),
          wrapIn("responseElse", setFeedback("incorrect")),
        ),
      ),
    [
      modalFeedback("correct", question.feedbackIfCorrect),
      modalFeedback("incorrect", question.feedbackIfWrong),
      modalFeedback("general", question.feedback, "hide"),
    ],
  );
  return `${XML_DECLARATION}${item.markup}\n`;
}
