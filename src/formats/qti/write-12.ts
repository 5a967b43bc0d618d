// Writes QTI 1.2 for Canvas. Canvas treats any answer that scores as fully right, so partial credit is written only in
// the extras.
import { BLANK_MARKER, matchOptions, type BankQuestion } from "../../questions/question.js";
import { collectTexts } from "../../questions/texts.js";
import { dependsOnOrder } from "../conversion/answer-order.js";
import { hasTextOptions, pickOptionExtras } from "../conversion/drop-downs.js";
import { pickExtras, wholeQuestionExtras } from "../conversion/extras.js";
import { pickScoringExtras } from "../conversion/scoring-extras.js";
import {
  encodePath,
  readQuizItems,
  toDescription,
  toPlainOrHtmlQuestion,
  toStyledHtmlQuestion,
  type ExportedPassage,
  type Quiz,
} from "../conversion/writing.js";
import { element, extrasCommentNode, GAP, wrapIn, writeAroundGap, type Xml } from "../xml/write.js";
import { toImagePath } from "../zip/write.js";
import {
  hasFullCredit,
  material,
  scoringRule,
  type ItemParts,
  addFeedback,
  addResponses,
} from "./write-responses-12.js";

const CANVAS_TYPES = {
  single: "multiple_choice_question",
  multiple: "multiple_answers_question",
  "true-false": "true_false_question",
  "short-answer": "short_answer_question",
  numerical: "numerical_question",
  matching: "matching_question",
  essay: "essay_question",
};

/**
 * Canvas has no wildcards, and shows the options of a drop-down list as text. The blanks of one question must be either
 * all typed texts or all drop-down lists.
 */
export function qti12Supports(question: BankQuestion): boolean {
  if (dependsOnOrder(question) || !hasTextOptions(question)) return false;
  const parts = question.type === "fill-in-blanks" ? question.blanks : [question];
  if (
    parts.some(
      (part) => part.type === "short-answer" && part.answers.some((answer) => answer.wildcard && hasFullCredit(answer)),
    )
  )
    return false;
  return (
    question.type !== "fill-in-blanks" ||
    (parts[0]!.type !== "numerical" && parts.every(({ type }) => type === parts[0]!.type))
  );
}

export function writeQti12(quiz: Quiz, ident = "assessment"): AsyncGenerator<string> {
  async function* items() {
    let number = 0;
    for await (const [question, passage] of readQuizItems(quiz)) {
      number++;
      if (passage) yield writePassage(passage, `${ident}_${number}_passage`);
      yield qti12Supports(question)
        ? writeItem(question, `${ident}_${number}`)
        : extrasCommentNode(wholeQuestionExtras(question));
    }
  }
  const root = element(
    "questestinterop",
    { xmlns: "http://www.imsglobal.org/xsd/ims_qtiasiv1p2" },
    element("assessment", { ident, title: quiz.title }, element("section", { ident: "root_section" }, GAP)),
  );
  return writeAroundGap(root, items());
}

const toImageUrl = (name: string) => `$IMS-CC-FILEBASE$/${encodePath(toImagePath(name))}`;

function writePassage(passage: ExportedPassage, ident: string): Xml {
  const { name, extras, html } = toDescription(passage, toImageUrl);
  const field = (label: string, entry: string | number) =>
    wrapIn("qtimetadatafield", wrapIn("fieldlabel", label), wrapIn("fieldentry", entry));
  return element(
    "item",
    { ident, title: name },
    extrasCommentNode(extras),
    wrapIn(
      "itemmetadata",
      wrapIn("qtimetadata", field("question_type", "text_only_question"), field("points_possible", 0)),
    ),
    wrapIn("presentation", material(html, "html")),
  );
}

/**
 * Canvas would treat a partly right answer as fully right, so such answers go in the extras. An import into Quizmint
 * adds them back to the other answers.
 */
function pickAnswerExtras(part: object): Record<string, unknown> {
  const { type, answers = [] } = part as { type: string; answers?: { credit?: number }[] };
  const partlyRightAnswers = answers.filter((answer) => !hasFullCredit(answer));
  return {
    ...pickExtras({ ...part, answers: answers.filter(hasFullCredit) }, [
      "weight",
      "caseSensitive",
      "firstMatchWins",
      "choices.fixed",
      "choices.credit",
      type === "numerical" && "answers.feedback",
    ]),
    ...(partlyRightAnswers.length > 0 && { "answers>": partlyRightAnswers }),
  };
}

/** Canvas reads even a plain text as HTML, in which lines and spaces run together and "<" starts a tag. */
const changesAsHtml = (text: string) => /[\n<&]| {2}/.test(text);

function writeItem(original: BankQuestion, ident: string): Xml {
  const convert = collectTexts(original).some(changesAsHtml) ? toStyledHtmlQuestion : toPlainOrHtmlQuestion;
  const question = convert(original, toImageUrl);
  const parts: ItemParts = {
    format: question.format,
    shuffle: original.shuffleChoices === false ? "No" : undefined,
    responses: [],
    feedbackRules: [],
    scoringRules: [],
    feedbacks: [],
  };
  addFeedback(parts, "general_fb", question.feedback, wrapIn("other"));
  addFeedback(parts, "correct_fb", question.feedbackIfCorrect, undefined);
  addFeedback(parts, "general_incorrect_fb", question.feedbackIfWrong, undefined);
  addResponses(parts, question);

  const isFillInBlanks = original.type === "fill-in-blanks";
  const type = isFillInBlanks
    ? original.blanks[0]!.type === "single"
      ? "multiple_dropdowns_question"
      : "fill_in_multiple_blanks_question"
    : CANVAS_TYPES[original.type];
  const metadata = Object.entries({ question_type: type, points_possible: original.points });
  const extras = {
    topic: original.topic,
    ...pickExtras(original, [
      "id",
      "format",
      "passage",
      "tags",
      "difficulty",
      "retired",
      "shuffleChoices",
      "unit",
      "otherUnits",
      "unitPenalty",
      "rubric",
    ]),
    ...pickAnswerExtras(original),
    ...pickScoringExtras(original),
    ...(original.type === "matching" && pickOptionExtras(matchOptions(original), original.format)),
    ...(isFillInBlanks && {
      "blanks+": original.blanks.map((blank) => ({
        ...pickAnswerExtras(blank),
        ...(blank.type === "single" &&
          pickOptionExtras(
            blank.choices.map(({ text }) => text),
            original.format,
          )),
      })),
    }),
  };
  return element(
    "item",
    { ident, title: original.title ?? original.id },
    extrasCommentNode(extras),
    wrapIn(
      "itemmetadata",
      wrapIn(
        "qtimetadata",
        metadata.map(([label, entry]) =>
          wrapIn("qtimetadatafield", wrapIn("fieldlabel", label), wrapIn("fieldentry", entry)),
        ),
      ),
    ),
    wrapIn(
      "presentation",
      material(isFillInBlanks ? question.text.replace(BLANK_MARKER, "[blank$1]") : question.text, parts.format),
      parts.responses,
    ),
    wrapIn(
      "resprocessing",
      wrapIn("outcomes", element("decvar", { maxvalue: 100, minvalue: 0, varname: "SCORE", vartype: "Decimal" })),
      parts.feedbackRules,
      parts.scoringRules.length > 0 ? parts.scoringRules : scoringRule(wrapIn("other"), 0),
    ),
    parts.feedbacks,
  );
}
