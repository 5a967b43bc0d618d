import type { FileLocation } from "../conversion/reading.js";

/** A cell is a list only in a format that has lists, such as JSON. Null means that this record lacks the field. */
export type Cell = string | string[] | null;

export interface TableRow {
  place: FileLocation;
  cells: Cell[];
  /** By column, the numbers of a workbook with nothing rounded away. `cells` has them as they are displayed. */
  exactNumbers?: Partial<Record<number, string>>;
  /** The positions of the right choices, in formats where each choice has its own right-or-wrong flag. */
  correctPositions?: number[];
  /** Why the row cannot be trusted, for example because its cells have shifted to other columns. */
  error?: string;
}

export function cellText(cell: Cell | undefined): string {
  return (Array.isArray(cell) ? cell.join("|") : (cell ?? "")).trim();
}

export function isBlankRow({ cells }: TableRow): boolean {
  return cells.every((cell) => cellText(cell) === "");
}

export const MAX_COLUMNS = 1000;
