// The state that the parts of the Word reader share.
import { formatNumber } from "../../wording.js";
import { UnreadableFile, type SourceFile } from "../conversion/reading.js";
import type { Block, Paragraph } from "../typed/document.js";
import type { XmlElement } from "../xml/read.js";
import type { FieldState } from "./fields.js";
import type { CountItem } from "./numbering.js";
import type { FindPicture } from "./pictures.js";
import type { Styles } from "./styles.js";

/** Enough for a full bank, at ten paragraphs for each question. */
const MAX_PIECES = 2_000_000;

export type DocxSource = Pick<SourceFile, "file" | "images" | "problems">;

export interface DocumentContext {
  source: DocxSource;
  styles: Styles;
  countItem: CountItem;
  findPicture: FindPicture;
  /** How many objects have been replaced with a placeholder. */
  placeholders: { count: number };
  /** Gives the footnote or endnote that a reference names. Each note is given once, so none can contain itself. */
  findNote: (reference: XmlElement) => XmlElement | undefined;
  /** Reads the content of a text box or a note. */
  readBlocks: (parent: XmlElement) => Block[];
  fields: FieldState;
  /** How many paragraphs have been read. A Word file has no lines, so a place is the number of its paragraph. */
  paragraphCount: number;
  pieceCount: number;
  /** A paragraph whose end was deleted as a tracked change. The next paragraph continues it. */
  unfinished?: Paragraph;
  hasReportedNotes?: boolean;
}

/** A small zip can hold millions of empty paragraphs, which would fill the memory. */
export function countPieces(context: DocumentContext, count: number): void {
  context.pieceCount += count;
  if (context.pieceCount > MAX_PIECES)
    throw new UnreadableFile(
      { file: context.source.file },
      "unreadable",
      `the document has more than ${formatNumber(MAX_PIECES)} paragraphs, table cells and pieces of text, which is the limit. Split it into smaller files.`,
    );
}
