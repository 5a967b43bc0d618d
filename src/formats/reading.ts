// What every reader of a bank's file gives back.
import { z } from "zod";
import type { QuestionFields } from "../questions/edit.js";

export const placeSchema = z.object({
  file: z.string(),
  sheet: z.string().optional(),
  row: z.int().optional().describe("As a spreadsheet counts them."),
  line: z.int().optional(),
  item: z.int().optional().describe("The question's place in the file, from 1."),
});

export const problemSchema = placeSchema
  .extend({
    severity: z.enum(["error", "warning"]),
    code: z.enum([
      "unreadable",
      "unclear-columns",
      "unclear-key",
      "invalid-question",
      "unsupported-type",
      "repeated-id",
      "conflicting-key",
      "moved-question",
      "missing-image",
      "assumed",
      "ignored",
    ]),
    id: z.string().optional(),
    message: z.string().describe("Starts with the place."),
    option: z.string().optional().describe("The option of the import that settles it."),
    candidates: z.array(z.string()).optional().describe("Values for that option."),
  })
  .meta({ id: "ImportProblem" });

export type Place = z.output<typeof placeSchema>;
export type Problem = z.output<typeof problemSchema>;
type Extras = Pick<Problem, "id" | "option" | "candidates">;

/** One question as a file has it, not yet checked. */
export interface Draft {
  place: Place;
  id?: string;
  fields: QuestionFields;
}

export interface Reading {
  format: string;
  /** One for each question found: a draft, or the reason why there is none. */
  entries: (Draft | Problem)[];
  /** Warnings beside the entries. */
  notes: Problem[];
}

export function describePlace({ file, sheet, row, line, item }: Place): string {
  const parts = [
    file,
    sheet && `sheet ${sheet}`,
    row && `row ${row}`,
    line && `line ${line}`,
    item && `question ${item}`,
  ];
  return parts.filter(Boolean).join(", ");
}

export function problemAt(place: Place, code: Problem["code"], what: string, extras: Extras = {}): Problem {
  return { severity: "error", code, ...place, ...extras, message: `${describePlace(place)}: ${what}` };
}

export function warningAt(place: Place, code: Problem["code"], what: string, extras: Extras = {}): Problem {
  return { ...problemAt(place, code, what, extras), severity: "warning" };
}

/** Ends the reading of a whole file. */
export class UnreadableFile extends Error {
  readonly problem: Problem;

  constructor(place: Place, code: Problem["code"], what: string, extras: Extras = {}) {
    super(`${describePlace(place)}: ${what}`);
    this.problem = problemAt(place, code, what, extras);
  }
}

/** Ends the reading of one question. The message goes on from its place. */
export class InvalidQuestion extends Error {}

/** The draft that `read` gives, or the problem that it throws. */
export function readEntry(place: Place, id: string | undefined, read: () => QuestionFields): Draft | Problem {
  try {
    return { place, id, fields: read() };
  } catch (error) {
    if (error instanceof InvalidQuestion) return problemAt(place, "invalid-question", error.message, { id });
    throw error;
  }
}
