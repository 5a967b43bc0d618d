// What every reader of a bank's file gives back.
import { z } from "zod";
import { WordedError } from "../../errors.js";
import { messagePartSchema, phrase, toWorded, type Message } from "../../messages.js";
import type { QuestionFields } from "../../questions/edit.js";
import { quote, shorten } from "../../wording.js";
import type { ImageFile, ImageStore } from "../images/image-store.js";
import type { ReadOptions } from "./read-options.js";

export const locationSchema = z.object({
  file: z.string(),
  sheet: z.string().optional(),
  row: z.int().optional().describe("As a spreadsheet counts them."),
  line: z.int().optional(),
  item: z.int().optional().describe("The question's place in the file, from 1."),
});

export const problemSchema = locationSchema
  .extend({
    severity: z.enum(["error", "warning"]),
    code: z.enum([
      "unreadable",
      "unclear-columns",
      "unclear-key",
      "invalid-question",
      "invalid-response",
      "unsupported-type",
      "repeated-id",
      "conflicting-key",
      "moved-question",
      "missing-image",
      "doubtful",
      "left-out",
      "assumed",
      "ignored",
    ]),
    id: z.string().optional(),
    message: z.string().describe("Starts with the place."),
    parts: z.array(messagePartSchema).optional().describe("The message in parts, if it names a remedy."),
    option: z.string().optional().describe("The option of the import that settles it."),
    candidates: z.array(z.string()).optional().describe("Values for that option."),
    columns: z
      .array(z.object({ heading: z.string(), sample: z.string(), role: z.string() }))
      .optional()
      .describe("The table's columns, each with its role as far as that is known."),
  })
  .meta({ id: "ImportProblem" });

export type FileLocation = z.output<typeof locationSchema>;
export type Problem = z.output<typeof problemSchema>;
type Extras = Pick<Problem, "id" | "option" | "candidates" | "columns">;

/** One question as a file has it, not yet checked. */
export interface QuestionDraft {
  place: FileLocation;
  id?: string;
  /** Set for an id that a program made up, which another file may give to another question. */
  isWeakId?: boolean;
  fields: QuestionFields;
}

/** One for each question found: a draft, or the reason why there is none. */
export type ParsedItem = QuestionDraft | Problem;

export interface ParsedFile {
  format: string;
  entries: ParsedItem[];
}

export interface ParsedBank extends ParsedFile {
  /** Problems beside the entries. */
  notes: Problem[];
  /** The images that came with the file and are new to the bank. */
  images: ImageFile[];
}

/** The file that is being read, and what its readers share. */
export interface SourceFile {
  file: string;
  options: ReadOptions;
  notes: Problem[];
  images: ImageStore;
  /** The bytes of a file that came with this one. */
  findFile: (path: string) => Uint8Array | undefined;
  /** QTI's question banks, by id. A quiz may draw from one that its export left out. */
  banksHeld: Set<string>;
  banksDrawnFrom: Map<string, FileLocation>;
}

export function describeLocation({ file, sheet, row, line, item }: FileLocation): string {
  const parts = [
    file,
    sheet && `sheet ${sheet}`,
    row && `row ${row}`,
    line && `line ${line}`,
    item && `question ${item}`,
  ];
  return parts.filter(Boolean).join(", ");
}

export function problemAt(place: FileLocation, code: Problem["code"], what: Message, extras: Extras = {}): Problem {
  return { severity: "error", code, ...place, ...extras, ...toWorded(phrase`${describeLocation(place)}: ${what}`) };
}

export function warningAt(place: FileLocation, code: Problem["code"], what: Message, extras: Extras = {}): Problem {
  return { ...problemAt(place, code, what, extras), severity: "warning" };
}

/** Ends the reading of a whole file. */
export class UnreadableFile extends Error {
  readonly problem: Problem;

  constructor(...given: [Problem] | Parameters<typeof problemAt>) {
    const problem = given.length === 1 ? given[0] : problemAt(...given);
    super(problem.message);
    this.problem = problem;
  }
}

/** Ends the reading of one question. The message goes on from its place. */
export class InvalidQuestion extends WordedError {}

/** Ends the reading of a question that a bank cannot hold. It is listed, and does not stop the import. */
export class UnsupportedType extends Error {
  constructor(kind: string, name?: string) {
    super(
      `${name ? quote(name.trim()) : "this"} is ${kind.replace(/,$/, "")}, which a bank cannot hold. It was left out.`,
    );
  }
}

/** A name as one line of a length that fits. */
export function titleOf(text: string | undefined): string | undefined {
  return (
    shorten(
      (text ?? "")
        .replace(/[\s\p{Cc}]+/gu, " ")
        .trim()
        .normalize(),
      200,
    ) || undefined
  );
}
