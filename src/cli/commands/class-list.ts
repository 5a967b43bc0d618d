import type { Command } from "commander";
import { requireCandidates } from "../../issuing/class-list.js";
import { plural } from "../../wording.js";
import { addClassListFlags, printListNotes, readClassListFile } from "../class-list-flags.js";
import { readInput } from "../input.js";
import { printResult, wantsJson } from "../output.js";
import { formatTable, printNote } from "../terminal.js";

export function addCommands(program: Command): void {
  const classListCommand = program
    .command("class-list <file>")
    .description("show who a class list holds and which rows are left out, without issuing anything");
  addClassListFlags(classListCommand, { isPrefixed: false }).action(
    async (file: string, flags: Record<string, unknown>, command: Command) => {
      const list = await readClassListFile(file, await readInput(file), flags);
      // With --json, the output is one value: either the list or the error.
      if (wantsJson(command)) requireCandidates(list);
      await printResult(command, list, () =>
        formatTable(
          ["ID", "NAME", "EMAIL"],
          list.candidates.map(({ id = "", name, email = "" }) => [id, name, email]),
        ),
      );
      printListNotes(list);
      printNote(`Read ${plural(requireCandidates(list).length, "candidate")}. Nothing was issued.`);
    },
  );
}
