import type { FileLocation, Problem, Suggestion } from "../conversion/reading.js";
import type { Role } from "./vocabulary.js";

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

export interface Column {
  heading: string;
  role: Role | undefined;
  /** True if the column is not in the file, such as the topic that a sheet's name gives. */
  isAdded?: boolean;
}

export interface Table {
  place: FileLocation;
  columns: Column[];
  rows: TableRow[];
  /** The number of the row with the headings, or 0 if there is none. A list of records has no such number. */
  headerRow?: number;
  /** What was assumed or left out in finding the table. These are reported if the table is read. */
  notes?: Problem[];
  /** Likely layouts, to offer if the table cannot be read by its headings. */
  suggestions?: Suggestion[];
}

/** Whether Quizmint wrote the table. If so, its cells are read exactly as they are, with no guessing. */
export const isQuizmintTable = ({ columns }: Table) => columns.some(({ role }) => role === "extras");

export function cellText(cell: Cell | undefined): string {
  return (Array.isArray(cell) ? cell.join("|") : (cell ?? "")).trim();
}

export function isBlankRow({ cells }: TableRow): boolean {
  return cells.every((cell) => cellText(cell) === "");
}

export const MAX_COLUMNS = 1000;
