// The last step of every reader, for each question.
import { partsOf } from "../../messages.js";
import type { QuestionFields } from "../../questions/edit.js";
import { inOwnFormat, parseExtras, withExtras } from "./extras.js";
import {
  InvalidQuestion,
  problemAt,
  UnsupportedType,
  warningAt,
  type ParsedItem,
  type QuestionDraft,
  type SourceFile,
} from "./reading.js";
import { settleTexts } from "./rich-text.js";

interface Origin extends Omit<QuestionDraft, "fields"> {
  /** The JSON that an export of ours put beside the question. */
  extras?: string;
}

/** The draft that `read` gives, or the problem that it throws. */
export function toParsedItem(
  source: SourceFile,
  { extras: json, ...origin }: Origin,
  read: () => QuestionFields,
): ParsedItem {
  try {
    const { whole, id = origin.id, ...extras } = json === undefined ? {} : parseExtras(json);
    const { id: wholeId = id, ...own } = (whole ?? {}) as QuestionFields;
    const fields = whole ? own : withExtras(read(), extras);
    const settled = settleTexts(inOwnFormat(fields), origin.place, source);
    // A format that needs a title is given the id for one.
    const title = !whole && json !== undefined && settled.title === id ? { title: undefined } : {};
    return {
      ...(wholeId === origin.id ? origin : { place: origin.place, id: wholeId as string }),
      fields: { ...settled, ...title },
    };
  } catch (error) {
    const { place, id } = origin;
    if (error instanceof UnsupportedType) return warningAt(place, "unsupported-type", error.message, { id });
    if (error instanceof InvalidQuestion) return problemAt(place, "invalid-question", partsOf(error), { id });
    throw error;
  }
}
