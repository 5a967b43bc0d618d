import { joinWithPauses } from "../pause.js";
import type { BankQuestion } from "../questions/question.js";
import type { ExportContents } from "./conversion/writing.js";
import { fitsGift, writeGift } from "./gift/write.js";
import { writeMoodleXml } from "./moodle/write.js";
import { imageMembers, packageQti12, packageQti21 } from "./qti/package.js";
import { fitsQti12 } from "./qti/write-12.js";
import { fitsQti21 } from "./qti/write-21.js";
import { TABLE_MEDIA_TYPES, writeRows, type TableFormat, type WrittenFile } from "./rows/write.js";
import { TEMPLATE } from "./table/template.js";
import { writeTable } from "./table/write-table.js";
import { writeZip, type Piece } from "./zip/write.js";

export const BANK_FORMATS = ["json", "csv", "xlsx", "gift", "moodle-xml", "qti12", "qti21"] as const;
export type BankFormat = (typeof BANK_FORMATS)[number];

interface Writer {
  extension: string;
  mediaType: string;
  write: (contents: ExportContents) => AsyncIterable<Piece>;
  /** Whether an LMS will find the question in the file. One that it will not is still there for Quizmint. */
  fits?: (question: BankQuestion) => boolean;
  /** Set if the format only names images. */
  lacksImages?: true;
}

function* writeJson({ title, questions, images }: ExportContents): Generator<string> {
  yield `{\n"title": ${JSON.stringify(title)},\n"questions": [`;
  for (const [place, { slot, id, ...question }] of questions.entries())
    yield `${place > 0 ? "," : ""}\n${JSON.stringify({ id, ...question })}`;
  yield '\n],\n"images": {';
  for (const [place, [name, bytes]] of [...images].entries()) {
    yield `${place > 0 ? "," : ""}\n${JSON.stringify(name)}: "${Buffer.from(bytes).toString("base64")}"`;
  }
  yield "\n}\n}\n";
}

const tableWriter = (format: TableFormat): Writer => ({
  extension: format,
  mediaType: TABLE_MEDIA_TYPES[format],
  write: ({ questions }) => writeRows("", format, writeTable(questions)).content,
  lacksImages: true,
});

const ZIP = "application/zip";
const WRITERS: Record<BankFormat, Writer> = {
  json: { extension: "json", mediaType: "application/json", write: (contents) => joinWithPauses(writeJson(contents)) },
  csv: tableWriter("csv"),
  xlsx: tableWriter("xlsx"),
  gift: {
    extension: "gift.txt",
    mediaType: "text/plain; charset=utf-8",
    write: ({ questions }) => joinWithPauses(writeGift(questions)),
    fits: fitsGift,
    lacksImages: true,
  },
  "moodle-xml": {
    extension: "moodle.xml",
    mediaType: "application/xml",
    write: (contents) => joinWithPauses(writeMoodleXml(contents)),
  },
  qti12: {
    extension: "qti12.zip",
    mediaType: ZIP,
    write: (contents) => writeZip(packageQti12(contents)),
    fits: fitsQti12,
  },
  qti21: {
    extension: "qti21.zip",
    mediaType: ZIP,
    write: (contents) => writeZip(packageQti21(contents)),
    fits: fitsQti21,
  },
};

export const BANK_MEDIA_TYPES = [
  ...new Set(Object.values(WRITERS).map(({ mediaType }) => mediaType.replace(/;.*/, ""))),
];

/** `withImages` zips a format that only names its images together with them. `leftOut` are ids that an LMS will not see. */
export function writeBank(name: string, contents: ExportContents, format: BankFormat, withImages = false): WrittenFile {
  const { extension, mediaType, write, fits, lacksImages } = WRITERS[format];
  const filename = `${name}.${extension}`;
  const leftOut = [...new Set(contents.questions.filter((question) => fits?.(question) === false).map(({ id }) => id))];
  if (!withImages || !lacksImages) return { filename, mediaType, content: write(contents), leftOut };
  return {
    filename: `${name}.zip`,
    mediaType: ZIP,
    content: writeZip([[filename, () => write(contents)], ...imageMembers(contents)]),
    leftOut,
  };
}

export const writeTemplate = (format: TableFormat) => writeRows("template", format, TEMPLATE);
