// Each result has two forms: lines of text for a person and, with --json, the JSON that the HTTP API would return.
import { setFlagsFromString } from "node:v8";
import type { Command } from "commander";
import { print, printNote, write } from "./terminal.js";

export function wantsJson(command: Command): boolean {
  return command.optsWithGlobals<{ json?: boolean }>().json === true;
}

export async function printResult(command: Command, value: unknown, lines: () => string[]): Promise<void> {
  await (wantsJson(command) ? write(`${JSON.stringify(value, null, 2)}\n`) : print(lines().join("\n")));
}

/** Prints a list one page at a time, so that a long list never has to fit in memory. */
export async function printPages<Item>(
  command: Command,
  pages: AsyncIterable<Item[]>,
  formatPage: (page: Item[]) => string[],
  emptyMessage: string,
): Promise<void> {
  const asJson = wantsJson(command);
  limitHeapGrowth();
  let isFirst = true;
  for await (const page of pages) {
    if (page.length === 0) continue;
    if (asJson) await write((isFirst ? '{"data": [\n' : ",\n") + page.map((item) => JSON.stringify(item)).join(",\n"));
    else await print(...formatPage(page).slice(isFirst ? 0 : 1));
    isFirst = false;
  }
  if (asJson) await write(isFirst ? '{"data": []}\n' : "\n]}\n");
  else if (isFirst) printNote(emptyMessage);
}

/** Limits heap growth in a command that streams. By default, V8 lets garbage grow to several times the live data. */
export function limitHeapGrowth(): void {
  setFlagsFromString("--heap-growing-percent=30");
}
