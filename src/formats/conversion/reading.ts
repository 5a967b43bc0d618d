// The types and errors that all readers of question files share.
import { z } from "zod";
import { WordedError } from "../../errors.js";
import { messagePartSchema, phrase, toWorded, type Message } from "../../messages.js";
import type { QuestionFields } from "../../questions/edit.js";
import type { Passage } from "../../questions/passage.js";
import { quote, shorten } from "../../wording.js";
import type { ImageFile, ImageStore } from "../images/image-store.js";
import type { ReadOptions } from "./read-options.js";

export const locationSchema = z.object({
  file: z.string(),
  sheet: z.string().optional(),
  row: z.int().optional().describe("The row number as a spreadsheet shows it, counted from 1."),
  line: z.int().optional(),
  item: z.int().optional().describe("The position of the question in the file, counted from 1."),
});

/** A reader proposes suggestions without trying them. The import tries each, and reports only those that work. */
export const suggestionSchema = z.record(z.string(), z.union([z.string(), z.number(), z.boolean()]));

export const problemSchema = locationSchema
  .extend({
    severity: z.enum(["error", "warning"]),
    code: z.enum([
      "unreadable",
      "unclear-columns",
      "unclear-key",
      "missing-key",
      "invalid-question",
      "invalid-response",
      "key-table",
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
    message: z.string().describe("What is wrong. The message starts with the file name and the place in the file."),
    parts: z
      .array(messagePartSchema)
      .optional()
      .describe(
        "The same message split into parts. It is present if the message names an option, so that a client can word that part in its own way.",
      ),
    option: z.string().optional().describe("The import option that can solve this problem."),
    candidates: z.array(z.string()).optional().describe("Suggested values for that option."),
    suggestions: z
      .array(suggestionSchema)
      .optional()
      .describe("Sets of import options with which the file can be imported, best first. Each was tried on the file."),
    columns: z
      .array(z.object({ heading: z.string(), sample: z.string(), role: z.string() }))
      .optional()
      .describe(
        "The columns of the table, each with its heading, a sample of its cells, and its known or guessed role.",
      ),
  })
  .meta({ id: "ImportProblem" });

export type FileLocation = z.output<typeof locationSchema>;
export type Problem = z.output<typeof problemSchema>;
export type Suggestion = NonNullable<Problem["suggestions"]>[number];
type ProblemDetails = Pick<Problem, "id" | "option" | "candidates" | "suggestions" | "columns">;

/** One question as it was read from a file, before it is validated. */
export interface QuestionDraft {
  place: FileLocation;
  id?: string;
  /** True if a program generated the id. Another file may use the same id for a different question. */
  isWeakId?: boolean;
  fields: QuestionFields;
}

/** The result for one question of a file: a draft, or the problem that explains why there is no draft. */
export type ParsedItem = QuestionDraft | Problem;

export interface FilePassage {
  id: string;
  /** False if the file gives no id, so that Quizmint has made one from the text. */
  hasOwnId: boolean;
  place: FileLocation;
  content: Passage;
  fingerprint: string;
}

export interface ParsedFile {
  format: string;
  entries: ParsedItem[];
}

export interface ParsedBank extends ParsedFile {
  /** The warnings and errors that are not in `entries`, such as a warning about the file's encoding. */
  notes: Problem[];
  /** The images that came with the file and are new to the bank. */
  images: ImageFile[];
  passages: FilePassage[];
}

/** The file that is being read, and the state that its readers share. */
export interface SourceFile {
  file: string;
  /** The uploaded file, which may be a zip around this one, and how many of its questions have been read. */
  upload: { file: string; questionCount: number };
  options: ReadOptions;
  problems: Problem[];
  images: ImageStore;
  /** The upload's passages, by id. */
  passages: Map<string, FilePassage>;
  /** The texts that stand between questions, by the warning that holds the place of each among the entries. */
  descriptions: Map<ParsedItem, Passage>;
  /** The entries that hold the place of a passage of a Quizmint export, whose questions name it themselves. */
  ownPassages: Set<ParsedItem>;
  /** The sections of QTI tests: the description at the head of each, and its entries or the names of their files. */
  sections: { text?: ParsedItem; members: (ParsedItem | string)[] }[];
  /** Returns the bytes of a file that came with this one, such as an image in the same zip. */
  findFile: (path: string) => Uint8Array | undefined;
  /** Finds choices that are typed below a question. It is passed in, because the reader of typed exams uses tables. */
  splitChoicesFromText: (text: string) => { stem: string; choices: string[] } | undefined;
  /** The ids of the QTI question banks that the upload contains. */
  includedQtiBanks: Set<string>;
  /** The QTI question banks that its quizzes draw from, by id. The LMS may have left some out of its export. */
  referencedQtiBanks: Map<string, FileLocation>;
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

export function problemAt(
  place: FileLocation,
  code: Problem["code"],
  message: Message,
  details: ProblemDetails = {},
): Problem {
  return { severity: "error", code, ...place, ...details, ...toWorded(phrase`${describeLocation(place)}: ${message}`) };
}

export function warningAt(
  place: FileLocation,
  code: Problem["code"],
  message: Message,
  details: ProblemDetails = {},
): Problem {
  return { ...problemAt(place, code, message, details), severity: "warning" };
}

/** Reports something that the file says about a question and a bank cannot hold. The question is still imported. */
export type Warn = (message: string) => void;

/** Thrown when a whole file cannot be read. */
export class UnreadableFile extends Error {
  readonly problem: Problem;

  constructor(...args: [Problem] | Parameters<typeof problemAt>) {
    const problem = args.length === 1 ? args[0] : problemAt(...args);
    super(problem.message);
    this.problem = problem;
  }
}

/** Thrown when one question is invalid. The message starts in lower case, because the location is put before it. */
export class InvalidQuestion extends WordedError {}

/** Thrown for a type of question that a bank cannot hold. It becomes a warning, and the import continues. */
export class UnsupportedType extends Error {
  constructor(description: string, name?: string) {
    super(
      `${name ? quote(name.trim()) : "this"} is ${description.replace(/,$/, "")}, which a bank cannot hold. It was left out.`,
    );
  }
}

/** Thrown for a text with nothing to answer, which may be a passage. `text` is plain text or `Html`. */
export class Description extends UnsupportedType {
  constructor(
    readonly text: unknown,
    readonly title?: string,
  ) {
    super("a text with nothing to answer", title);
  }
}

/** Turns a name into a title: one line of at most 200 characters. Returns undefined if the name is empty. */
export function toTitle(text: string | undefined): string | undefined {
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
