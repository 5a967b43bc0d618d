// Each result has two forms: lines for a person and, with --json, what the HTTP API would answer.
import { setFlagsFromString } from "node:v8";
import type { Command } from "commander";
import { print, printNote, write } from "./terminal.js";

export function wantsJson(command: Command): boolean {
  return command.optsWithGlobals<{ json?: boolean }>().json === true;
}

export async function show(command: Command, value: unknown, lines: () => string[]): Promise<void> {
  await (wantsJson(command) ? write(`${JSON.stringify(value, null, 2)}\n`) : print(lines().join("\n")));
}

/** Shows a list a page at a time, so that its length does not matter. */
export async function showPages<Item>(
  command: Command,
  pages: AsyncIterable<Item[]>,
  tableOf: (page: Item[]) => string[],
  ifEmpty: string,
): Promise<void> {
  const asJson = wantsJson(command);
  keepMemoryLow();
  let isFirst = true;
  for await (const page of pages) {
    if (page.length === 0) continue;
    if (asJson) await write((isFirst ? '{"data": [\n' : ",\n") + page.map((item) => JSON.stringify(item)).join(",\n"));
    else await print(...tableOf(page).slice(isFirst ? 0 : 1));
    isFirst = false;
  }
  if (asJson) await write(isFirst ? '{"data": []}\n' : "\n]}\n");
  else if (isFirst) printNote(ifEmpty);
}

/** For a command that streams. Left to itself, V8 lets garbage grow to several times what is in use. */
export function keepMemoryLow(): void {
  setFlagsFromString("--heap-growing-percent=30");
}
