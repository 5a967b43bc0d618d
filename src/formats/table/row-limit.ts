import type { TableRow } from "./table.js";

/** Called after each row of a table, with all the rows so far. Throws if they hold too much. */
export type RowCheck<Row = TableRow> = (rows: readonly Row[]) => void;

/**
 * Enforces a limit on what a table holds while its rows are still being read. Not every row counts: some are headers,
 * and several may make one question. So `count` says how many items the rows so far hold, or throws if there are too
 * many. It is called only when the limit may have been passed, and seldom enough that the total time stays linear.
 */
export function createRowCheck<Row>(limit: number, count: (rows: readonly Row[]) => number): RowCheck<Row> {
  let nextCheck = limit + 1;
  return (rows) => {
    if (rows.length >= nextCheck) nextCheck = rows.length + Math.max(limit + 1 - count(rows), rows.length >> 3);
  };
}
