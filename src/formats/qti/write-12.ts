// QTI 1.2 as Canvas reads it. Canvas takes any score for a right answer, so partial credit goes in the extras alone.
import {
  BLANK_MARKER,
  matchOptions,
  type BankQuestion,
  type Choice,
  type QuestionOf,
} from "../../questions/question.js";
import { tidy } from "../conversion/credit.js";
import { extrasOf, wholeQuestion } from "../conversion/extras.js";
import { encodePath, inPlainOrHtml, type ExportContents } from "../conversion/writing.js";
import { element, extrasNode, wrap, XML_DECLARATION, type Xml } from "../xml/write.js";
import { pathOfImage } from "../zip/write.js";

const CANVAS_TYPES = {
  single: "multiple_choice_question",
  multiple: "multiple_answers_question",
  "true-false": "true_false_question",
  "short-answer": "short_answer_question",
  numerical: "numerical_question",
  matching: "matching_question",
  essay: "essay_question",
};

const isFull = ({ credit = 1 }: { credit?: number }) => credit === 1;

/** Canvas has no wildcards, and a question's blanks are all typed or all drop-down lists. */
export function fitsQti12(question: BankQuestion): boolean {
  const parts = question.type === "fill-in-blanks" ? question.blanks : [question];
  if (
    parts.some(
      (part) => part.type === "short-answer" && part.answers.some((answer) => answer.wildcard && isFull(answer)),
    )
  )
    return false;
  return (
    question.type !== "fill-in-blanks" ||
    (parts[0]!.type !== "numerical" && parts.every(({ type }) => type === parts[0]!.type))
  );
}

export function* writeQti12(
  { title, questions }: Pick<ExportContents, "title" | "questions">,
  ident = "assessment",
): Generator<string> {
  const [start, end] = element(
    "questestinterop",
    { xmlns: "http://www.imsglobal.org/xsd/ims_qtiasiv1p2" },
    element("assessment", { ident, title }, element("section", { ident: "root_section" }, "\n\n")),
  ).markup.split("\n\n");
  yield `${XML_DECLARATION}${start!}\n`;
  for (const [place, question] of questions.entries()) {
    yield `${(fitsQti12(question) ? writeItem(question, `${ident}_${place + 1}`) : extrasNode(wholeQuestion(question))).markup}\n`;
  }
  yield `${end!}\n`;
}

const material = (text: string, format: string) =>
  wrap("material", element("mattext", { texttype: `text/${format}` }, text));
const equals = (respident: string, value: string | number, name = "varequal") => element(name, { respident }, value);
const scoring = (condition: Xml | Xml[], score: number, action = "Set") =>
  element(
    "respcondition",
    { continue: action === "Set" ? "No" : "Yes" },
    wrap("conditionvar", condition),
    element("setvar", { action, varname: "SCORE" }, score),
  );

/** The parts of an item, which each response adds to. */
interface Parts {
  format: string;
  shuffle: "No" | undefined;
  responses: Xml[];
  /** Rules that show feedback come before those that score, which end the processing. */
  showing: Xml[];
  scoring: Xml[];
  feedbacks: Xml[];
}

function addFeedback(parts: Parts, ident: string, text: string | null | undefined, condition: Xml | undefined): void {
  if (text === undefined || text === null) return;
  parts.feedbacks.push(element("itemfeedback", { ident }, wrap("flow_mat", material(text, parts.format))));
  const show = element("displayfeedback", { feedbacktype: "Response", linkrefid: ident });
  if (condition)
    parts.showing.push(element("respcondition", { continue: "Yes" }, wrap("conditionvar", condition), show));
}

/** Adds a list to pick from, and gives the test for each of its entries. */
function addList(
  parts: Parts,
  ident: string,
  label: Xml | undefined,
  options: readonly Omit<Choice, "correct">[],
  { format = parts.format, rcardinality = "Single", firstId = 1 } = {},
): Xml[] {
  const labels = options.map(({ text }, place) =>
    element("response_label", { ident: firstId + place }, material(text, format)),
  );
  parts.responses.push(
    element(
      "response_lid",
      { ident, rcardinality },
      label,
      element("render_choice", { shuffle: parts.shuffle }, labels),
    ),
  );
  return options.map(({ feedback }, place) => {
    addFeedback(parts, `${firstId + place}_fb`, feedback, equals(ident, firstId + place));
    return equals(ident, firstId + place);
  });
}

function addBlanks(parts: Parts, { blanks }: QuestionOf<"fill-in-blanks">): void {
  blanks.forEach((blank, place) => {
    const name = `blank${place + 1}`;
    const isTyped = blank.type !== "single";
    const options =
      blank.type === "short-answer" ? blank.answers.filter(isFull) : blank.type === "single" ? blank.choices : [];
    const tests = addList(parts, `response_${name}`, material(name, "plain"), options, {
      format: isTyped ? "plain" : parts.format,
      firstId: 1000 * (place + 1),
    });
    const right = tests.filter((_, at) => (isTyped ? at === 0 : blank.choices[at]!.correct));
    parts.scoring.push(...right.map((test) => scoring(test, tidy(100 / blanks.length), "Add")));
  });
}

function addResponses(parts: Parts, question: BankQuestion): void {
  const ident = "response1";
  const box = (fibtype?: string) =>
    parts.responses.push(
      element(
        "response_str",
        { ident, rcardinality: "Single" },
        element("render_fib", { fibtype }, element("response_label", { ident: "answer1" })),
      ),
    );
  switch (question.type) {
    case "essay":
      box();
      return;
    case "short-answer": {
      box();
      const answers = question.answers.filter(isFull);
      answers.forEach(({ text, feedback }, place) =>
        addFeedback(parts, `${place + 1}_fb`, feedback, equals(ident, text)),
      );
      parts.scoring.push(
        scoring(
          answers.map(({ text }) => equals(ident, text)),
          100,
        ),
      );
      return;
    }
    case "numerical":
      box("Decimal");
      for (const { value, tolerance } of question.answers.filter(isFull)) {
        const range = wrap(
          "and",
          equals(ident, tidy(value - tolerance), "vargte"),
          equals(ident, tidy(value + tolerance), "varlte"),
        );
        parts.scoring.push(
          scoring(tolerance === 0 ? equals(ident, value) : wrap("or", equals(ident, value), range), 100),
        );
      }
      return;
    case "matching": {
      const options = matchOptions(question);
      question.pairs.forEach(({ prompt, match }, place) => {
        const tests = addList(
          parts,
          `response_${place + 1}`,
          material(prompt, parts.format),
          options.map((text) => ({ text })),
        );
        parts.scoring.push(scoring(tests[options.indexOf(match)]!, tidy(100 / question.pairs.length), "Add"));
      });
      return;
    }
    case "fill-in-blanks":
      addBlanks(parts, question);
      return;
    default: {
      const { type, choices } = question;
      const tests = addList(parts, ident, undefined, choices, {
        rcardinality: type === "multiple" ? "Multiple" : "Single",
      });
      if (type === "multiple")
        parts.scoring.push(
          scoring(
            wrap(
              "and",
              tests.map((test, place) => (choices[place]!.correct ? test : wrap("not", test))),
            ),
            100,
          ),
        );
      else parts.scoring.push(...tests.filter((_, place) => choices[place]!.correct).map((test) => scoring(test, 100)));
    }
  }
}

/** The answers that Canvas would take for fully right travel apart, and are added to the others on import. */
function answerExtras(part: object): Record<string, unknown> {
  const { type, answers = [] } = part as { type: string; answers?: { credit?: number }[] };
  const partial = answers.filter((answer) => !isFull(answer));
  return {
    ...extrasOf({ ...part, answers: answers.filter(isFull) }, [
      "weight",
      "caseSensitive",
      "choices.fixed",
      "choices.credit",
      type === "numerical" && "answers.feedback",
    ]),
    ...(partial.length > 0 && { "answers>": partial }),
  };
}

function writeItem(stored: BankQuestion, ident: string): Xml {
  const question = inPlainOrHtml(stored, (name) => `$IMS-CC-FILEBASE$/${encodePath(pathOfImage(name))}`);
  const parts: Parts = {
    format: question.format,
    shuffle: stored.shuffleChoices === false ? "No" : undefined,
    responses: [],
    showing: [],
    scoring: [],
    feedbacks: [],
  };
  addFeedback(parts, "general_fb", question.feedback, wrap("other"));
  addFeedback(parts, "correct_fb", question.feedbackIfCorrect, undefined);
  addFeedback(parts, "general_incorrect_fb", question.feedbackIfWrong, undefined);
  addResponses(parts, question);

  const isBlanks = stored.type === "fill-in-blanks";
  const type = isBlanks
    ? stored.blanks[0]!.type === "single"
      ? "multiple_dropdowns_question"
      : "fill_in_multiple_blanks_question"
    : CANVAS_TYPES[stored.type];
  const fields = Object.entries({ question_type: type, points_possible: stored.points });
  const extras = {
    topic: stored.topic,
    ...extrasOf(stored, ["id", "format", "tags", "difficulty", "retired", "shuffleChoices", "unit", "rubric"]),
    ...answerExtras(stored),
    ...(isBlanks && { "blanks+": stored.blanks.map(answerExtras) }),
  };
  return element(
    "item",
    { ident, title: stored.title ?? stored.id },
    extrasNode(extras),
    wrap(
      "itemmetadata",
      wrap(
        "qtimetadata",
        fields.map(([label, entry]) => wrap("qtimetadatafield", wrap("fieldlabel", label), wrap("fieldentry", entry))),
      ),
    ),
    wrap(
      "presentation",
      material(isBlanks ? question.text.replace(BLANK_MARKER, "[blank$1]") : question.text, parts.format),
      parts.responses,
    ),
    wrap(
      "resprocessing",
      wrap("outcomes", element("decvar", { maxvalue: 100, minvalue: 0, varname: "SCORE", vartype: "Decimal" })),
      parts.showing,
      parts.scoring.length > 0 ? parts.scoring : scoring(wrap("other"), 0),
    ),
    parts.feedbacks,
  );
}
