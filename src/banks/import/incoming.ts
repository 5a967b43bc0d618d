// Parses a file and validates its questions. Nothing here needs the database, so it can run in a worker thread.
import { isDeepStrictEqual } from "node:util";
import {
  problemAt,
  warningAt,
  type FilePassage,
  type ParsedItem,
  type Problem,
  type QuestionDraft,
} from "../../formats/conversion/reading.js";
import type { ImageFile, KnownImage } from "../../formats/images/image-store.js";
import { readBank } from "../../formats/read-bank.js";
import { toInvalidFileError } from "../../formats/rows/read.js";
import { checkQuestion } from "../../questions/check.js";
import { reviewChoiceOrder } from "../../questions/choice-order-review.js";
import { applyEdit, OPTIONAL_FIELDS, type QuestionFields } from "../../questions/edit.js";
import { fingerprint } from "../../questions/fingerprint.js";
import { questionIdSchema, type Question } from "../../questions/question.js";
import { listQuestionWarnings } from "../../questions/warnings.js";
import { forEachInTimeSlices } from "../../time-slicing.js";
import { describeFieldErrors, validate } from "../../validation.js";
import { plural } from "../../wording.js";
import { checkForMisreading } from "./misread-signs.js";
import type { ImportOptions } from "./options.js";

/** Hundreds of equal warnings would hide the others. */
const MAX_SAME_WARNINGS = 10;

/** A question from the file that has passed validation. */
export interface IncomingQuestion extends Omit<QuestionDraft, "fields"> {
  question: Question;
  fingerprint: string;
  /** The fields that the file provides. When the question revises a stored one, the other fields keep their values. */
  fieldsInFile: string[];
  /** True if the wording keeps choices from being shuffled. */
  isOrdered?: boolean;
}

export interface CheckedFile {
  format: string;
  found: number;
  incoming: IncomingQuestion[];
  problems: Problem[];
  images: ImageFile[];
  passages: FilePassage[];
}

export interface ImportUpload {
  bytes: Uint8Array;
  options: ImportOptions;
  knownImages: KnownImage[];
}

export async function checkFile({ bytes, options, knownImages }: ImportUpload): Promise<CheckedFile> {
  const { format, entries, notes, images, passages } = await readBank(
    options.filename,
    bytes,
    options,
    knownImages,
  ).catch((error: unknown) => {
    throw toInvalidFileError(error);
  });
  const found = entries.length;
  const incoming: IncomingQuestion[] = [];
  const placesOfWarnings = new Map<string, IncomingQuestion["place"][]>();
  // Each entry is removed from the list as it is checked, so that the drafts and the questions are never all in memory
  // at once.
  entries.reverse();
  await forEachInTimeSlices(Array(found).keys(), () => {
    const entry = entries.pop()!;
    const draft = "fields" in entry ? applyIdOptions(entry, options) : entry;
    const checked = "fields" in draft ? checkDraft(draft) : draft;
    if ("severity" in checked) notes.push(checked);
    else {
      shareFieldList(checked, incoming.at(-1));
      incoming.push(checked);
      const order = reviewChoiceOrder(checked.question);
      if (order.keptInPlace) checked.isOrdered = true;
      for (const warning of [...listQuestionWarnings(checked.question), ...order.warnings]) {
        const places = placesOfWarnings.get(warning) ?? [];
        placesOfWarnings.set(warning, places);
        if (places.push(checked.place) <= MAX_SAME_WARNINGS)
          notes.push(warningAt(checked.place, "doubtful", warning, { id: checked.id }));
      }
    }
  });
  for (const [warning, places] of placesOfWarnings) {
    const rest = places.slice(MAX_SAME_WARNINGS);
    const others = rest.length > 1 ? ` The same goes for ${plural(rest.length - 1, "later question")}.` : "";
    if (rest[0]) notes.push(warningAt(rest[0], "doubtful", warning + others));
  }
  const { accepted, problems } = checkForMisreading(incoming, format, options);
  return { format, found, incoming: accepted, problems: notes.concat(problems), images, passages };
}

/** Most rows have the same fields, so they can share one list. */
export function shareFieldList(row: IncomingQuestion, previous: IncomingQuestion | undefined): void {
  if (row.fieldsInFile.join() === previous?.fieldsInFile.join()) row.fieldsInFile = previous.fieldsInFile;
}

const optionalIdSchema = questionIdSchema.optional();

function checkDraft({ fields, ...origin }: QuestionDraft, stored?: Question): IncomingQuestion | Problem {
  const id = validate(optionalIdSchema, origin.id);
  if ("errors" in id) return problemAt(origin.place, "invalid-question", describeFieldErrors(id.errors, "the id"));
  const result = checkQuestion(applyEdit(stored, fields));
  if ("errors" in result) {
    return problemAt(origin.place, "invalid-question", describeFieldErrors(result.errors, "a question of this type"), {
      id: id.value,
    });
  }
  const fieldsInFile = Object.keys(fields).filter(
    (field) => fields[field] !== undefined || OPTIONAL_FIELDS.includes(field),
  );
  const question = result.value;
  return { ...origin, id: id.value, question, fingerprint: fingerprint(question), fieldsInFile };
}

/** Applies the fields that the file provides to a stored question, and validates the result. */
export function mergeWithStored(incoming: IncomingQuestion, stored: Question): IncomingQuestion | Problem {
  const { place, id, question, fieldsInFile } = incoming;
  if (isDeepStrictEqual(question, stored)) return incoming;
  const fields = Object.fromEntries(fieldsInFile.map((field) => [field, (question as QuestionFields)[field] ?? null]));
  return checkDraft({ place, id, fields: { ...fields, type: question.type } }, stored);
}

function applyIdOptions(draft: QuestionDraft, { topicFromIdPrefix: length, idPrefix = "" }: ImportOptions): ParsedItem {
  const { place, id, fields } = draft;
  if (typeof id !== "string") {
    const message = "the question has no id to take its topic from.";
    return length ? problemAt(place, "invalid-question", message, { option: "topicFromIdPrefix" }) : draft;
  }
  const topic = length && Array.from(id.trim()).slice(0, length).join("");
  return { ...draft, id: idPrefix + id, fields: topic ? { ...fields, topic } : fields };
}
