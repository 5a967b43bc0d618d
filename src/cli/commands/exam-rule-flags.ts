// The flags of an exam's rules, which `exams create` and `exams change` share.
import { InvalidArgumentError, Option, type Command } from "commander";
import { APPEARANCE_FIELDS } from "../../assembly/appearance.js";
import { MULTIPLE_ANSWER_RULES } from "../../questions/scoring-rule.js";
import { splitIds } from "../../requests/ids.js";
import { parseWholeNumber } from "../input.js";
import { addAppearanceFlags, withPageColumns } from "./appearance-flags.js";

const RULES = [
  "maxOverlap",
  "balance",
  "totalDifficulty",
  "totalPoints",
  "retakes",
  "neverTogether",
  "alwaysTogether",
  "avoidExams",
  "avoidFor",
];
const RULE_SHORTCUTS = ["equalDifficulty", "equalPoints", "nearDuplicatesApart"];

function parseRange(text: string): { min: number; max: number } {
  const [min = NaN, max = min, ...rest] = text.split("..").map((part) => (part.trim() === "" ? NaN : Number(part)));
  if (Number.isNaN(min + max) || rest.length > 0)
    throw new InvalidArgumentError("It must be a number, or a range such as 38..42.");
  return { min, max };
}

const collectGroup = (text: string, earlier: string[][] = []) => [...earlier, splitIds(text)];

export function addRuleFlags(command: Command): Command {
  return addAppearanceFlags(command.optionsGroup("Printing:"))
    .optionsGroup("Rules:")
    .option("--max-overlap <number>", "the maximum number of questions that any two papers may share", parseWholeNumber)
    .option("--balance", "use each question about equally often")
    .option("--equal-difficulty", "give all papers nearly the same total difficulty")
    .option("--equal-points", "give all papers nearly the same total points")
    .option(
      "--total-difficulty <min..max>",
      "the allowed range of a paper's total difficulty, such as 38..42 (easy is 1, medium is 2, hard is 3)",
      parseRange,
    )
    .option("--total-points <min..max>", "the allowed range of a paper's total points, such as 38..42", parseRange)
    .addOption(
      new Option(
        "--retakes <rule>",
        "what a candidate gets in a retake: questions they have not seen (fresh), or their earlier paper (same)",
      ).choices(["fresh", "same"]),
    )
    .option(
      "--never-together <ids>",
      "a paper has at most one of these questions; repeat the flag for more groups",
      collectGroup,
    )
    .option(
      "--near-duplicates-apart [score]",
      "never put very similar questions on one paper; the score is their minimum similarity (default: 0.7)",
      Number,
    )
    .option(
      "--always-together <ids>",
      "a paper has all of these questions, in this order, or none of them; repeat the flag for more groups",
      collectGroup,
    )
    .option("--avoid-exams <slugs>", "do not draw the questions that these other exams have used", splitIds)
    .addOption(
      new Option(
        "--avoid-for <whom>",
        "avoid those questions for everyone (default), or only for the candidate who had them",
      ).choices(["everyone", "candidate"]),
    )
    .optionsGroup("Scoring:")
    .option("--wrong <share>", "the share of its points that a wrong choice costs, from 0 to 1, such as 0.25", Number)
    .addOption(
      new Option("--multiple <rule>", "how multiple-answer questions are scored").choices(MULTIPLE_ANSWER_RULES),
    );
}

/** The exam's `scoring` field if the flags set any part of it. The other part stays as it is in `earlier`. */
export function readScoringFlags(flags: object, earlier?: unknown): { scoring?: object } {
  const given = Object.entries(flags).filter(([name]) => name === "wrong" || name === "multiple");
  return given.length > 0 ? { scoring: { ...(earlier as object | undefined), ...Object.fromEntries(given) } } : {};
}

export const createDropOption = () =>
  new Option("--drop <rules...>", "remove these rules from the exam").choices([
    ...RULES,
    "scoring",
    ...APPEARANCE_FIELDS,
  ]);

/** Collects the rules that the flags set. A rule that is named in --drop becomes null, which removes it. */
export function readRuleFlags(flags: object): Record<string, unknown> {
  const { drop = [] } = flags as { drop?: string[] };
  const given = Object.entries(withPageColumns(flags)).filter(([name]) =>
    [...RULES, ...RULE_SHORTCUTS, ...APPEARANCE_FIELDS, "instructions"].includes(name),
  );
  return Object.fromEntries<unknown>([...drop.map((rule) => [rule, null] as const), ...given]);
}
