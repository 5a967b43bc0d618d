import type { FileLocation } from "../conversion/reading.js";

/** A list comes from a format that has lists, such as JSON. Null is a field that this record does not have. */
export type Cell = string | string[] | null;

export interface TableRow {
  place: FileLocation;
  cells: Cell[];
  /** Set where each choice carries its own flag: the places of the right ones. */
  marked?: number[];
  /** Why the cells cannot be trusted. */
  fault?: string;
}

export function textOf(cell: Cell | undefined): string {
  return (Array.isArray(cell) ? cell.join("|") : (cell ?? "")).trim();
}

export function isBlank({ cells }: TableRow): boolean {
  return cells.every((cell) => textOf(cell) === "");
}

export const MAX_COLUMNS = 1000;
