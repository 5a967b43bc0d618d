// Previews an uploaded file, lets the author choose how to read anything unclear, and then imports the file.
import { getBank } from "../../banks/banks.js";
import { importOptionsSchema } from "../../banks/import/options.js";
import type { ImportReport, SuggestionPreview } from "../../banks/import/report.js";
import type { Problem } from "../../formats/conversion/reading.js";
import { toDataUri } from "../../formats/images/image-type.js";
import { PassageView } from "../../formats/print/passage.js";
import { describeTakeover, takeOverLedger } from "../../ledger/take-over.js";
import { presentUnshuffled } from "../../questions/present.js";
import type { BankQuestion } from "../../questions/question.js";
import { parse } from "../../validation.js";
import { formatNumber, plural, quote } from "../../wording.js";
import { DescriptionList } from "../components/data-display.js";
import { Form, HiddenFields } from "../components/form.js";
import { ImportOptionsForm, OPTION_NAMES, readColumnRoles } from "../components/import-options-form.js";
import { ImportSuggestions } from "../components/import-suggestions.js";
import { Card, Layout } from "../components/layout.js";
import { OtherBanksOffer, TakeoverCheckboxes } from "../components/other-banks.js";
import { ProblemList } from "../components/problem-list.js";
import { QuestionPreview } from "../components/question-preview.js";
import { catchQuizmintError, isQuizmintError, userPage, type PageRequest } from "../page.js";
import { bankPath, withQuery } from "../paths.js";
import { getUpload, importForUser } from "../uploads.js";
import { getUserBank, listUserBanksForDisplay } from "../user-banks.js";
import { wordForPage } from "../wording.js";

/** A preview (`dryRun`) always skips invalid questions, so that it can show the valid ones beside the errors. */
async function runImport(pageRequest: PageRequest, db: PageRequest["db"], dryRun: boolean) {
  const { user, params, query, form } = pageRequest;
  const { filename, bytes } = await getUpload(db, user, params.token!);
  const slug = query.text("bank");
  const chosenOptions = query.pick(...OPTION_NAMES);
  const options = parse(importOptionsSchema, { ...chosenOptions, filename, columns: readColumnRoles(query) });
  const bank = slug === undefined ? undefined : await getUserBank(db, user, slug);
  return importForUser(db, pageRequest, bank, bytes, {
    ...options,
    dryRun,
    skipInvalid: dryRun || form.has("skipInvalid"),
  });
}

function ImportSummary({ report, isNewBank }: { report: ImportReport; isNewBank: boolean }) {
  const { found, added, updated, unchanged, skipped, duplicates, problems, otherBanks } = report;
  const isSecondChoice = isNewBank && otherBanks.some(({ archived }) => !archived);
  const errors = problems.filter(({ severity }) => severity === "error").length;
  const counts = Object.entries({
    New: added,
    Revised: updated,
    Unchanged: unchanged,
    Duplicates: duplicates.length,
    "Left out": skipped,
  }).filter(([, count]) => count > 0);
  return (
    <article>
      <DescriptionList
        large
        items={{
          Found: formatNumber(found),
          ...Object.fromEntries(counts.map(([label, count]) => [label, formatNumber(count)])),
        }}
      />
      {added + updated === 0 ? (
        <p>There is nothing new to import.</p>
      ) : (
        <Form name="confirm" progressLabel="Importing">
          <HiddenFields values={{ skipInvalid: errors > 0 ? "true" : undefined }} />
          <TakeoverCheckboxes banks={otherBanks} checked={isNewBank} />
          <button id="confirm" class={isSecondChoice ? "outline secondary" : undefined}>
            Import {plural(added + updated, "question")}
            {isSecondChoice && " into a new bank"}
            {errors > 0 && `, and leave out ${formatNumber(errors)}`}
          </button>
        </Form>
      )}
    </article>
  );
}

function ImportFindings({ report }: { report: ImportReport }) {
  const { problems, ignored, duplicates, nearDuplicates, nearDuplicateCount, keptInPlace } = report;
  const similarPairs = nearDuplicates
    .slice(0, 5)
    .map(({ texts }) => ({ message: texts.map(quote).join(" is similar to ") }));
  return (
    <>
      {problems.length + ignored.length > 0 && (
        <Card title="Problems">
          <ProblemList problems={[...problems, ...ignored].sort((a, b) => a.severity.localeCompare(b.severity))} />
        </Card>
      )}
      {duplicates.length > 0 && (
        <Card title="Duplicates">
          <ProblemList problems={duplicates} />
        </Card>
      )}
      {similarPairs.length > 0 && (
        <Card title={`${plural(nearDuplicateCount, "pair")} of similar questions`}>
          <ProblemList problems={similarPairs} />
          <p class="muted">
            Both questions of each pair will be imported. To review them afterwards, use “Find similar” on the Questions
            page.
          </p>
        </Card>
      )}
      {keptInPlace.length > 0 && (
        <Card title="Choices kept in place">
          <details open={keptInPlace.length <= 10}>
            <summary>{plural(keptInPlace.length, "question")} with choices that will not be shuffled</summary>
            <ProblemList problems={keptInPlace} />
          </details>
        </Card>
      )}
    </>
  );
}

export const importPage = userPage({
  path: "/imports/:token",
  async view(pageRequest) {
    const { db, user, params, query } = pageRequest;
    const { filename } = await getUpload(db, user, params.token!);
    const result = await catchQuizmintError(() => runImport(pageRequest, db, true));
    const report = isQuizmintError(result) ? undefined : result.report;
    const problems = isQuizmintError(result)
      ? ((result.details.problems ?? []) as Problem[])
      : [...result.report.problems, ...result.report.ignored];
    const banks = (await listUserBanksForDisplay(db, user)).map(({ slug, title }): [string, string] => [slug, title]);
    const sourceOf = (name: string) =>
      toDataUri(isQuizmintError(result) ? undefined : result.images.find((image) => image.name === name)?.bytes);
    const previews = isQuizmintError(result) ? result.details.suggestionPreviews : result.report.suggestionPreviews;
    // The summary below already offers to leave out the invalid questions.
    const current = { ...query.pick(...OPTION_NAMES), columns: readColumnRoles(query), skipInvalid: true };
    const otherReadings = ((previews ?? []) as SuggestionPreview[]).filter(({ options }) =>
      Object.entries(options).some(([name, value]) => String(value) !== String(current[name as keyof typeof current])),
    );
    const suggestions = otherReadings.length > 0 && (
      <ImportSuggestions
        suggestions={otherReadings}
        pathTo={({ skipInvalid, ...chosen }) =>
          withQuery(`/imports/${params.token!}`, { ...chosen, bank: query.text("bank") })
        }
      />
    );
    const options = (
      <Card title="How to read the file">
        <ImportOptionsForm query={query} problems={problems} banks={banks} />
      </Card>
    );
    return (
      <Layout
        title={`Import ${filename}`}
        subtitle={`The questions will go into ${banks.find(([slug]) => slug === query.text("bank"))?.[1] ?? "a new bank"}. Nothing is stored until you confirm.`}
      >
        {isQuizmintError(result) && (
          <>
            <div class="notice bad" role="alert">
              {wordForPage(result)}
            </div>
            {suggestions}
            {options}
          </>
        )}
        {report && (
          <>
            {report.otherBanks.length > 0 && (
              <OtherBanksOffer
                banks={report.otherBanks}
                pathTo={(bank) =>
                  withQuery(`/imports/${params.token!}`, {
                    ...query.pick(...OPTION_NAMES),
                    columns: readColumnRoles(query),
                    bank,
                  })
                }
              />
            )}
            <ImportSummary report={report} isNewBank={query.text("bank") === undefined} />
            {suggestions}
            <div class="columns">
              <Card title="The first questions, with their answer keys">
                {(report.preview as BankQuestion[]).map((question, position, all) => (
                  <>
                    {question.passage !== all[position - 1]?.passage && (
                      <PassageView
                        passage={report.previewPassages?.find(({ id }) => id === question.passage)}
                        sourceOf={sourceOf}
                      />
                    )}
                    <QuestionPreview
                      question={presentUnshuffled(question)}
                      label={`${position + 1}.`}
                      sourceOf={sourceOf}
                    />
                  </>
                ))}
              </Card>
              <div>
                <ImportFindings report={report} />
                {options}
              </div>
            </div>
          </>
        )}
      </Layout>
    );
  },
  actions: {
    confirm: (pageRequest) =>
      pageRequest.submitOnce(async (tx) => {
        const { bank, report } = await runImport(pageRequest, tx, false);
        const sentences = [`Imported ${plural(report.added + report.updated, "question")}.`];
        for (const slug of pageRequest.form.all("takeOver")) {
          const source = await getUserBank(tx, pageRequest.user, slug);
          sentences.push(
            describeTakeover(
              source,
              await takeOverLedger(tx, await getBank(tx, bank.slug), source, pageRequest.caller),
            ),
          );
        }
        return { to: bankPath(bank), notice: sentences.join(" ") };
      }),
  },
});
