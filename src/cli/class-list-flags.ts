// The flags that say how to read a class list, and the notes about what was read.
import { isUtf8 } from "node:buffer";
import { basename } from "node:path";
import type { Command } from "commander";
import type { Problem } from "../formats/conversion/reading.js";
import { describeIdChoice } from "../formats/class-list/columns.js";
import { classListOptionsSchema, type ClassList } from "../formats/class-list/schema.js";
import { readClassList, requireCandidates } from "../issuing/class-list.js";
import { toWorded } from "../messages.js";
import type { Candidate } from "../requests/candidate.js";
import { plural, quote } from "../wording.js";
import { parseFlags } from "./filter-flags.js";
import { readInput } from "./input.js";
import { printNote } from "./terminal.js";
import { toFlag, wordForCli } from "./wording.js";

const MAX_NOTES_SHOWN = 20;

const FLAGS = {
  columns: [" <roles>", 'what each column holds, such as "id,family,given,email" or "Login:id"'],
  headerRow: [" <number>", "the number of the row with the column names, or 0 if there is no such row"],
  encoding: [" <name>", "the text encoding of a list that is not Unicode, such as windows-1250"],
  separator: [" <character>", 'the character between the cells of a row; write "tab" for a tab'],
  sheet: [" <name>", "the sheet of a workbook that has the list"],
  acceptDoubtful: ["", "accept the list as it was read, with a warning for each doubt"],
} as const;

type Flags = Partial<Record<string, unknown>>;

/** `issue FILE --candidates LIST` reads two files, so the list has flags of its own, such as --candidates-columns. */
const toListOption = (option: string) => `candidates${option[0]!.toUpperCase()}${option.slice(1)}`;

export function addClassListFlags(command: Command, { isPrefixed }: { isPrefixed: boolean }): Command {
  if (isPrefixed)
    command.optionsGroup("Reading the class list (with a bank's name, the flags for the file also work):");
  for (const [option, [value, description]] of Object.entries(FLAGS))
    command.option(toFlag(isPrefixed ? toListOption(option) : option) + value, description);
  return command;
}

export const readClassListFile = (file: string, bytes: Uint8Array, flags: Flags) =>
  readClassList({
    filename: file === "-" ? "input" : basename(file),
    bytes,
    options: parseFlags(classListOptionsSchema, flags),
  });

export function printListNotes({ leftOut, problems, columns }: ClassList, limit = Infinity): void {
  const idChoice = describeIdChoice({ columns });
  const notes = [
    ...(idChoice ? [`note: ${idChoice}`] : []),
    ...leftOut.map(({ row, text, reason }) => `left out: row ${row}, ${quote(text)}. ${reason}`),
    ...problems.filter(({ severity }) => severity === "warning").map((problem) => `warning: ${wordForCli(problem)}`),
  ];
  for (const note of notes.slice(0, limit)) printNote(note);
  if (notes.length > limit)
    printNote(`… and ${plural(notes.length - limit, "more note")}. To see them all, run: quizmint class-list FILE`);
}

function withListOptions({ parts, ...problem }: Problem): Problem {
  const renamed = parts?.map((part) =>
    typeof part === "object" && "remedy" in part
      ? { remedy: { ...part.remedy, option: toListOption(part.remedy.option) } }
      : part,
  );
  return { ...problem, ...(renamed && toWorded(renamed)) };
}

/**
 * Reads the list of `issue`, and refuses it if anything is in doubt. If a file of questions is read too, the plain flags
 * belong to that file, except that --encoding goes to each of the two files that is not UTF-8.
 */
export async function readCandidatesFile(
  file: string,
  flags: Flags,
  bankFile: string | undefined,
): Promise<{ candidates: Candidate[]; bankFlags: Flags }> {
  const bytes = await readInput(file);
  const sharesEncoding = flags.encoding !== undefined && !isUtf8(bytes);
  const listFlags = Object.keys(FLAGS).flatMap((option) => {
    const isShared = bankFile === undefined || (option === "encoding" && sharesEncoding);
    const value = flags[toListOption(option)] ?? (isShared ? flags[option] : undefined);
    return value === undefined ? [] : [[option, value] as const];
  });
  const list = await readClassListFile(file, bytes, Object.fromEntries(listFlags));
  const problems = bankFile === undefined ? list.problems : list.problems.map(withListOptions);
  const candidates = requireCandidates({ ...list, problems });
  printListNotes({ ...list, problems }, MAX_NOTES_SHOWN);
  const isOnlyForList =
    sharesEncoding && bankFile !== undefined && bankFile !== "-" && isUtf8(await readInput(bankFile));
  const bankFlags = Object.entries(flags).filter(([name]) => !(isOnlyForList && name === "encoding"));
  return { candidates, bankFlags: Object.fromEntries(bankFlags) };
}
