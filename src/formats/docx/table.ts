// Reads a table row by row, with its merged cells and the formatting that its style gives to each cell.
import type { FileLocation } from "../conversion/reading.js";
import type { Block, Table } from "../typed/document.js";
import { childElements, type XmlElement } from "../xml/read.js";
import { readShading } from "./colors.js";
import type { CellFormat, Styles } from "./styles.js";
import { attribute, child, childInteger, childValue, isTrue, valueOf } from "./xml.js";

const MAX_COLUMNS = 63;

/** Older versions of Word write which regions of the table's style are in use as bits of one number. */
const LOOK_BITS = {
  firstRow: 0x20,
  lastRow: 0x40,
  firstColumn: 0x80,
  lastColumn: 0x100,
  noHBand: 0x200,
  noVBand: 0x400,
};

type Cell = Table["rows"][number][number];

export interface TableReader {
  table: Table;
  addRow: (row: XmlElement, isLast: boolean) => void;
}

/** Rows and cells may be wrapped in content controls. */
export function unwrap(parent: XmlElement, name: string): XmlElement[] {
  return childElements(parent).flatMap((element) => {
    if (element.name === name) return element;
    return /^(?:sdt|sdtContent|customXml)$/.test(element.name) ? unwrap(element, name) : [];
  });
}

export function startTable(
  properties: XmlElement | undefined,
  place: FileLocation,
  styles: Styles,
  readCell: (cell: XmlElement, format: CellFormat) => Block[],
): TableReader {
  const table: Table = { kind: "table", place, rows: [] };
  const { regions } = styles.find("table", childValue(properties, "tblStyle"));
  const look = readLook(child(properties, "tblLook"));
  let cellsAbove = new Map<number, Cell>();

  function formatCell(own: XmlElement | undefined, position: CellPosition): CellFormat {
    const formats = listRegions(position, look).flatMap((region) => regions.get(region) ?? []);
    // The style's own shading is left out. Its stripes would look like marks on every second choice.
    return {
      run: formats.reduce((run, format) => ({ ...run, ...format }), {}),
      shading: readShading(child(own, "shd"), styles.theme),
    };
  }

  function addRow(row: XmlElement, isLastRow: boolean): void {
    const rowProperties = child(row, "trPr");
    if (child(rowProperties, "del")) return;
    const elements = unwrap(row, "tc").filter((cell) => !child(child(cell, "tcPr"), "cellDel"));
    const [cells, cellsByColumn] = [[] as Cell[], new Map<number, Cell>()];
    let column = childInteger(rowProperties, "gridBefore") ?? 0;
    for (const [position, element] of elements.entries()) {
      const own = child(element, "tcPr");
      const span = Math.min(MAX_COLUMNS, Math.max(1, childInteger(own, "gridSpan") ?? 1));
      const continues = (name: string) => child(own, name) !== undefined && childValue(own, name) !== "restart";
      const [above, before] = [cellsAbove.get(column), cells.at(-1)];
      if (above && continues("vMerge")) {
        above.rowSpan = (above.rowSpan ?? 1) + 1;
        cellsByColumn.set(column, above);
      } else if (before && continues("hMerge")) before.colSpan = (before.colSpan ?? 1) + span;
      else {
        const isLastColumn = position === elements.length - 1;
        const format = formatCell(own, { row: table.rows.length, column: position, isLastRow, isLastColumn });
        const cell = { blocks: readCell(element, format), ...(span > 1 && { colSpan: span }) };
        cells.push(cell);
        cellsByColumn.set(column, cell);
      }
      column += span;
    }
    cellsAbove = cellsByColumn;
    table.rows.push(cells);
  }
  return { table, addRow };
}

interface CellPosition {
  row: number;
  column: number;
  isLastRow: boolean;
  isLastColumn: boolean;
}

function readLook(element: XmlElement | undefined): Set<string> {
  const bits = Number.parseInt(valueOf(element) ?? (element ? "0" : "04A0"), 16);
  const flags = Object.entries(LOOK_BITS).filter(([name, bit]) => {
    const flag = attribute(element, name);
    return flag === undefined ? (bits & bit) !== 0 : isTrue(flag);
  });
  return new Set(flags.map(([name]) => name));
}

/** The regions of a table style that a cell is in. A later one overrides an earlier one. */
function listRegions({ row, column, isLastRow, isLastColumn }: CellPosition, look: Set<string>): string[] {
  const [top, bottom] = [row === 0 && look.has("firstRow"), isLastRow && look.has("lastRow")];
  const [left, right] = [column === 0 && look.has("firstColumn"), isLastColumn && look.has("lastColumn")];
  const band = (position: number, hasHeading: boolean) => ((position + Number(hasHeading)) % 2) + 1;
  return [
    "wholeTable",
    !look.has("noVBand") && !left && !right && `band${band(column, look.has("firstColumn"))}Vert`,
    !look.has("noHBand") && !top && !bottom && `band${band(row, look.has("firstRow"))}Horz`,
    left && "firstCol",
    right && "lastCol",
    top && "firstRow",
    bottom && "lastRow",
    (top || bottom) && (left || right) && `${top ? "n" : "s"}${left ? "w" : "e"}Cell`,
  ].filter((region) => region !== false);
}
