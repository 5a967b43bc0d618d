// One question as an <assessmentItem> of QTI 2.1.
import {
  BLANK_MARKER,
  matchOptions,
  type BankQuestion,
  type Blank,
  type QuestionOf,
} from "../../questions/question.js";
import { tidy, withCredits } from "../conversion/credit.js";
import { extrasOf } from "../conversion/extras.js";
import { encodePath, inHtml, mayShuffle, shufflingExtras } from "../conversion/writing.js";
import { element, extrasNode, withoutControls, wrap, Xml, XML_DECLARATION } from "../xml/write.js";
import { pathOfImage } from "../zip/write.js";

export const QTI_21 = "http://www.imsglobal.org/xsd/imsqti_v2p1";

/** Clean HTML differs from XHTML in few ways. */
function xhtml(html: string): Xml {
  const tags = /<([a-z]\w*)((?: [\w-]+(?:="[^"]*")?)*)>/g;
  const closed = html.replace(tags, (_, name: string, attributes: string) => {
    const required =
      name === "math"
        ? ' xmlns="http://www.w3.org/1998/Math/MathML"'
        : name === "img" && !attributes.includes(' alt="')
          ? ' alt=""'
          : "";
    return `<${name}${attributes.replaceAll("<", "&lt;")}${required}${/^(?:br|hr|img)$/.test(name) ? "/" : ""}>`;
  });
  return new Xml(withoutControls(closed).replaceAll("]]>", "]]&gt;"));
}

/** One response: how it is declared, how it is asked for, and the rules that add it to the score. */
interface Response {
  declaration: Xml;
  interaction: Xml;
  rule?: Xml;
}

const variable = (identifier: string) => element("variable", { identifier });
const float = (value: number) => element("baseValue", { baseType: "float" }, tidy(value));
const set = (identifier: string, value: Xml) => element("setOutcomeValue", { identifier }, value);
const addToScore = (value: Xml) => set("SCORE", wrap("sum", variable("SCORE"), value));

function mapped(
  identifier: string,
  baseType: string,
  cardinality: string,
  entries: { key: string; score: number; isRight: boolean }[],
  caseSensitive?: boolean,
) {
  const right = entries.filter(({ isRight }) => isRight).slice(0, cardinality === "single" ? 1 : undefined);
  const declaration = element(
    "responseDeclaration",
    { identifier, cardinality, baseType },
    wrap(
      "correctResponse",
      right.map(({ key }) => wrap("value", key)),
    ),
    element(
      "mapping",
      { defaultValue: 0, lowerBound: cardinality === "single" ? undefined : 0 },
      entries.map(({ key, score }) => element("mapEntry", { mapKey: key, mappedValue: tidy(score), caseSensitive })),
    ),
  );
  const isAnswered = wrap("not", wrap("isNull", variable(identifier)));
  return {
    declaration,
    rule: wrap("responseCondition", wrap("responseIf", isAnswered, addToScore(element("mapResponse", { identifier })))),
  };
}

function respond(
  part: Blank | QuestionOf<"multiple" | "true-false">,
  identifier: string,
  points: number,
  shuffle: boolean,
  isBlank: boolean,
): Response {
  const box = element("textEntryInteraction", { responseIdentifier: identifier, class: isBlank ? "blank" : undefined });
  if (part.type === "short-answer") {
    const entries = part.answers.map(({ text, credit = 1 }) => ({
      key: text,
      score: credit * points,
      isRight: credit === 1,
    }));
    return { ...mapped(identifier, "string", "single", entries, part.caseSensitive === true), interaction: box };
  }
  if (part.type === "numerical") {
    const right = wrap("correctResponse", wrap("value", part.answers.find(({ credit = 1 }) => credit === 1)!.value));
    const branches = part.answers.map(({ value, tolerance, credit = 1 }, place) => {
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
      return wrap(place === 0 ? "responseIf" : "responseElseIf", test, addToScore(float(credit * points)));
    });
    return {
      declaration: element("responseDeclaration", { identifier, cardinality: "single", baseType: "float" }, right),
      interaction: box,
      rule: wrap("responseCondition", branches),
    };
  }
  const choices = withCredits(part).map((choice, place) => ({
    ...choice,
    key: `${identifier}_${place + 1}`,
    score: choice.credit * points,
    isRight: choice.correct,
  }));
  const isMultiple = part.type === "multiple";
  const interaction = element(
    isBlank ? "inlineChoiceInteraction" : "choiceInteraction",
    { responseIdentifier: identifier, shuffle, maxChoices: isBlank ? undefined : Number(!isMultiple) },
    choices.map(({ key, text }) =>
      element(isBlank ? "inlineChoice" : "simpleChoice", { identifier: key }, xhtml(text)),
    ),
  );
  return { ...mapped(identifier, "identifier", isMultiple ? "multiple" : "single", choices), interaction };
}

function respondByMatching(question: QuestionOf<"matching">, points: number, shuffle: boolean): Response {
  const { pairs } = question;
  const options = matchOptions(question);
  const entries = pairs.map(({ match }, place) => ({
    key: `P${place} M${options.indexOf(match)}`,
    score: points / pairs.length,
    isRight: true,
  }));
  const side = (prefix: string, texts: string[], matchMax: number) =>
    wrap(
      "simpleMatchSet",
      texts.map((text, place) =>
        element("simpleAssociableChoice", { identifier: `${prefix}${place}`, matchMax }, xhtml(text)),
      ),
    );
  const attributes = { responseIdentifier: "RESPONSE", shuffle, maxAssociations: pairs.length };
  const interaction = element(
    "matchInteraction",
    attributes,
    side(
      "P",
      pairs.map(({ prompt }) => prompt),
      1,
    ),
    side("M", options, 0),
  );
  return { ...mapped("RESPONSE", "directedPair", "multiple", entries), interaction };
}

function responsesOf(question: BankQuestion, points: number, shuffle: boolean): Response[] {
  if (question.type === "matching") return [respondByMatching(question, points, shuffle)];
  if (question.type === "essay") {
    const declaration = element("responseDeclaration", {
      identifier: "RESPONSE",
      cardinality: "single",
      baseType: "string",
    });
    return [{ declaration, interaction: element("extendedTextInteraction", { responseIdentifier: "RESPONSE" }) }];
  }
  if (question.type !== "fill-in-blanks") return [respond(question, "RESPONSE", points, shuffle, false)];
  const total = question.blanks.reduce((sum, { weight = 1 }) => sum + weight, 0);
  return question.blanks.map((blank, place) =>
    respond(blank, `RESPONSE${place + 1}`, (points * (blank.weight ?? 1)) / total || 1e-6, shuffle, true),
  );
}

/** QTI 2.1 maps whole texts to scores, and has no wildcards. */
export function fitsQti21(question: BankQuestion): boolean {
  const parts = question.type === "fill-in-blanks" ? question.blanks : [question];
  return !parts.some(
    (part) => part.type === "short-answer" && part.answers.some(({ wildcard, credit = 1 }) => wildcard && credit > 0),
  );
}

export function writeItem21(stored: BankQuestion, identifier: string): string {
  const question = inHtml(stored, (name) => encodePath(pathOfImage(name)));
  const points = stored.points || 1;
  const shuffle = mayShuffle(stored);
  const responses = responsesOf(question, points, shuffle);
  const [{ interaction }] = responses as [Response];
  const stem = xhtml(question.text).markup;
  const body =
    question.type === "fill-in-blanks"
      ? wrap("div", new Xml(stem.replace(BLANK_MARKER, (_, n: string) => responses[Number(n) - 1]!.interaction.markup)))
      : [wrap("div", new Xml(stem)), "answers" in question ? wrap("p", interaction) : interaction];

  const outcome = (name: string, baseType: string, value?: number) =>
    element(
      "outcomeDeclaration",
      { identifier: name, cardinality: "single", baseType },
      value !== undefined && wrap("defaultValue", wrap("value", value)),
    );
  const verdict = (name: string) => set("FEEDBACK", element("baseValue", { baseType: "identifier" }, name));
  const isFull = wrap("gte", variable("SCORE"), float(points * 0.9999));
  const modal = (name: string, text: string | null | undefined, showHide = "show") =>
    typeof text === "string" &&
    element("modalFeedback", { outcomeIdentifier: "FEEDBACK", identifier: name, showHide }, xhtml(text));
  const inParts = ["choices.fixed", "choices.feedback", "answers.feedback", "answers.wildcard"];
  const extras = {
    ...extrasOf(stored, [
      "id",
      "format",
      "topic",
      "tags",
      "difficulty",
      "retired",
      "unit",
      "blanks.weight",
      ...inParts,
      ...inParts.map((name) => `blanks.${name}`),
    ]),
    ...extrasOf(stored, [stored.choices.length === 2 && "type", stored.points === 0 && "points"]),
    ...shufflingExtras(stored, stored.choices.length > 0 && !shuffle),
    ...(stored.choices.length === 2 && { shuffleChoices: stored.shuffleChoices }),
  };
  const item = element(
    "assessmentItem",
    { xmlns: QTI_21, identifier, title: stored.title ?? stored.id, adaptive: false, timeDependent: false },
    extrasNode(extras),
    responses.map(({ declaration }) => declaration),
    [outcome("SCORE", "float", 0), outcome("MAXSCORE", "float", points), outcome("FEEDBACK", "identifier")],
    wrap(
      "itemBody",
      question.type === "essay" &&
        question.rubric !== undefined &&
        element("rubricBlock", { view: "scorer" }, wrap("div", xhtml(question.rubric))),
      body,
    ),
    question.type !== "essay" &&
      wrap(
        "responseProcessing",
        responses.map(({ rule }) => rule),
        wrap(
          "responseCondition",
          wrap("responseIf", isFull, verdict("correct")),
          wrap("responseElse", verdict("incorrect")),
        ),
      ),
    [
      modal("correct", question.feedbackIfCorrect),
      modal("incorrect", question.feedbackIfWrong),
      modal("general", question.feedback, "hide"),
    ],
  );
  return `${XML_DECLARATION}${item.markup}\n`;
}
