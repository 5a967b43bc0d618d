import type { Command } from "commander";
import { sectionStartingAt } from "../../assembly/sections.js";
import { getBankOfCode, presentQuestionnaire } from "../../ledger/questionnaire.js";
import { introducePassage, layOutPassages } from "../../questions/passage.js";
import { placeScoringNotes } from "../../questions/scoring-notes.js";
import { wordsFor } from "../../questions/words/languages.js";
import { labelCandidate } from "../../requests/candidate.js";
import { withDatabase } from "../database.js";
import { describePassage, describeQuestion, describeSection } from "../describe.js";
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
      const words = wordsFor(paper.language);
      const notes = placeScoringNotes(paper.questions, words);
      await printResult(command, paper, () => [
        [paper.code, labelCandidate(paper), paper.voided && "VOID"].filter(Boolean).join("  "),
        ...notes.atTop,
        ...layOutPassages(paper.questions.length, paper.passages).flatMap(({ position, passage }) => [
          ...describeSection(sectionStartingAt(paper.sections, position), words),
          ...(passage ? ["", introducePassage(passage, words), ...describePassage(passage)] : []),
          "",
          ...describeQuestion(`${position + 1}.`, paper.questions[position]!, notes.atQuestion[position], words),
        ]),
      ]);
    });
}
