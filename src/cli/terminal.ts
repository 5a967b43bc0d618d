// Results go to standard output; progress, warnings and errors go to standard error.
import { formatNumber } from "../wording.js";

const PROGRESS_DELAY_MS = 500;

/** Replaces control characters, so that users' text cannot send escape sequences to the terminal. */
function replaceControlCharacters(text: string): string {
  return text.replace(/(?![\n\t])\p{Cc}/gu, "\ufffd");
}

/** Writes raw data to standard output, and waits for a slow reader. Fails with EPIPE if the reader closed the pipe. */
export function write(data: string | Uint8Array): Promise<void> {
  return new Promise((resolve, reject) => process.stdout.write(data, (error) => (error ? reject(error) : resolve())));
}

export async function print(...lines: string[]): Promise<void> {
  if (lines.length > 0) await write(`${replaceControlCharacters(lines.join("\n"))}\n`);
}

export function printNote(formatRow: string): void {
  process.stderr.write(`${process.stderr.isTTY ? "\r\x1b[K" : ""}${replaceControlCharacters(formatRow)}\n`);
}

/** Formats rows as lines with aligned columns. A column that is empty in every row is left out. */
export function formatTable(
  header: readonly string[],
  rows: readonly (readonly (string | number | null)[])[],
): string[] {
  const cells = rows.map((row) => row.map((cell) => String(cell ?? "").replace(/\s+/g, " ")));
  const widths = header.map((_, column) => cells.reduce((width, row) => Math.max(width, row[column]!.length), 0));
  const formatRow = (row: readonly string[]) =>
    row.flatMap((cell, column) =>
      widths[column] ? cell.padEnd(Math.max(widths[column], header[column]!.length)) : [],
    );
  return rows.length === 0 ? [] : [header, ...cells].map((row) => formatRow(row).join("  ").trimEnd());
}

/** Returns a progress callback. On a terminal it updates one line; in a log it adds a line every two seconds. */
export function createProgressReporter(label: string): (done: number, total: number) => void {
  const { isTTY } = process.stderr;
  let nextUpdateAt: number | undefined;
  return (done, total) => {
    if (isTTY && done === total) return void process.stderr.write("\r\x1b[K");
    nextUpdateAt ??= performance.now() + PROGRESS_DELAY_MS;
    if (performance.now() < nextUpdateAt) return;
    nextUpdateAt = performance.now() + (isTTY ? 100 : 2000);
    process.stderr.write(
      `${isTTY ? "\r" : ""}${label} ${formatNumber(done)} of ${formatNumber(total)}${isTTY ? "" : "\n"}`,
    );
  };
}
