// Writes QTI 1.2 for Canvas. Canvas treats any answer that scores as fully right, so partial credit is written only in
// the extras.
import {
  BLANK_MARKER,
  matchOptions,
  type BankQuestion,
  type Choice,
  type QuestionOf,
} from "../../questions/question.js";
import { collectTexts } from "../../questions/texts.js";
import { dependsOnOrder } from "../conversion/answer-order.js";
import { removeFloatError } from "../conversion/credit.js";
import { hasTextOptions, pickOptionExtras, toOptionText } from "../conversion/drop-downs.js";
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

const CANVAS_TYPES = {
  single: "multiple_choice_question",
  multiple: "multiple_answers_question",
  "true-false": "true_false_question",
  "short-answer": "short_answer_question",
  numerical: "numerical_question",
  matching: "matching_question",
  essay: "essay_question",
};

const hasFullCredit = ({ credit = 1 }: { credit?: number }) => credit === 1;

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

const material = (text: string, format: string) =>
  wrapIn("material", element("mattext", { texttype: `text/${format}` }, text));
const comparison = (respident: string, value: string | number, name = "varequal") =>
  element(name, { respident }, value);
const scoringRule = (condition: Xml | Xml[], score: number, action = "Set") =>
  element(
    "respcondition",
    { continue: action === "Set" ? "No" : "Yes" },
    wrapIn("conditionvar", condition),
    element("setvar", { action, varname: "SCORE" }, score),
  );

/** The parts of an item that is being written. Each response adds to them. */
interface ItemParts {
  format: BankQuestion["format"];
  shuffle: "No" | undefined;
  responses: Xml[];
  /** These are written before the scoring rules, because a scoring rule can end the processing. */
  feedbackRules: Xml[];
  scoringRules: Xml[];
  feedbacks: Xml[];
}

function addFeedback(
  parts: ItemParts,
  ident: string,
  text: string | null | undefined,
  condition: Xml | undefined,
): void {
  if (text === undefined || text === null) return;
  parts.feedbacks.push(element("itemfeedback", { ident }, wrapIn("flow_mat", material(text, parts.format))));
  const displayFeedback = element("displayfeedback", { feedbacktype: "Response", linkrefid: ident });
  if (condition)
    parts.feedbackRules.push(
      element("respcondition", { continue: "Yes" }, wrapIn("conditionvar", condition), displayFeedback),
    );
}

/** Adds a list of options to pick from. Returns, for each option, the condition that the candidate picked it. */
function addChoiceList(
  parts: ItemParts,
  ident: string,
  label: Xml | undefined,
  options: readonly Omit<Choice, "correct">[],
  { format = parts.format, rcardinality = "Single", firstId = 1 } = {},
): Xml[] {
  const labels = options.map(({ text }, position) =>
    element("response_label", { ident: firstId + position }, material(text, format)),
  );
  parts.responses.push(
    element(
      "response_lid",
      { ident, rcardinality },
      label,
      element("render_choice", { shuffle: parts.shuffle }, labels),
    ),
  );
  return options.map(({ feedback }, position) => {
    addFeedback(parts, `${firstId + position}_fb`, feedback, comparison(ident, firstId + position));
    return comparison(ident, firstId + position);
  });
}

function addBlanks(parts: ItemParts, { blanks }: QuestionOf<"fill-in-blanks">): void {
  blanks.forEach((blank, position) => {
    const name = `blank${position + 1}`;
    const isTyped = blank.type !== "single";
    const options =
      blank.type === "short-answer"
        ? blank.answers.filter(hasFullCredit)
        : blank.type === "single"
          ? blank.choices.map((choice) => ({ ...choice, text: toOptionText(choice.text, parts.format) }))
          : [];
    const tests = addChoiceList(parts, `response_${name}`, material(name, "plain"), options, {
      format: "plain",
      firstId: 1000 * (position + 1),
    });
    const correctTests = tests.filter((_, testPosition) =>
      isTyped ? testPosition === 0 : blank.choices[testPosition]!.correct,
    );
    parts.scoringRules.push(
      ...correctTests.map((test) => scoringRule(test, removeFloatError(100 / blanks.length), "Add")),
    );
  });
}

function addResponses(parts: ItemParts, question: BankQuestion): void {
  const ident = "response1";
  const addTextBox = (fibtype?: string) =>
    parts.responses.push(
      element(
        "response_str",
        { ident, rcardinality: "Single" },
        element("render_fib", { fibtype }, element("response_label", { ident: "answer1" })),
      ),
    );
  switch (question.type) {
    case "essay":
      addTextBox();
      return;
    case "short-answer": {
      addTextBox();
      const answers = question.answers.filter(hasFullCredit);
      answers.forEach(({ text, feedback }, position) =>
        addFeedback(parts, `${position + 1}_fb`, feedback, comparison(ident, text)),
      );
      parts.scoringRules.push(
        scoringRule(
          answers.map(({ text }) => comparison(ident, text)),
          100,
        ),
      );
      return;
    }
    case "numerical":
      addTextBox("Decimal");
      for (const { value, tolerance } of question.answers.filter(hasFullCredit)) {
        const limit = (offset: number) => (offset === 0 ? value : removeFloatError(value + offset));
        const range = wrapIn(
          "and",
          comparison(ident, limit(-tolerance), "vargte"),
          comparison(ident, limit(tolerance), "varlte"),
        );
        // Canvas finds no answer in a bare <varequal>, so a number without a tolerance gets a range too.
        parts.scoringRules.push(scoringRule(wrapIn("or", comparison(ident, value), range), 100));
      }
      return;
    case "matching": {
      const options = matchOptions(question);
      question.pairs.forEach(({ prompt, match }, position) => {
        const tests = addChoiceList(
          parts,
          `response_${position + 1}`,
          material(prompt, parts.format),
          options.map((text) => ({ text: toOptionText(text, parts.format) })),
          { format: "plain" },
        );
        parts.scoringRules.push(
          scoringRule(tests[options.indexOf(match)]!, removeFloatError(100 / question.pairs.length), "Add"),
        );
      });
      return;
    }
    case "fill-in-blanks":
      addBlanks(parts, question);
      return;
    default: {
      const { type, choices } = question;
      const tests = addChoiceList(parts, ident, undefined, choices, {
        rcardinality: type === "multiple" ? "Multiple" : "Single",
      });
      if (type === "multiple")
        parts.scoringRules.push(
          scoringRule(
            wrapIn(
              "and",
              tests.map((test, position) => (choices[position]!.correct ? test : wrapIn("not", test))),
            ),
            100,
          ),
        );
      else
        parts.scoringRules.push(
          ...tests.filter((_, position) => choices[position]!.correct).map((test) => scoringRule(test, 100)),
        );
    }
  }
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
