import type { Command } from "commander";
import { sectionStartingAt } from "../../assembly/sections.js";
import { getBankOfCode, presentQuestionnaire } from "../../ledger/questionnaire.js";
import { placeScoringNotes } from "../../questions/scoring-notes.js";
import { withDatabase } from "../database.js";
import { describeQuestion, describeSection } from "../describe.js";
import { printResult } from "../output.js";

export function addCommands(program: Command): void {
  program
    .command("show")
    .description("print a questionnaire as it was issued")
    .argument("<code>")
    .option("--answers", "also print the right answers")
    .action(async (code: string, { answers = false }: { answers?: boolean }, command: Command) => {
      const paper = await withDatabase(async (db) =>
        presentQuestionnaire(db, await getBankOfCode(db, code), code, answers),
      );
      const notes = placeScoringNotes(paper.questions);
      await printResult(command, paper, () => [
        [paper.code, paper.candidate, paper.voided && "VOID"].filter(Boolean).join("  "),
        ...notes.atTop,
        ...paper.questions.flatMap((question, position) => [
          ...describeSection(sectionStartingAt(paper.sections, position)),
          "",
          ...describeQuestion(`${position + 1}.`, question, notes.atQuestion[position]),
        ]),
      ]);
    });
}
