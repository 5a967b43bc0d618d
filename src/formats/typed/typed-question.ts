import type { ChoiceList } from "./choice-list.js";
import type { FoundField } from "./field-lines.js";
import type { Line } from "./lines.js";
import type { Start } from "./question-starts.js";

export interface TypedQuestion {
  /** The question's first line, and its position among the lines. */
  first: Line;
  at: number;
  start?: Start;
  number?: number;
  heading?: string;
  stem: Line[];
  list?: ChoiceList;
  /** Each field has the lines that continue it. */
  fields: (FoundField & { more: Line[] })[];
  listedKey?: Line;
  /** The numbered items that are to be matched with its choices. */
  items?: TypedQuestion[];
  /** The passage that stands directly before it. */
  passage?: Line[];
  /** The stretch of loose text directly before it. */
  textBefore?: Line[];
  /** True if the numbering starts again before the first question that has choices or an answer. */
  isInPreamble?: boolean;
}

export const keyFields = ({ fields }: TypedQuestion) => fields.filter(({ field }) => field === "key");
