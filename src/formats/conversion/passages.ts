// Collects the passages of a file while its questions are read.
import type { QuestionFields } from "../../questions/edit.js";
import { hashToLetters } from "../../questions/hash.js";
import { checkPassage, passageFingerprint, type Passage } from "../../questions/passage.js";
import { questionIdSchema } from "../../questions/question.js";
import { describeFieldErrors, validate } from "../../validation.js";
import { quote } from "../../wording.js";
import { wrapHtmlTexts } from "./extras.js";
import { describeLocation, InvalidQuestion, type FileLocation, type SourceFile } from "./reading.js";
import { normalizeTexts } from "./rich-text.js";

/** Sanitises a passage, and collects its images. Its text is plain text or `Html`. */
export function readPassage(source: SourceFile, place: FileLocation, fields: QuestionFields): Passage {
  const checked = checkPassage(normalizeTexts(wrapHtmlTexts({ images: [], ...fields }), place, source));
  if ("value" in checked) return checked.value;
  throw new InvalidQuestion(`the passage cannot be stored: ${describeFieldErrors(checked.errors, "it")}`);
}

/** Returns the passage's id. If the file gives none, it is made from the text, so that it is the same in every bank. */
export function addPassage({ passages }: SourceFile, place: FileLocation, content: Passage, givenId?: unknown): string {
  const fingerprint = passageFingerprint(content);
  const valid = validate(questionIdSchema, givenId ?? `p-${hashToLetters(fingerprint, 8)}`);
  if ("errors" in valid) throw new InvalidQuestion(describeFieldErrors(valid.errors, "the passage's id"));
  const id = valid.value;
  const earlier = passages.get(id);
  if (earlier && earlier.fingerprint !== fingerprint)
    throw new InvalidQuestion(
      `the passage ${quote(id)} has another text at ${describeLocation(earlier.place)}. Give each passage its own id.`,
    );
  if (!earlier) passages.set(id, { id, hasOwnId: givenId !== undefined, place, content, fingerprint });
  return id;
}

const looksLikeId = (text: string) => text.length <= 40 && text.split(" ").length < 4 && !/[\n。，]/.test(text);

/**
 * A file gives a question's passage as an id, as a text, or as an object with both. This leaves only the id. A table
 * keeps the rest of a passage's fields in the extra `passageDetails`.
 */
export function withPassageId(source: SourceFile, place: FileLocation, given: QuestionFields): QuestionFields {
  if (!given.passage) return given;
  const { passage, passageDetails, ...fields } = given;
  if (typeof passage === "number") return { ...fields, passage: String(passage) };
  if (typeof passage === "string" && (looksLikeId(passage) || source.passages.has(passage)))
    return { ...fields, passage };
  const { id, ...content } = (typeof passage === "object" ? passage : { text: passage }) as QuestionFields;
  if (content.text === undefined) return { ...fields, passage: id };
  const read = readPassage(source, place, { ...content, ...(passageDetails as object | undefined) });
  return { ...fields, passage: addPassage(source, place, read, id) };
}
