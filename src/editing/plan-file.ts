// Plans the import of a file. If the file has errors, finds out which options would solve them.
import { isDeepStrictEqual } from "node:util";
import type { BankState } from "../banks/import/bank-state.js";
import type { CheckedFile } from "../banks/import/incoming.js";
import type { ImportOptions } from "../banks/import/options.js";
import { parseInWorker } from "../banks/import/parse-in-worker.js";
import { planPassages } from "../banks/import/plan-passages.js";
import { planImport, type ImportPlan } from "../banks/import/plan.js";
import type { SuggestionPreview } from "../banks/import/report.js";
import { findSuggestions, withSuggestions, type Outcome } from "../banks/import/suggestions.js";
import { QuizmintError } from "../errors.js";
import type { Problem } from "../formats/conversion/reading.js";
import type { KnownImage } from "../formats/images/image-store.js";
import { partsOf } from "../messages.js";
import type { BankPassage } from "../questions/passage.js";

export type Parser = (options: ImportOptions, knownImages: KnownImage[]) => Promise<CheckedFile>;

/** Remembers the last result. The parser needs the bank's images to give the file's images names that fit them. */
export function createParser(bytes: Uint8Array): Parser {
  let last: { input: unknown; file: CheckedFile } | undefined;
  return async (options, knownImages) => {
    const { onConflict, skipInvalid, dryRun, ...readingOptions } = options;
    const input = [readingOptions, knownImages];
    if (!last || !isDeepStrictEqual(last.input, input)) {
      last = undefined;
      last = { input, file: await parseInWorker({ bytes, options, knownImages }) };
    }
    return last.file;
  };
}

interface PlannedFile {
  file: CheckedFile;
  plan: ImportPlan;
  /** The passages that are new or changed. */
  passages: BankPassage[];
}

function toOutcome(attempt: PlannedFile | QuizmintError): Outcome {
  if (attempt instanceof QuizmintError)
    return { problems: (attempt.details.problems ?? []) as Problem[], kept: [], duplicateCount: 0 };
  const { file, plan } = attempt;
  return { problems: [...file.problems, ...plan.problems], kept: plan.kept, duplicateCount: plan.duplicates.length };
}

/** Throws if the file cannot be read at all. Errors in single questions are in the result. */
export async function planFile(
  parse: Parser,
  options: ImportOptions,
  state: BankState,
  knownImages: KnownImage[],
): Promise<PlannedFile & { suggestionPreviews?: SuggestionPreview[] }> {
  async function attempt(tried: ImportOptions): Promise<PlannedFile | QuizmintError> {
    try {
      const parsed = await parse(tried, knownImages);
      const { rows, changes: passages, problems } = await planPassages(state, parsed, tried);
      const file = { ...parsed, incoming: rows, problems: parsed.problems.concat(problems) };
      return { file, passages, plan: await planImport(state, file.incoming, tried.onConflict) };
    } catch (error) {
      if (error instanceof QuizmintError) return error;
      throw error;
    }
  }
  const first = await attempt(options);
  const outcome = toOutcome(first);
  const suggest = () => findSuggestions(options, outcome, async (tried) => toOutcome(await attempt(tried)));
  if (first instanceof QuizmintError) {
    if (outcome.problems.length === 0) throw first;
    const suggestionPreviews = await suggest();
    const problems = withSuggestions(outcome.problems, suggestionPreviews);
    throw new QuizmintError(first.code, partsOf(first), { ...first.details, problems, suggestionPreviews });
  }
  const hasErrors = outcome.problems.some(({ severity }) => severity === "error");
  const isDecided = options.skipInvalid && !options.dryRun;
  return hasErrors && !isDecided ? { ...first, suggestionPreviews: await suggest() } : first;
}
