// The flags of an exam's rules, which `exams create` and `exams change` share.
import { InvalidArgumentError, Option, type Command } from "commander";
import { splitIds } from "../../requests/ids.js";
import { wholeNumber } from "../input.js";

const RULES = ["maxOverlap", "balance", "totalDifficulty", "totalPoints", "retakes", "neverTogether", "alwaysTogether"];
const SHORTCUTS = ["equalDifficulty", "equalPoints", "nearDuplicatesApart"];

function band(text: string): { min: number; max: number } {
  const [min = NaN, max = min, ...rest] = text.split("..").map((part) => (part.trim() === "" ? NaN : Number(part)));
  if (Number.isNaN(min + max) || rest.length > 0)
    throw new InvalidArgumentError("It must be a number, or a band such as 38..42.");
  return { min, max };
}

const collectGroup = (text: string, earlier: string[][] = []) => [...earlier, splitIds(text)];

export function withRuleFlags(command: Command): Command {
  return command
    .optionsGroup("Rules:")
    .option("--max-overlap <number>", "the most questions that any two papers share", wholeNumber)
    .option("--balance", "use the questions evenly")
    .option("--equal-difficulty", "give all papers nearly the same total difficulty")
    .option("--equal-points", "give all papers nearly the same total points")
    .option("--total-difficulty <min..max>", "a band of your own, with easy as 1, medium as 2 and hard as 3", band)
    .option("--total-points <min..max>", "a band of your own", band)
    .addOption(new Option("--retakes <rule>", "for a candidate who comes again").choices(["fresh", "same"]))
    .option("--never-together <ids>", "a paper has at most one of these; may be repeated", collectGroup)
    .option("--near-duplicates-apart [score]", "never put near-duplicates together (default score: 0.7)", Number)
    .option("--always-together <ids>", "a paper has all of these, in order, or none; may be repeated", collectGroup);
}

export const dropFlag = () => new Option("--drop <rules...>", "take rules away").choices(RULES);

export function rulesOfFlags(flags: object): Record<string, unknown> {
  const { drop = [] } = flags as { drop?: string[] };
  const given = Object.entries(flags).filter(([name]) => [...RULES, ...SHORTCUTS, "instructions"].includes(name));
  return Object.fromEntries<unknown>([...drop.map((rule) => [rule, null] as const), ...given]);
}
