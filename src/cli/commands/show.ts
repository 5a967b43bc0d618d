import type { Command } from "commander";
import { getBankOfCode, presentQuestionnaire } from "../../ledger/questionnaire.js";
import { withDatabase } from "../database.js";
import { describeQuestion } from "../describe.js";
import { show } from "../output.js";

export function addCommands(program: Command): void {
  program
    .command("show")
    .description("print a questionnaire as it was issued")
    .argument("<code>")
    .option("--answers", "with its key")
    .action(async (code: string, { answers = false }: { answers?: boolean }, command: Command) => {
      const paper = await withDatabase(async (db) =>
        presentQuestionnaire(db, await getBankOfCode(db, code), code, answers),
      );
      await show(command, paper, () => [
        [paper.code, paper.candidate, paper.voided && "VOID"].filter(Boolean).join("  "),
        ...paper.questions.flatMap((question, place) => ["", ...describeQuestion(`${place + 1}.`, question)]),
      ]);
    });
}
