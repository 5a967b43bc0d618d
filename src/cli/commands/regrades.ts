import type { Command } from "commander";
import { QuizmintError } from "../../errors.js";
import { getBankOfCode } from "../../ledger/questionnaire.js";
import { acceptanceSchema, acceptAnswer } from "../../marks/accept-answer.js";
import { getMarkHistory } from "../../marks/history.js";
import { markAgain } from "../../marks/mark-again.js";
import { regradeQuestion, regradeRequestSchema } from "../../marks/regrade.js";
import { getReview, type ReviewItem } from "../../marks/review.js";
import { listQuestionVersions, type QuestionVersionView } from "../../marks/versions.js";
import type { ScoreChanges } from "../../scoring/score-changes.js";
import { parse } from "../../validation.js";
import { plural, quote, shorten } from "../../wording.js";
import { getActorName, withBank, withDatabase } from "../database.js";
import { describeQuestion } from "../describe.js";
import { addFilterFlags, parseLedgerFilter } from "../filter-flags.js";
import { parseWholeNumber } from "../input.js";
import { printResult } from "../output.js";
import {
  addConfirmFlags,
  addRegradeFlags,
  formatScoreChanges,
  readRegradeFlags,
  type RegradeFlags,
} from "../score-changes.js";
import { formatTable, printNote } from "../terminal.js";

function formatReviewItem({ id, version, blank, text, key, answers, distinctAnswers }: ReviewItem): string[] {
  const rows = answers.map(({ answer, count, share, doubt }) => [count, doubt ?? "", share, shorten(answer, 100)]);
  return [
    `${id}${blank ? `, blank ${blank}` : ""}, version ${version}: ${shorten(text, 100)}`,
    `Key: ${shorten(key, 100)}`,
    ...formatTable(["COUNT", "DOUBT", "EARNS", "ANSWER"], rows),
    ...(distinctAnswers > answers.length ? [`And ${plural(distinctAnswers - answers.length, "more answer")}.`] : []),
    "",
  ];
}

const STATE_SENTENCES: Record<QuestionVersionView["state"], string> = {
  "current-key": "It is marked with the current key.",
  "earlier-key": "It is marked with an earlier key.",
  "key-not-on-paper": "The current key does not fit these papers.",
};

function formatVersion({ version, papers, state, question, withCurrentKey }: QuestionVersionView): string[] {
  return [
    `Version ${version} is on ${plural(papers, "paper")}. ${STATE_SENTENCES[state]}`,
    ...describeQuestion("Now:", question),
    ...(withCurrentKey ? describeQuestion("After a regrade:", withCurrentKey) : []),
    "",
  ];
}

type ConfirmFlags = RegradeFlags & { confirm?: boolean };

async function printRegrade(
  command: Command,
  changes: ScoreChanges,
  dryRun: boolean,
  intro: string[] = [],
): Promise<void> {
  await printResult(command, { dryRun, ...changes }, () => [...intro, ...formatScoreChanges(changes, dryRun)]);
  if (dryRun) printNote("To make this change, run the command again with --confirm.");
}

/** Without named versions, a regrade is for the only version that has an earlier key. */
function chooseVersions(id: string, versions: readonly QuestionVersionView[]): number[] {
  const candidates = versions.flatMap(({ version, state }) => (state === "earlier-key" ? version : []));
  if (candidates.length === 1) return candidates;
  throw new QuizmintError(
    "invalid-request",
    candidates.length === 0
      ? `No paper has an earlier key of ${quote(id)} that its current key can replace. To see why, run: quizmint versions BANK ID`
      : `These versions of ${quote(id)} have an earlier key: ${candidates.join(", ")}. Name the ones to regrade. To see them, run: quizmint versions BANK ID`,
  );
}

function addReviewCommands(program: Command): void {
  const review = program
    .command("review <bank>")
    .description("list the typed and numerical answers that earned nothing, the doubtful ones first");
  addFilterFlags(review).action(async (name: string, flags: object) => {
    const found = await withBank(name, (db, bank) => getReview(db, bank, parseLedgerFilter(flags)));
    await printResult(review, found, () =>
      found.data.length === 0
        ? ["There are no answers to review."]
        : [
            ...found.data.flatMap(formatReviewItem),
            "To accept an answer for everybody, run: quizmint accept BANK ID ANSWER --question-version VERSION",
          ],
    );
    if (found.outdated > 0)
      printNote(
        `note: this version of Quizmint would mark ${plural(found.outdated, "answer")} differently. To see how, run: quizmint mark-again BANK`,
      );
  });

  const accept = program
    .command("accept <bank> <id> <answer>")
    .description("accept a typed or numerical answer for everybody who gave it")
    .option(
      "--question-version <number>",
      "the version that the review shows (default: the current question)",
      parseWholeNumber,
    )
    .option("--blank <number>", "the number of the blank, in a fill-in-the-blanks question", parseWholeNumber)
    .option("--credit <share>", "the share of the points that the answer earns (default: 1)", Number);
  addRegradeFlags(accept).action(
    async (name: string, id: string, answer: string, { questionVersion, ...flags }: { questionVersion?: number }) => {
      const acceptance = parse(acceptanceSchema, { ...flags, version: questionVersion, answer });
      const changes = await withBank(name, (db, bank) => acceptAnswer(db, bank, id, acceptance, getActorName()));
      await printResult(accept, changes, () => formatScoreChanges(changes, acceptance.dryRun));
    },
  );
}

export function addCommands(program: Command): void {
  addReviewCommands(program);
  program
    .command("versions <bank> <id>")
    .description("list the versions of a question that are on papers, with the key that marks each")
    .action(async (name: string, id: string, _flags: unknown, command: Command) => {
      const data = await withBank(name, (db, bank) => listQuestionVersions(db, bank, id));
      await printResult(command, { data }, () =>
        data.length === 0 ? ["This question is on no paper."] : data.flatMap(formatVersion),
      );
    });

  const regrade = program
    .command("regrade <bank> <id> [versions...]")
    .description("mark earlier versions of a question again, with its current key");
  addConfirmFlags(regrade).action((name: string, id: string, named: string[], { reason, confirm }: ConfirmFlags) =>
    withBank(name, async (db, bank) => {
      const all = await listQuestionVersions(db, bank, id);
      const versions = named.length > 0 ? named.map(Number) : chooseVersions(id, all);
      const request = parse(regradeRequestSchema, { versions, reason, dryRun: !confirm });
      const changes = await regradeQuestion(db, bank, id, request, getActorName());
      await printRegrade(
        regrade,
        changes,
        !confirm,
        confirm ? [] : all.filter(({ version }) => versions.includes(version)).flatMap(formatVersion),
      );
    }),
  );

  const again = program
    .command("mark-again <bank>")
    .description("mark answers again that an earlier version of Quizmint marked; the keys stay");
  addFilterFlags(addConfirmFlags(again)).action(async (name: string, flags: ConfirmFlags) => {
    const request = readRegradeFlags({ reason: flags.reason, dryRun: !flags.confirm });
    const changes = await withBank(name, (db, bank) =>
      markAgain(db, bank, parseLedgerFilter(flags), request, getActorName()),
    );
    await printRegrade(again, changes, !flags.confirm);
  });

  program
    .command("mark-history <code>")
    .description("list each change to a paper's score, with who made it and why")
    .action(async (code: string, _flags: unknown, command: Command) => {
      const data = await withDatabase(async (db) => getMarkHistory(db, await getBankOfCode(db, code), code));
      const rows = data.map(({ at, by, reason, score, maxScore }) => [
        at,
        score === null ? "none" : `${score} of ${maxScore!}`,
        by,
        reason,
      ]);
      await printResult(command, { data }, () =>
        data.length === 0 ? ["This paper has no marks yet."] : formatTable(["TIME", "SCORE", "BY", "REASON"], rows),
      );
    });
}
