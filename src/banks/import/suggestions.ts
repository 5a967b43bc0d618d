// Finds the options with which a refused file can be imported. A reader only proposes options; each is tried here.
import { createHash } from "node:crypto";
import type { Problem } from "../../formats/conversion/reading.js";
import { fullCreditAnswers } from "../../questions/fingerprint.js";
import { toBankQuestion } from "../revisions.js";
import { importOptionsSchema, type ImportOptions } from "./options.js";
import type { ImportPlan } from "./plan.js";
import type { Suggestion, SuggestionPreview } from "./report.js";

const MAX_SUGGESTIONS = 8;
const MAX_TRIALS = 16;
/** No further trial starts after this long, because one trial of a large file takes many seconds. */
const MAX_SECONDS = 15;
const PREVIEW_LENGTH = 3;
/** If most of a file fails, the reading is probably wrong, and so may be the questions that passed. */
const MIN_GOOD_SHARE = 0.5;
/** If this much of a file passes, leaving out the rest is safer than reading the file in another way. */
const TRUSTED_GOOD_SHARE = 0.8;
const MIN_KEYED_QUESTIONS = 5;

/** What an import would do. `kept` is empty if the file cannot be read at all. */
export interface Outcome {
  problems: Problem[];
  kept: ImportPlan["kept"];
  duplicateCount: number;
}

const errorsOf = ({ problems }: Outcome) => problems.filter(({ severity }) => severity === "error");

function goodShare(outcome: Outcome): number {
  const good = outcome.kept.length + outcome.duplicateCount;
  return good === 0 ? 0 : good / (good + errorsOf(outcome).length);
}

/**
 * Authors often give the keys of only a part of their questions. The questions that merely lack a key are then no sign
 * of a wrong reading, provided that enough others have one to show how keys are written.
 */
function isPartlyKeyed(outcome: Outcome): boolean {
  const good = outcome.kept.length + outcome.duplicateCount;
  const otherErrors = errorsOf(outcome).filter(({ code }) => code !== "missing-key").length;
  return good >= MIN_KEYED_QUESTIONS && good / (good + otherErrors) >= TRUSTED_GOOD_SHARE;
}

/** The changes of options that the errors propose, without repeats. */
function listProposals(outcome: Outcome): Suggestion[] {
  const proposals = errorsOf(outcome).flatMap(
    ({ suggestions, option, candidates = [] }) =>
      suggestions ?? (option === undefined ? [] : candidates.map((value) => ({ [option]: value }))),
  );
  return [...new Map(proposals.map((proposal) => [JSON.stringify(proposal), proposal])).values()];
}

/** Two sets of options that store the same questions with the same keys have the same digest. */
function digestOf({ kept }: Outcome): string {
  const hash = createHash("sha256");
  for (const { question } of kept)
    hash.update(JSON.stringify([question.fingerprint, fullCreditAnswers(question.content)]));
  return hash.digest("hex");
}

/** The options that a user has to give, which are those that differ from the defaults. */
function toSuggestion({ filename, dryRun, ...options }: ImportOptions): Suggestion {
  const defaults: Partial<Record<string, unknown>> = importOptionsSchema.parse({});
  const given = Object.entries<Suggestion[string] | undefined>(options);
  return Object.fromEntries(given.filter(([name, value]) => value !== defaults[name])) as Suggestion;
}

function withProposal(options: ImportOptions, proposal: Suggestion): ImportOptions | undefined {
  const texts = Object.entries({ ...toSuggestion(options), ...proposal }).map(([name, value]) => [name, String(value)]);
  return importOptionsSchema.safeParse({ ...Object.fromEntries(texts), filename: options.filename }).data;
}

/**
 * Returns the ways to import the file, best first. `first` is the outcome with the user's own options, which every
 * suggestion repeats. If a proposal leads to another question, the answers to that one are tried too.
 */
export async function findSuggestions(
  options: ImportOptions,
  first: Outcome,
  tryOptions: (options: ImportOptions) => Promise<Outcome>,
): Promise<SuggestionPreview[]> {
  const deadline = Date.now() + 1000 * MAX_SECONDS;
  const start = { ...options, skipInvalid: false };
  const tried = new Set([JSON.stringify(toSuggestion(start))]);
  const byDigest = new Map<string, SuggestionPreview>();

  function offer(current: ImportOptions, outcome: Outcome): void {
    // A mark that only a few questions have may be an accident, so the reader must have trusted it unasked.
    const hasCertainKeys = current.keyMark === options.keyMark && isPartlyKeyed(outcome);
    if (goodShare(outcome) < MIN_GOOD_SHARE && !hasCertainKeys) return;
    const skipped = errorsOf(outcome).length;
    const digest = digestOf(outcome);
    if (byDigest.has(digest)) return;
    byDigest.set(digest, {
      options: toSuggestion({ ...current, skipInvalid: skipped > 0 }),
      stored: outcome.kept.length,
      skipped,
      preview: outcome.kept.slice(0, PREVIEW_LENGTH).map(({ question }) => toBankQuestion(question)),
    });
  }

  async function explore(current: ImportOptions, outcome: Outcome): Promise<void> {
    const hasConflicts = errorsOf(outcome).some(({ code }) => code === "conflicting-key");
    if (!hasConflicts && goodShare(outcome) >= TRUSTED_GOOD_SHARE) offer(current, outcome);
    for (const proposal of listProposals(outcome)) {
      const next = withProposal(current, proposal);
      const key = next && JSON.stringify(Object.entries(toSuggestion(next)).sort());
      if (!key || tried.has(key)) continue;
      if (tried.size > MAX_TRIALS || byDigest.size >= MAX_SUGGESTIONS || Date.now() > deadline) break;
      tried.add(key);
      await explore(next, await tryOptions(next));
    }
    offer(current, outcome);
  }

  await explore(start, first);
  return [...byDigest.values()];
}

/** Replaces what the readers proposed with the suggestions that were tried. Only errors carry them. */
export function withSuggestions(problems: readonly Problem[], found: readonly SuggestionPreview[] = []): Problem[] {
  const tried = found.map(({ options }) => options);
  return problems.map(({ suggestions, ...problem }) =>
    problem.severity === "error" && tried.length > 0 ? { ...problem, suggestions: tried } : problem,
  );
}
