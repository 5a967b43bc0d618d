import type { BankQuestion } from "../questions/question.js";
import { joinInTimeSlices } from "../time-slicing.js";
import {
  keepsScoringInCanvas,
  keepsScoringInGift,
  keepsScoringInMoodle,
  keepsScoringInQti21,
} from "./conversion/lms-scoring.js";
import type { ExportContents } from "./conversion/writing.js";
import { giftSupports, writeGift } from "./gift/write.js";
import { writeMoodleXml } from "./moodle/write.js";
import { imageEntries, packageQti12, packageQti21 } from "./qti/package.js";
import { qti12Supports } from "./qti/write-12.js";
import { qti21Supports } from "./qti/write-21.js";
import { TABLE_MEDIA_TYPES, writeRows, type TableFormat, type WrittenFile } from "./rows/write.js";
import { TEMPLATE } from "./table/template.js";
import { writeTable } from "./table/write-table.js";
import { writeZip, type Chunk } from "./zip/write.js";

export const BANK_FORMATS = ["json", "csv", "xlsx", "gift", "moodle-xml", "qti12", "qti21"] as const;
export type BankFormat = (typeof BANK_FORMATS)[number];

interface BankWriter {
  extension: string;
  mediaType: string;
  write: (contents: ExportContents) => AsyncIterable<Chunk>;
  /** Whether the format can hold the question. If not, it is written as a comment that only Quizmint reads. */
  supports?: (question: BankQuestion) => boolean;
  /** Whether an LMS scores the question as Quizmint does. */
  keepsScoring?: (question: BankQuestion) => boolean;
  /** True if the format holds only the names of images, and not their bytes. */
  cannotEmbedImages?: true;
}

function* writeJson({ title, questions, images }: ExportContents): Generator<string> {
  yield `{\n"title": ${JSON.stringify(title)},\n"questions": [`;
  for (const [position, { slot, id, ...question }] of questions.entries())
    yield `${position > 0 ? "," : ""}\n${JSON.stringify({ id, ...question })}`;
  yield '\n],\n"images": {';
  for (const [position, [name, bytes]] of [...images].entries()) {
    yield `${position > 0 ? "," : ""}\n${JSON.stringify(name)}: "${Buffer.from(bytes).toString("base64")}"`;
  }
  yield "\n}\n}\n";
}

const createTableWriter = (format: TableFormat): BankWriter => ({
  extension: format,
  mediaType: TABLE_MEDIA_TYPES[format],
  write: ({ questions }) => writeRows("", format, writeTable(questions)).content,
  cannotEmbedImages: true,
});

const ZIP_MEDIA_TYPE = "application/zip";
const WRITERS: Record<BankFormat, BankWriter> = {
  json: {
    extension: "json",
    mediaType: "application/json",
    write: (contents) => joinInTimeSlices(writeJson(contents)),
  },
  csv: createTableWriter("csv"),
  xlsx: createTableWriter("xlsx"),
  gift: {
    extension: "gift.txt",
    mediaType: "text/plain; charset=utf-8",
    write: ({ questions }) => joinInTimeSlices(writeGift(questions)),
    supports: giftSupports,
    keepsScoring: keepsScoringInGift,
    cannotEmbedImages: true,
  },
  "moodle-xml": {
    extension: "moodle.xml",
    mediaType: "application/xml",
    write: (contents) => joinInTimeSlices(writeMoodleXml(contents)),
    keepsScoring: keepsScoringInMoodle,
  },
  qti12: {
    extension: "qti12.zip",
    mediaType: ZIP_MEDIA_TYPE,
    write: (contents) => writeZip(packageQti12(contents)),
    supports: qti12Supports,
    keepsScoring: keepsScoringInCanvas,
  },
  qti21: {
    extension: "qti21.zip",
    mediaType: ZIP_MEDIA_TYPE,
    write: (contents) => writeZip(packageQti21(contents)),
    supports: qti21Supports,
    keepsScoring: keepsScoringInQti21,
  },
};

export const BANK_MEDIA_TYPES = [
  ...new Set(Object.values(WRITERS).map(({ mediaType }) => mediaType.replace(/;.*/, ""))),
];

/**
 * Writes a bank as a file. With `withImages`, a format that cannot embed images is put in a zip together with them. In
 * the result, `leftOut` has the ids of the questions that an LMS will not see, and `scoredDifferently` those that it
 * will score by another rule.
 */
export function writeBank(name: string, contents: ExportContents, format: BankFormat, withImages = false): WrittenFile {
  const { extension, mediaType, write, supports, keepsScoring, cannotEmbedImages } = WRITERS[format];
  const filename = `${name}.${extension}`;
  const listIds = (test: (question: BankQuestion) => boolean) => [
    ...new Set(contents.questions.filter(test).map(({ id }) => id)),
  ];
  const warnings = {
    leftOut: listIds((question) => supports?.(question) === false),
    scoredDifferently: listIds((question) => supports?.(question) !== false && keepsScoring?.(question) === false),
  };
  if (!withImages || !cannotEmbedImages) return { filename, mediaType, content: write(contents), ...warnings };
  return {
    filename: `${name}.zip`,
    mediaType: ZIP_MEDIA_TYPE,
    content: writeZip([[filename, () => write(contents)], ...imageEntries(contents)]),
    ...warnings,
  };
}

export const writeTemplate = (format: TableFormat) => writeRows("template", format, TEMPLATE);
