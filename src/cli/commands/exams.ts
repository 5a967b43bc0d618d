import { Option, type Command } from "commander";
import { showsSections } from "../../assembly/sections.js";
import { allPages } from "../../db/page.js";
import { changeExam } from "../../editing/change-exam.js";
import { getCapacity } from "../../exams/capacity.js";
import { examChangeSchema } from "../../exams/change-exam.js";
import { createExam, getExam, listExams, newExamSchema, type Exam } from "../../exams/exams.js";
import { parse } from "../../validation.js";
import { plural } from "../../wording.js";
import { getActorName, withBank } from "../database.js";
import { collectValues, parseWholeNumber, readJsonInput } from "../input.js";
import { printPages, printResult } from "../output.js";
import { addRegradeFlags, formatEditOutcome, readRegradeFlags, type RegradeFlags } from "../score-changes.js";
import { formatTable, printNote } from "../terminal.js";
import { storeLogo, warnIfUntranslated } from "./appearance-flags.js";
import { addExamReportCommands } from "./exam-reports.js";
import { addRuleFlags, createDropOption, readRuleFlags, readScoringFlags } from "./exam-rule-flags.js";

interface ExamFlags {
  title?: string;
  blueprint?: string;
  pick?: number;
  passages?: number;
  per?: string;
  topic?: string[];
  tag?: string[];
  difficulty?: string[];
  shuffleQuestions: boolean;
  shuffleChoices: boolean;
  showSections?: boolean;
}

async function readExam(slug: string, flags: ExamFlags) {
  const { title, blueprint, pick, passages, per, topic, tag: tags, shuffleQuestions, shuffleChoices } = flags;
  const difficulty = flags.difficulty?.map((level) => (Number.isNaN(Number(level)) ? level : Number(level)));
  const given =
    blueprint === undefined ? [{ pick, passages, per, topic, tags, difficulty }] : await readJsonInput(blueprint);
  const fields = {
    ...(Array.isArray(given) ? { sections: given } : (given as object)),
    ...readRuleFlags(flags),
    ...readScoringFlags(flags, (given as { scoring?: unknown } | null)?.scoring),
    slug,
    ...(title !== undefined && { title }),
    ...(flags.showSections && { showSections: true }),
    ...(!shuffleQuestions && { shuffleQuestions }),
    ...(!shuffleChoices && { shuffleChoices }),
  };
  return parse(newExamSchema, fields, "the exam");
}

function formatExams(exams: Exam[]): string[] {
  return formatTable(
    ["EXAM", "SECTIONS", "TITLE"],
    exams.map(({ slug, sections, title }) => [slug, sections.length, title]),
  );
}

/** An author who gives titles may expect headings, and should learn otherwise before any set is spent. */
function noteHiddenTitles(exam: Exam): void {
  if (exam.showSections === undefined && !showsSections(exam) && exam.sections.some(({ title }) => title))
    printNote(
      "note: This exam's papers do not show the titles of its sections. To print the sections in order under their " +
        "titles, create an exam with --show-sections.",
    );
}

export function addCommands(program: Command): void {
  const exams = program.command("exams").description("create exams, set their rules, and report on their papers");
  const blueprint = new Option("--blueprint <json>", "the exam's sections, as JSON text or as the name of a JSON file");
  const createCommand = exams
    .command("create <bank> <slug>")
    .description("create an exam: use --pick for one section, or --blueprint for several sections")
    .option("--title <text>", "the exam's title, as it is shown on pages and papers")
    .option("--instructions <text>", "the text to print at the top of each paper")
    .addOption(blueprint.conflicts(["pick", "passages", "per", "topic", "tag", "difficulty"]))
    .option("--pick <number>", "how many questions to pick for the section", parseWholeNumber)
    .option("--passages <number>", "take this many passages, with --pick questions of each", parseWholeNumber)
    .addOption(new Option("--per <what>", "repeat the section for each topic").choices(["topic"]))
    .option("--topic <topic>", "pick only from this topic; repeat the flag to allow more topics", collectValues)
    .option("--tag <tag>", "pick only questions with this tag; repeat the flag to require more tags", collectValues)
    .option(
      "--difficulty <level>",
      "pick only questions of this difficulty; repeat the flag to allow more levels",
      collectValues,
    )
    .option("--show-sections", "print the sections in order under their titles, and shuffle only inside each")
    .option("--no-shuffle-questions", "keep the sections in order, and the questions in the order of the bank")
    .option("--no-shuffle-choices", "keep the order of each question's choices");
  addRuleFlags(createCommand).action(async (name: string, slug: string, flags: ExamFlags, command: Command) => {
    if (flags.pick === undefined && flags.blueprint === undefined)
      command.error("error: say which questions the exam picks, with --pick or --blueprint");
    const fields = await readExam(slug, flags);
    await withBank(name, async (db, bank) => {
      const exam = await createExam(db, bank, { ...fields, ...(await storeLogo(db, bank, fields)) });
      warnIfUntranslated(exam.language);
      noteHiddenTitles(exam);
      const { remaining, upperBound } = await getCapacity(db, bank, { exam: slug });
      await printResult(command, exam, () => [
        `Saved the exam ${slug}. It has ${upperBound ? "room for at most " : ""}${plural(BigInt(remaining), "unused set")}.`,
      ]);
    });
  });
  const changeCommand = exams
    .command("change <bank> <slug>")
    .description(
      "change an exam's title or rules; --never-together and --always-together replace all earlier groups of that rule",
    )
    .option("--title <text>", "the exam's title, as it is shown on pages and papers")
    .option("--instructions <text>", "the text to print at the top of each paper")
    .addOption(createDropOption());
  addRuleFlags(addRegradeFlags(changeCommand)).action(
    async (name: string, slug: string, flags: RegradeFlags & { title?: string; logo?: string }) => {
      const exam = await withBank(name, async (db, bank) => {
        const scoring = readScoringFlags(flags, (await getExam(db, bank, slug)).scoring);
        const changes = parse(
          examChangeSchema,
          {
            title: flags.title,
            ...readRuleFlags(flags),
            ...scoring,
            ...(!flags.dryRun && (await storeLogo(db, bank, flags))),
          },
          "the exam",
        );
        return changeExam(db, bank, slug, changes, readRegradeFlags(flags), getActorName());
      });
      warnIfUntranslated(exam.language);
      await printResult(changeCommand, exam, () =>
        formatEditOutcome(`Changed the exam ${slug}.`, exam.regrade, flags.dryRun),
      );
    },
  );
  addExamReportCommands(exams);
  exams
    .command("list <bank>", { isDefault: true })
    .description("list a bank's exams")
    .action((name: string, _flags: unknown, command: Command) =>
      withBank(name, (db, bank) =>
        printPages(
          command,
          allPages((page) => listExams(db, bank, page)),
          formatExams,
          "This bank has no exams.",
        ),
      ),
    );
  exams
    .command("show <bank> <slug>")
    .description("print an exam's blueprint, as JSON that you can give to --blueprint")
    .action(async (name: string, slug: string, _flags: unknown, command: Command) => {
      const exam = await withBank(name, (db, bank) => getExam(db, bank, slug));
      await printResult(command, exam, () => [JSON.stringify({ ...exam, createdAt: undefined }, null, 2)]);
    });
}
