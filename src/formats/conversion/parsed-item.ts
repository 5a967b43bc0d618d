// Every reader passes each of its questions through this last step.
import { partsOf } from "../../messages.js";
import type { QuestionFields } from "../../questions/edit.js";
import { InvalidNumber } from "../../questions/number-key.js";
import { mergeExtras, parseExtras, wrapHtmlTexts } from "./extras.js";
import { addPassage, readPassage, withPassageId } from "./passages.js";
import { requireRoomForQuestions } from "./question-limit.js";
import {
  Description,
  InvalidQuestion,
  problemAt,
  UnsupportedType,
  warningAt,
  type ParsedItem,
  type QuestionDraft,
  type SourceFile,
  type Warn,
} from "./reading.js";
import { isEmpty, normalizeTexts, type TextOrHtml } from "./rich-text.js";
import { restoreScoringExtras } from "./scoring-extras.js";

interface ItemOrigin extends Omit<QuestionDraft, "fields"> {
  /** The JSON that a Quizmint export wrote beside the question. */
  extras?: string;
}

/** Calls `read` and returns its fields as a draft. If the question is invalid or unsupported, returns a problem. */
export function toParsedItem(
  source: SourceFile,
  { extras: json, ...origin }: ItemOrigin,
  read: (warn: Warn) => QuestionFields,
): ParsedItem {
  requireRoomForQuestions(source, 1);
  source.upload.questionCount++;
  try {
    const { whole, id = origin.id, ...extras } = json === undefined ? {} : parseExtras(json);
    const { id: wholeId = id, ...wholeFields } = (whole ?? {}) as QuestionFields;
    const warnings = new Set<string>();
    const fields = whole
      ? wholeFields
      : mergeExtras(
          read((message) => warnings.add(message)),
          extras,
        );
    const withTexts = normalizeTexts(wrapHtmlTexts(withPassageId(source, origin.place, fields)), origin.place, source);
    const normalized = json === undefined ? withTexts : restoreScoringExtras(withTexts);
    for (const message of warnings)
      source.problems.push(warningAt(origin.place, "left-out", message, { id: origin.id }));
    // If a format requires a title and the question has none, the export writes the id as the title. This removes it.
    const titleOverride = !whole && json !== undefined && normalized.title === id ? { title: undefined } : {};
    return {
      ...(wholeId === origin.id ? origin : { place: origin.place, id: wholeId as string }),
      fields: { ...normalized, ...titleOverride },
    };
  } catch (error) {
    const { place, id } = origin;
    if (error instanceof Description) return toDescriptionItem(source, origin, json, error);
    if (error instanceof UnsupportedType) return warningAt(place, "unsupported-type", error.message, { id });
    if (error instanceof InvalidQuestion) return problemAt(place, "invalid-question", partsOf(error), { id });
    if (error instanceof InvalidNumber) return problemAt(place, "invalid-question", error.message, { id });
    throw error;
  }
}

/** A Quizmint export names the passage that a description is. For any other, `attachDescriptions` decides later. */
function toDescriptionItem(
  source: SourceFile,
  { place, id }: ItemOrigin,
  json: string | undefined,
  found: Description,
) {
  const entry = warningAt(place, "unsupported-type", found.message, { id });
  if (isEmpty(found.text as TextOrHtml)) return entry;
  try {
    const { passageId, ...details } = json === undefined ? {} : parseExtras(json);
    const passage = readPassage(source, place, { text: found.text, ...(passageId !== undefined && details) });
    if (passageId === undefined) source.descriptions.set(entry, passage);
    else {
      addPassage(source, place, passage, passageId);
      source.ownPassages.add(entry);
    }
    return entry;
  } catch (error) {
    if (error instanceof InvalidQuestion) return problemAt(place, "invalid-question", partsOf(error), { id });
    throw error;
  }
}
