// Results go to standard output; progress, warnings and errors go to standard error.
import { formatNumber } from "../wording.js";

const PROGRESS_AFTER_MS = 500;

/** Users' text must not reach a terminal as its control sequences. */
function printable(text: string): string {
  return text.replace(/(?![\n\t])\p{Cc}/gu, "\ufffd");
}

/** Writes data for a program or a file, at the pace of its reader. Fails with EPIPE once that has gone. */
export function write(data: string | Uint8Array): Promise<void> {
  return new Promise((resolve, reject) => process.stdout.write(data, (error) => (error ? reject(error) : resolve())));
}

export async function print(...lines: string[]): Promise<void> {
  if (lines.length > 0) await write(`${printable(lines.join("\n"))}\n`);
}

export function printNote(line: string): void {
  process.stderr.write(`${process.stderr.isTTY ? "\r\x1b[K" : ""}${printable(line)}\n`);
}

/** Lines with aligned columns. A column that is empty in every row is left out. */
export function table(header: readonly string[], rows: readonly (readonly (string | number | null)[])[]): string[] {
  const cells = rows.map((row) => row.map((cell) => String(cell ?? "").replace(/\s+/g, " ")));
  const widths = header.map((_, column) => cells.reduce((width, row) => Math.max(width, row[column]!.length), 0));
  const line = (row: readonly string[]) =>
    row.flatMap((cell, column) =>
      widths[column] ? cell.padEnd(Math.max(widths[column], header[column]!.length)) : [],
    );
  return rows.length === 0 ? [] : [header, ...cells].map((row) => line(row).join("  ").trimEnd());
}

/** Shows how far long work has come: in place on a terminal, and a line every two seconds in a log. */
export function progress(label: string): (done: number, total: number) => void {
  const { isTTY } = process.stderr;
  let next: number | undefined;
  return (done, total) => {
    if (isTTY && done === total) return void process.stderr.write("\r\x1b[K");
    next ??= performance.now() + PROGRESS_AFTER_MS;
    if (performance.now() < next) return;
    next = performance.now() + (isTTY ? 100 : 2000);
    process.stderr.write(
      `${isTTY ? "\r" : ""}${label} ${formatNumber(done)} of ${formatNumber(total)}${isTTY ? "" : "\n"}`,
    );
  };
}
