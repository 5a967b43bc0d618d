import type { Suggestion, SuggestionPreview } from "../banks/import/report.js";
import { presentUnshuffled } from "../questions/present.js";
import type { BankQuestion } from "../questions/question.js";
import { formatNumber, plural } from "../wording.js";
import { describeQuestion } from "./describe.js";
import { toFlag } from "./wording.js";

/** A value may come from the file, such as a sheet's name, so it is quoted in a way that keeps a shell from running it. */
const quoteForShell = (value: string) =>
  /^[\p{L}\p{N}_,.:-]+$/u.test(value) ? value : `'${value.replaceAll("'", "'\\''")}'`;

const toFlags = (options: Suggestion) =>
  Object.entries(options)
    .map(([name, value]) => (value === true ? toFlag(name) : `${toFlag(name)} ${quoteForShell(String(value))}`))
    .join(" ");

/** Lists the flags with which a refused file can be imported, each with the first question that it gives. */
export function describeSuggestions(suggestions: readonly SuggestionPreview[]): string[] {
  if (suggestions.length === 0) return [];
  return [
    "",
    "The file can be imported with these flags. Check the answer that each one gives.",
    ...suggestions.flatMap(({ options, stored, skipped, preview }) => [
      "",
      `  ${toFlags(options)}`,
      `  This gives ${plural(stored, "question")}${skipped > 0 ? `, and leaves out ${formatNumber(skipped)}` : ""}.`,
      ...(preview as BankQuestion[])
        .slice(0, 1)
        .flatMap((question) => describeQuestion("   ", presentUnshuffled(question))),
    ]),
  ];
}
