import { LIMITS } from "../limits.js";
import { validate, type FieldError } from "../validation.js";
import { quote } from "../wording.js";
import { BLANK_MARKER, matchOptions, questionSchema, type Blank, type Choice, type Question } from "./question.js";

/** A valid question, or everything that is wrong with the input. */
export function checkQuestion(input: unknown): { value: Question } | { errors: FieldError[] } {
  const result = validate(questionSchema, input);
  if ("errors" in result) return result;
  const errors = brokenRules(result.value);
  return errors.length > 0 ? { errors } : { value: { ...result.value, tags: [...new Set(result.value.tags)] } };
}

function brokenRules(part: Question | Blank, prefix = ""): FieldError[] {
  const unless = (holds: boolean, field: string, message: string) =>
    holds ? [] : [{ field: prefix + field, message }];
  switch (part.type) {
    case "single":
    case "true-false":
    case "multiple": {
      const correct = part.choices.filter((choice) => choice.correct).length;
      const twin = contradictoryTwin(part.choices);
      return [
        ...unless(correct > 0, "choices", "must have one that is correct"),
        ...unless(
          correct < 2 || part.type === "multiple" || part.choices.every((c) => !c.correct || c.credit === 1),
          "choices",
          `have ${correct} marked correct, which needs the type "multiple", or a credit of 1 on each if any one will do`,
        ),
        ...unless(twin === undefined, "choices", `hold ${quote(twin ?? "")} twice, once as correct and once as wrong`),
      ];
    }
    case "short-answer":
    case "numerical":
      return unless(
        part.answers.some(({ credit = 1 }) => credit > 0),
        "answers",
        "must have one that earns points",
      );
    case "matching": {
      const { length } = matchOptions(part);
      const most = LIMITS.choicesPerQuestion;
      return unless(length >= 2 && length <= most, "pairs", `must offer 2 to ${most} different matches, not ${length}`);
    }
    case "fill-in-blanks": {
      const marked = Array.from(part.text.matchAll(BLANK_MARKER), (match) => Number(match[1])).sort((a, b) => a - b);
      const wanted = part.blanks.map((_, place) => place + 1);
      return [
        ...unless(
          marked.join() === wanted.join(),
          "text",
          `must hold each of [[${wanted.join("]], [[")}]] once, and no other`,
        ),
        ...part.blanks.flatMap((blank, place) => brokenRules(blank, `blanks[${place}].`)),
      ];
    }
    case "essay":
      return [];
  }
}

function contradictoryTwin(choices: readonly Choice[]): string | undefined {
  return choices.find((a) => a.correct && choices.some((b) => !b.correct && b.text === a.text))?.text;
}
