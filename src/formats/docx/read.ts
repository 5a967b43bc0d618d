// Turns a Word file into the paragraphs and tables that its author sees. No library is used: mammoth loses colours,
// list numbers and equations, which is where teachers put their keys, and it shows hidden text.
import { UnreadableFile } from "../conversion/reading.js";
import type { Block } from "../typed/document.js";
import { childElements, type XmlElement } from "../xml/read.js";
import type { Zip } from "../zip/read.js";
import { readTheme } from "./colors.js";
import { countPieces, type DocumentContext, type DocxSource } from "./context.js";
import { createNoteFinder } from "./notes.js";
import { readNumbering } from "./numbering.js";
import { findDocumentPath, parsePart, readRelationships } from "./package.js";
import { readParagraph } from "./paragraph.js";
import { createPictureFinder } from "./pictures.js";
import { readStyles, type CellFormat } from "./styles.js";
import { startTable, unwrap, type TableReader } from "./table.js";
import { child, chooseAlternative } from "./xml.js";

export { isDocx } from "./package.js";

/** The elements that only wrap paragraphs, tables or rows. */
const WRAPPERS = new Set(["", "document", "body", "sdt", "sdtContent", "customXml", "ins", "moveTo"]);

/**
 * The `line` of a block's place is the number of its paragraph in the document.
 * @throws UnreadableFile if the file is damaged.
 */
export function readDocx(zip: Zip, source: DocxSource): Block[] {
  const path = findDocumentPath(zip) ?? "";
  const context = openDocument(zip, source, path);
  const blocks: Block[] = [];
  let openTable: { reader: TableReader; heldRow: XmlElement } | undefined;

  // Each paragraph and each row is read as soon as it ends, so that the tree of the document is never in memory. A row
  // waits for the next one, because the last row of a table may have a format of its own.
  const root = parsePart(zip, source.file, path, (element, ancestors) => {
    if (element.name === "tr") {
      const [table, inner] = ancestors.filter(({ name }) => !WRAPPERS.has(name));
      if (table?.name !== "tbl" || inner) return false;
      countPieces(context, 1);
      openTable?.reader.addRow(openTable.heldRow, false);
      openTable = { reader: openTable?.reader ?? openTableReader(table, context), heldRow: element };
      return true;
    }
    if (!WRAPPERS.has(ancestors.at(-1)!.name) || WRAPPERS.has(element.name)) return false;
    if (!ancestors.every(({ name }) => WRAPPERS.has(name))) return false;
    if (openTable) {
      openTable.reader.addRow(openTable.heldRow, true);
      blocks.push(openTable.reader.table);
      openTable = undefined;
    } else for (const block of readBlock(element, context)) blocks.push(block);
    return true;
  });
  if (!child(root, "body"))
    throw new UnreadableFile(
      { file: source.file },
      "unreadable",
      "the Word file is damaged: it has no text part. Open it in Word, and save it again.",
    );
  return blocks;
}

function openDocument(zip: Zip, source: DocxSource, path: string): DocumentContext {
  const relationships = readRelationships(zip, source.file, path);
  const parseRelated = (type: string) => {
    const related = [...relationships.values()].find((relationship) => relationship.type === type);
    return parsePart(zip, source.file, related?.path ?? `word/${type}.xml`);
  };
  const styles = readStyles(parseRelated("styles"), readTheme(parseRelated("theme")));
  const countItem = readNumbering(parseRelated("numbering"), styles);
  const context: DocumentContext = {
    source,
    styles,
    countItem,
    placeholders: { count: 0 },
    findPicture: createPictureFinder(zip, source, relationships),
    readBlocks: (parent) => readBlocks(parent, context),
    findNote: createNoteFinder(parseRelated),
    fields: { open: [], autoNumber: 0 },
    paragraphCount: 0,
    pieceCount: 0,
  };
  return context;
}

function readBlocks(parent: XmlElement | undefined, context: DocumentContext, cell?: CellFormat): Block[] {
  context.unfinished = undefined;
  const blocks = childElements(parent).flatMap((element) => readBlock(element, context, cell));
  context.unfinished = undefined;
  return blocks;
}

function readBlock(element: XmlElement, context: DocumentContext, cell?: CellFormat): Block[] {
  if (element.name === "p") return readParagraph(element, context, cell);
  if (element.name === "AlternateContent") return readBlocks(chooseAlternative(element), context, cell);
  if (element.name === "oMathPara") return readParagraph({ ...element, children: [element] }, context, cell);
  if (element.name === "altChunk")
    throw new UnreadableFile(
      { file: context.source.file },
      "unreadable",
      "the Word file holds text in another format, which Word converts when it opens the file. Open it in Word, save it again, and import the saved file.",
    );
  if (element.name !== "tbl") return WRAPPERS.has(element.name) ? readBlocks(element, context, cell) : [];
  const reader = openTableReader(element, context);
  unwrap(element, "tr").forEach((row, position, rows) => reader.addRow(row, position === rows.length - 1));
  return reader.table.rows.length > 0 ? [reader.table] : [];
}

function openTableReader(table: XmlElement, context: DocumentContext): TableReader {
  const place = { file: context.source.file, line: context.paragraphCount + 1 };
  return startTable(child(table, "tblPr"), place, context.styles, (cell, format) => {
    countPieces(context, 1);
    return readBlocks(cell, context, format);
  });
}
