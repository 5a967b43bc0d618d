import { LIMITS } from "../limits.js";
import { validate, type FieldError } from "../validation.js";
import { cleanHtml, HtmlTooDeepError, liftImages } from "./html.js";
import { BLANK_MARKER, matchOptions, questionSchema, type Blank, type Question } from "./question.js";
import { imagesBelow, mapTexts, placedImages } from "./texts.js";

/** A valid question, or everything that is wrong with the input. */
export function checkQuestion(input: unknown): { value: Question } | { errors: FieldError[] } {
  let result = validate(questionSchema, input);
  if ("value" in result && result.value.format === "html") result = sanitised(result.value);
  if ("errors" in result) return result;
  const errors = brokenRules(result.value);
  if (errors.length > 0) return { errors };
  // Through JSON, as it will be stored, so that an unset field never differs from an absent one.
  return { value: JSON.parse(JSON.stringify({ ...result.value, tags: [...new Set(result.value.tags)] })) as Question };
}

/** The question with its HTML clean, and with the images that the HTML places listed first. */
function sanitised(question: Question): { value: Question } | { errors: FieldError[] } {
  try {
    const whole = mapTexts(question, (text) => cleanHtml(text as string));
    const lifted = liftImages(whole.text);
    const clean = { ...whole, text: lifted.html, images: [...lifted.images, ...imagesBelow(whole)] };
    const images = new Map([...placedImages(clean), ...imagesBelow(clean)].map((image) => [image.name, image]));
    return validate(questionSchema, { ...clean, images: [...images.values()] });
  } catch (error) {
    if (error instanceof HtmlTooDeepError) return { errors: [{ field: "text", message: error.message }] };
    throw error;
  }
}

function brokenRules(part: Question | Blank, prefix = ""): FieldError[] {
  const unless = (holds: boolean, field: string, message: string) =>
    holds ? [] : [{ field: prefix + field, message }];
  switch (part.type) {
    case "single":
    case "true-false":
    case "multiple": {
      const correct = part.choices.filter((choice) => choice.correct).length;
      return [
        ...unless(correct > 0, "choices", "must have one that is correct"),
        ...unless(
          part.choices.every(
            (choice) =>
              !choice.correct || (part.type === "multiple" ? (choice.credit ?? 1) > 0 : (choice.credit ?? 1) === 1),
          ),
          "choices",
          "that are correct must earn points, and all of them if only one may be picked",
        ),
        ...unless(
          correct < 2 || part.type === "multiple" || part.choices.every((c) => !c.correct || c.credit === 1),
          "choices",
          `have ${correct} marked correct, which needs the type "multiple", or a credit of 1 on each if any one will do`,
        ),
      ];
    }
    case "short-answer":
    case "numerical":
      return unless(
        part.answers.some(({ credit = 1 }) => credit === 1),
        "answers",
        "must have one that earns full points",
      );
    case "matching": {
      const { length } = matchOptions(part);
      const most = LIMITS.choicesPerQuestion;
      return unless(length <= most, "pairs", `must offer at most ${most} different matches, not ${length}`);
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
