// The flags and the output that all commands share which can change scores.
import type { Command } from "commander";
import { reasonSchema } from "../marks/history.js";
import { roundScore } from "../marks/result.js";
import { labelCandidate } from "../requests/candidate.js";
import type { ScoreChanges } from "../scoring/score-changes.js";
import { parse } from "../validation.js";
import { plural } from "../wording.js";
import { formatTable } from "./terminal.js";

export interface RegradeFlags {
  reason?: string;
  dryRun?: boolean;
}

export const addReasonFlag = (command: Command) =>
  command.option("--reason <text>", "why you make this change, for the history of each score that changes");

export const addRegradeFlags = (command: Command) =>
  addReasonFlag(command).option("--dry-run", "show whose scores would change, but store nothing");

/** For the commands that only show their effect until the author confirms it. */
export const addConfirmFlags = (command: Command) =>
  addReasonFlag(command).option("--confirm", "change the scores; without this flag, the changes are only shown");

export const readRegradeFlags = ({ reason, dryRun }: RegradeFlags): RegradeFlags => ({
  reason: parse(reasonSchema, reason, "--reason"),
  dryRun,
});

export function formatScoreChanges({ changed, changes }: ScoreChanges, dryRun?: boolean): string[] {
  const rows = changes.map(({ code, scoreBefore, maxScoreBefore, score, maxScore, ...candidate }) => [
    code,
    labelCandidate(candidate),
    `${scoreBefore} of ${maxScoreBefore}`,
    `${score} of ${maxScore}`,
    `${score > scoreBefore ? "+" : ""}${roundScore(score - scoreBefore)}`,
  ]);
  return [
    ...(changed > 0 ? formatTable(["CODE", "CANDIDATE", "BEFORE", "AFTER", "CHANGE"], rows) : []),
    dryRun
      ? `This would change ${plural(changed, "score")}. Nothing was stored.`
      : `Changed ${plural(changed, "score")}.`,
  ];
}

/** The outcome of an edit: `done` is the sentence for an edit that was stored. */
export function formatEditOutcome(done: string, regrade: ScoreChanges | undefined, dryRun?: boolean): string[] {
  const changes = regrade ?? { changed: 0, changes: [] };
  if (dryRun) return formatScoreChanges(changes, true);
  return [done, ...(changes.changed > 0 ? formatScoreChanges(changes) : [])];
}
