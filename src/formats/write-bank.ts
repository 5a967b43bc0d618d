import type { BankQuestion } from "../questions/question.js";
import { joinIntoChunks, paceItems } from "../time-slicing.js";
import { quoteList } from "../wording.js";
import {
  keepsScoringInCanvas,
  keepsScoringInGift,
  keepsScoringInMoodle,
  keepsScoringInQti21,
} from "./conversion/lms-scoring.js";
import { readExportedItems, type ExportContents, type Quiz } from "./conversion/writing.js";
import { CLOZE_POINTS, LONG_CELLS, MATCHES_AS_TEXT, type ExportCheck } from "./export-checks.js";
import { giftSupports, writeGift } from "./gift/write.js";
import { writeMoodleXml } from "./moodle/write.js";
import { imageEntries, packageQti12, packageQti21 } from "./qti/package.js";
import { qti12Supports } from "./qti/write-12.js";
import { qti21Supports } from "./qti/write-21.js";
import { TABLE_MEDIA_TYPES, writeRows, type TableFormat, type WrittenFile } from "./rows/write.js";
import { TEMPLATE } from "./table/template.js";
import { countChoiceCells, writeTable } from "./table/write-table.js";
import { writeZip, type Chunk } from "./zip/write.js";

export const BANK_FORMATS = ["json", "csv", "xlsx", "gift", "moodle-xml", "qti12", "qti21"] as const;
export type BankFormat = (typeof BANK_FORMATS)[number];

interface BankWriter {
  extension: string;
  mediaType: string;
  write: (contents: ExportContents, survey: Survey) => AsyncIterable<Chunk>;
  /** Whether the format can hold the question. If not, it is written as a comment that only Quizmint reads. */
  supports?: (question: BankQuestion) => boolean;
  /** Whether an LMS scores the question as Quizmint does. */
  keepsScoring?: (question: BankQuestion) => boolean;
  checks?: readonly ExportCheck[];
  /** True if the format holds only the names of images, and not their bytes. */
  cannotEmbedImages?: true;
}

async function* writeJson(contents: ExportContents): AsyncGenerator<string> {
  yield `{\n"title": ${JSON.stringify(contents.title)},\n"questions": [`;
  let separator = "";
  for await (const [{ slot, id, ...question }] of readExportedItems(contents)) {
    yield `${separator}\n${JSON.stringify({ id, ...question })}`;
    separator = ",";
  }
  for await (const { passages = [] } of contents.readQuizzes())
    for (const [position, [, passage]] of [...passages].entries())
      yield `${position === 0 ? '\n],\n"passages": [' : ","}\n${JSON.stringify(passage)}`;
  yield '\n],\n"images": {';
  for (const [position, [name, readImage]] of [...contents.images].entries()) {
    yield `${position > 0 ? "," : ""}\n${JSON.stringify(name)}: "${Buffer.from(await readImage()).toString("base64")}"`;
  }
  yield "\n}\n}\n";
}

const createTableWriter = (format: TableFormat): BankWriter => ({
  extension: format,
  mediaType: TABLE_MEDIA_TYPES[format],
  write: (contents, { choiceCells, hasPassages }) =>
    writeRows("", format, writeTable(readExportedItems(contents), choiceCells, hasPassages)).content,
  checks: [LONG_CELLS],
  cannotEmbedImages: true,
});

const ZIP_MEDIA_TYPE = "application/zip";
const WRITERS: Record<BankFormat, BankWriter> = {
  json: {
    extension: "json",
    mediaType: "application/json",
    write: (contents) => joinIntoChunks(writeJson(contents)),
  },
  csv: createTableWriter("csv"),
  xlsx: createTableWriter("xlsx"),
  gift: {
    extension: "gift.txt",
    mediaType: "text/plain; charset=utf-8",
    write: (contents) => joinIntoChunks(writeGift(readExportedItems(contents))),
    supports: giftSupports,
    keepsScoring: keepsScoringInGift,
    checks: [MATCHES_AS_TEXT],
    cannotEmbedImages: true,
  },
  "moodle-xml": {
    extension: "moodle.xml",
    mediaType: "application/xml",
    write: (contents) => joinIntoChunks(writeMoodleXml(contents)),
    keepsScoring: keepsScoringInMoodle,
    checks: [CLOZE_POINTS, MATCHES_AS_TEXT],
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

/** What must be known about all the questions before the first one is written. */
class Survey {
  readonly leftOut = new Set<string>();
  readonly scoredDifferently = new Set<string>();
  readonly failedChecks = new Map<ExportCheck, Set<string>>();
  readonly imageNames = new Set<string>();
  choiceCells = 0;
  hasPassages = false;

  constructor(readonly writer: BankWriter) {}

  add(question: BankQuestion, passages?: Quiz["passages"]): void {
    if (this.writer.supports?.(question) === false) this.leftOut.add(question.id);
    else if (this.writer.keepsScoring?.(question) === false) this.scoredDifferently.add(question.id);
    for (const check of this.writer.checks ?? [])
      if (!check.passes([question, passages?.get(question.passage ?? "")]))
        this.failedChecks.set(check, (this.failedChecks.get(check) ?? new Set<string>()).add(question.id));
    for (const { name } of question.images) this.imageNames.add(name);
    this.hasPassages ||= question.passage !== undefined;
    this.choiceCells = Math.max(this.choiceCells, countChoiceCells(question));
  }
}

function writeSurveyed(name: string, contents: ExportContents, survey: Survey, withImages: boolean): WrittenFile {
  const { extension, mediaType, write, cannotEmbedImages } = survey.writer;
  const filename = `${name}.${extension}`;
  const warnings = {
    leftOut: [...survey.leftOut],
    scoredDifferently: [...survey.scoredDifferently],
    warnings: Array.from(survey.failedChecks, ([check, ids]) => check.describe(quoteList([...ids], 20))),
  };
  if (!withImages || !cannotEmbedImages) return { filename, mediaType, content: write(contents, survey), ...warnings };
  return {
    filename: `${name}.zip`,
    mediaType: ZIP_MEDIA_TYPE,
    content: writeZip([[filename, () => write(contents, survey)], ...imageEntries(contents)]),
    ...warnings,
  };
}

/**
 * Writes questions, and the images that they use, as a file. With `withImages`, a format that cannot embed images is put
 * in a zip together with them. In the result, `leftOut` has the ids of the questions that an LMS will not see, and
 * `scoredDifferently` those that it will score by another rule. The questions are read once to find those, and again
 * while the file is written.
 */
export async function streamBank(
  name: string,
  contents: ExportContents,
  format: BankFormat,
  withImages = false,
): Promise<WrittenFile> {
  const survey = new Survey(WRITERS[format]);
  for await (const { questions, passages } of contents.readQuizzes()) {
    for await (const question of paceItems(questions)) survey.add(question, passages);
    for (const passage of passages?.values() ?? [])
      for (const image of passage.images) survey.imageNames.add(image.name);
  }
  const images = new Map([...contents.images].filter(([imageName]) => survey.imageNames.has(imageName)));
  return writeSurveyed(name, { ...contents, images }, survey, withImages);
}

/** Like `streamBank`, for questions and images that are in memory. */
export function writeBank(
  name: string,
  bank: { title: string; questions: readonly BankQuestion[]; images: ReadonlyMap<string, Uint8Array> },
  format: BankFormat,
  withImages = false,
): WrittenFile {
  const survey = new Survey(WRITERS[format]);
  for (const question of bank.questions) survey.add(question);
  const images = new Map(Array.from(bank.images, ([imageName, bytes]) => [imageName, () => Promise.resolve(bytes)]));
  return writeSurveyed(name, { title: bank.title, readQuizzes: () => [bank], images }, survey, withImages);
}

export const writeTemplate = (format: TableFormat) => writeRows("template", format, TEMPLATE);
