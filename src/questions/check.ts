import { LIMITS } from "../limits.js";
import { validate, type FieldError } from "../validation.js";
import { cleanHtml, extractImages, HtmlTooDeepError } from "./html.js";
import { BLANK_MARKER, matchOptions, questionSchema, type Blank, type Question } from "./question.js";
import { imagesBelow, inlineImages, mapTexts } from "./texts.js";

/** Validates a question. Returns the question in its stored form, or everything that is wrong with the input. */
export function checkQuestion(input: unknown): { value: Question } | { errors: FieldError[] } {
  let result = validate(questionSchema, input);
  if ("value" in result && result.value.format === "html") result = sanitiseQuestion(result.value);
  if ("errors" in result) return result;
  const errors = checkAcrossFields(result.value);
  if (errors.length > 0) return { errors };
  // The question is passed through JSON, as it is when stored, so that an undefined field and a missing field are the
  // same.
  return { value: JSON.parse(JSON.stringify({ ...result.value, tags: [...new Set(result.value.tags)] })) as Question };
}

/** Sanitises the question's HTML. In `images`, the images that appear inside the HTML are then listed first. */
function sanitiseQuestion(question: Question): { value: Question } | { errors: FieldError[] } {
  try {
    const cleaned = mapTexts(question, (text) => cleanHtml(text as string));
    const extracted = extractImages(cleaned.text);
    const result = { ...cleaned, text: extracted.html, images: [...extracted.images, ...imagesBelow(cleaned)] };
    const images = new Map([...inlineImages(result), ...imagesBelow(result)].map((image) => [image.name, image]));
    return validate(questionSchema, { ...result, images: [...images.values()] });
  } catch (error) {
    if (error instanceof HtmlTooDeepError) return { errors: [{ field: "text", message: error.message }] };
    throw error;
  }
}

/** Checks the rules that involve more than one field, which the schema does not check. */
function checkAcrossFields(part: Question | Blank, prefix = ""): FieldError[] {
  const errorUnless = (isValid: boolean, field: string, message: string) =>
    isValid ? [] : [{ field: prefix + field, message }];
  switch (part.type) {
    case "single":
    case "true-false":
    case "multiple": {
      const correct = part.choices.filter((choice) => choice.correct).length;
      return [
        ...errorUnless(correct > 0, "choices", "must have one that is correct"),
        ...errorUnless(
          part.choices.every(
            (choice) =>
              !choice.correct || (part.type === "multiple" ? (choice.credit ?? 1) > 0 : (choice.credit ?? 1) === 1),
          ),
          "choices",
          "that are correct must have a credit above 0. If only one choice may be picked, that credit must be 1",
        ),
        ...errorUnless(
          correct < 2 || part.type === "multiple" || part.choices.every((c) => !c.correct || c.credit === 1),
          "choices",
          `have ${correct} marked as correct, which needs the type "multiple". If picking any one of them is enough, give each a credit of 1 instead`,
        ),
      ];
    }
    case "short-answer":
    case "numerical":
      return [
        ...errorUnless(
          part.answers.some(({ credit = 1 }) => credit === 1),
          "answers",
          "must have one that earns full points",
        ),
        ...errorUnless(
          ("unit" in part && part.unit !== undefined) ||
            !(("otherUnits" in part && part.otherUnits) || ("unitPenalty" in part && part.unitPenalty)),
          "unit",
          "is needed if the question has other units or a penalty for the unit",
        ),
      ];
    case "matching": {
      const { length } = matchOptions(part);
      const maxMatches = LIMITS.choicesPerQuestion;
      return errorUnless(
        length <= maxMatches,
        "pairs",
        `must offer at most ${maxMatches} different matches, not ${length}`,
      );
    }
    case "fill-in-blanks": {
      const markerNumbers = Array.from(part.text.matchAll(BLANK_MARKER), (match) => Number(match[1])).sort(
        (a, b) => a - b,
      );
      const expectedNumbers = part.blanks.map((_, position) => position + 1);
      return [
        ...errorUnless(
          markerNumbers.join() === expectedNumbers.join(),
          "text",
          `must hold each of [[${expectedNumbers.join("]], [[")}]] exactly once, and no other blank marker`,
        ),
        ...part.blanks.flatMap((blank, position) => checkAcrossFields(blank, `blanks[${position}].`)),
      ];
    }
    case "essay":
      return [];
  }
}
