// Writes the responses of a QTI 1.2 item, with the rules that score them and show their feedback.
import { matchOptions, type BankQuestion, type Choice, type QuestionOf } from "../../questions/question.js";
import { removeFloatError } from "../conversion/credit.js";
import { toOptionText } from "../conversion/drop-downs.js";
import { element, wrapIn, type Xml } from "../xml/write.js";

export const hasFullCredit = ({ credit = 1 }: { credit?: number }) => credit === 1;

export const material = (text: string, format: string) =>
  wrapIn("material", element("mattext", { texttype: `text/${format}` }, text));
const comparison = (respident: string, value: string | number, name = "varequal") =>
  element(name, { respident }, value);
export const scoringRule = (condition: Xml | Xml[], score: number, action = "Set") =>
  element(
    "respcondition",
    { continue: action === "Set" ? "No" : "Yes" },
    wrapIn("conditionvar", condition),
    element("setvar", { action, varname: "SCORE" }, score),
  );

/** The parts of an item that is being written. Each response adds to them. */
export interface ItemParts {
  format: BankQuestion["format"];
  shuffle: "No" | undefined;
  responses: Xml[];
  /** These are written before the scoring rules, because a scoring rule can end the processing. */
  feedbackRules: Xml[];
  scoringRules: Xml[];
  feedbacks: Xml[];
}

export function addFeedback(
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

export function addResponses(parts: ItemParts, question: BankQuestion): void {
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
