// Turns the plan of an import into its report.
import { type Bank } from "../banks/banks.js";
import type { CheckedFile } from "../banks/import/incoming.js";
import type { ImportOptions } from "../banks/import/options.js";
import { type ImportPlan } from "../banks/import/plan.js";
import { PREVIEW_LENGTH, type ImportReport, type SuggestionPreview } from "../banks/import/report.js";
import { withSuggestions } from "../banks/import/suggestions.js";
import { toBankQuestion } from "../banks/revisions.js";
import { QuizmintError } from "../errors.js";
import { describeLocation, warningAt, type Problem } from "../formats/conversion/reading.js";
import { partsOf, phrase, setOption } from "../messages.js";
import { reviewChoiceOrder } from "../questions/choice-order-review.js";
import type { BankPassage } from "../questions/passage.js";
import { plural, quote } from "../wording.js";

export function buildReport(
  file: CheckedFile,
  plan: ImportPlan,
  passages: ReadonlyMap<string, BankPassage>,
  bank: Bank,
  images: ReadonlySet<string>,
  { dryRun }: ImportOptions,
  suggestionPreviews?: SuggestionPreview[],
) {
  const { changes, kept, duplicates } = plan;
  const findings = sortByLocation(
    withSuggestions(
      [...file.problems, ...plan.problems, ...warnAboutMissingImages(plan, passages, images)],
      suggestionPreviews,
    ),
  );
  const listPassageIds = (rows: typeof kept) => rows.flatMap(({ question }) => question.content.passage ?? []);
  const passageIds = listPassageIds(kept);
  const added = changes.filter(({ slot }) => slot >= bank.slotCount).length;
  return {
    format: file.format,
    dryRun,
    found: file.found,
    added,
    updated: changes.length - added,
    unchanged: kept.length - changes.length,
    skipped: file.found - kept.length - duplicates.length,
    duplicates,
    problems: findings.filter(({ code }) => code !== "ignored"),
    ignored: findings.filter(({ code }) => code === "ignored"),
    suggestionPreviews,
    keptInPlace: listKeptInPlace(file, plan),
    ...(passageIds.length > 0 && { passageCount: new Set(passageIds).size }),
    ...(dryRun &&
      passageIds.length > 0 && {
        previewPassages: [...new Set(listPassageIds(kept.slice(0, PREVIEW_LENGTH)))].map((id) => passages.get(id)!),
      }),
    preview: dryRun ? kept.slice(0, PREVIEW_LENGTH).map(({ question }) => toBankQuestion(question)) : undefined,
  };
}

/** The questions are reviewed again as they will be stored, because the bank may override the shuffling rules. */
function listKeptInPlace({ incoming }: CheckedFile, { kept }: ImportPlan): ImportReport["keptInPlace"] {
  const orderedPlaces = new Set(incoming.filter(({ isOrdered }) => isOrdered).map(({ place }) => place));
  return kept.flatMap(({ place, question: { id, content } }) => {
    const reason = orderedPlaces.has(place) && reviewChoiceOrder(content).keptInPlace;
    return reason ? [{ ...place, id, message: `${describeLocation(place)}: ${reason}` }] : [];
  });
}

function warnAboutMissingImages(
  { kept }: ImportPlan,
  passages: ReadonlyMap<string, BankPassage>,
  supplied: ReadonlySet<string>,
): Problem[] {
  return kept.flatMap(({ place, question: { id, content } }) =>
    [...(passages.get(content.passage ?? "")?.images ?? []), ...content.images]
      .filter(({ name }) => !supplied.has(name))
      .map(({ name }) =>
        warningAt(
          place,
          "missing-image",
          `The question ${quote(id)} needs the image ${quote(name)}, which has not been supplied. Upload the image ` +
            "to the bank.",
          {
            id,
          },
        ),
      ),
  );
}

export function sortByLocation(problems: Problem[]): Problem[] {
  const position = ({ row, line, item }: Problem) => row ?? line ?? item ?? 0;
  const fileAndSheet = ({ file, sheet = "" }: Problem) => `${file}\0${sheet}`;
  return problems.sort((a, b) =>
    fileAndSheet(a) === fileAndSheet(b) ? position(a) - position(b) : fileAndSheet(a) < fileAndSheet(b) ? -1 : 1,
  );
}

export function refuseIfErrors(report: ReturnType<typeof buildReport>): void {
  const { format, found, duplicates, problems, preview, suggestionPreviews } = report;
  const errors = problems.filter(({ severity }) => severity === "error");
  if (errors.length === 0) return;
  const errorCountNote = errors.length > 1 ? ` This is the first of ${plural(errors.length, "error")}.` : "";
  const goal = suggestionPreviews?.some(({ options }) => options.skipInvalid)
    ? "To store the good questions"
    : "The file may be misread, so check a dry run first. To store the other questions anyway";
  const remedy = report.skipped < found ? setOption("skipInvalid", { goal }) : "";
  const message = phrase`${partsOf(errors[0]!)}${errorCountNote} Nothing was stored.${remedy}`;
  throw new QuizmintError("invalid-file", message, {
    format,
    found,
    duplicates,
    problems,
    preview,
    suggestionPreviews,
  });
}
