// Previews an uploaded file, lets the author choose how to read anything unclear, and then imports the file.
import { importOptionsSchema } from "../../banks/import/options.js";
import type { ImportReport } from "../../banks/import/report.js";
import { KEY_STYLES } from "../../formats/conversion/read-options.js";
import type { Problem } from "../../formats/conversion/reading.js";
import { toDataUri } from "../../formats/images/image-type.js";
import { KEY_MEANINGS } from "../../formats/table/key-readers.js";
import { ROLES, type Role } from "../../formats/table/vocabulary.js";
import { presentUnshuffled } from "../../questions/present.js";
import type { BankQuestion } from "../../questions/question.js";
import { parse } from "../../validation.js";
import { formatNumber, plural, quote } from "../../wording.js";
import { DescriptionList, Table } from "../components/data-display.js";
import { Form, HiddenFields, Input, Select } from "../components/form.js";
import { Card, Layout } from "../components/layout.js";
import { ProblemList } from "../components/problem-list.js";
import { QuestionPreview } from "../components/question-preview.js";
import type { FormFields } from "../form-fields.js";
import { catchQuizmintError, isQuizmintError, userPage, type PageRequest } from "../page.js";
import { bankPath } from "../paths.js";
import { getUpload, importForUser } from "../uploads.js";
import { getUserBank, listUserBanksForDisplay } from "../user-banks.js";
import { wordForPage } from "../wording.js";

const ROLE_NAMES: Partial<Record<Role, string>> = {
  skip: "Leave out",
  question: "The question",
  choice: "A choice",
  choices: "All the choices",
  answer: "The right answer",
  wrong: "A wrong answer",
  answers: "A list of answers",
  accepted: "Accepted answers",
  fixed: "Choices that are not shuffled",
  extras: "Quizmint's own data",
};
const capitalise = (text: string) => text[0]!.toUpperCase() + text.slice(1);

function readColumnRoles(query: FormFields): string | undefined {
  return (
    query
      .rowNumbers("role")
      .map((column) => query.raw(`role[${column}]`))
      .join() || query.text("columns")
  );
}

/** A preview (`dryRun`) always skips invalid questions, so that it can show the valid ones beside the errors. */
async function runImport(pageRequest: PageRequest, db: PageRequest["db"], dryRun: boolean) {
  const { user, params, query, form } = pageRequest;
  const { filename, bytes } = await getUpload(db, user, params.token!);
  const slug = query.text("bank");
  const chosenOptions = query.pick("answerAs", "headerRow", "encoding", "onConflict", "idPrefix", "topicFromIdPrefix");
  const options = parse(importOptionsSchema, { ...chosenOptions, filename, columns: readColumnRoles(query) });
  const bank = slug === undefined ? undefined : await getUserBank(db, user, slug);
  return importForUser(db, pageRequest, bank, bytes, {
    ...options,
    dryRun,
    skipInvalid: dryRun || form.has("skipInvalid"),
  });
}

function ColumnRoleTable({ columns }: { columns: NonNullable<Problem["columns"]> }) {
  const options = ROLES.map((role) => [role, ROLE_NAMES[role] ?? capitalise(role)] as const);
  return (
    <Table
      label="Columns"
      headings={["Column", "Example from the file", "What the column contains"]}
      rows={columns.map(({ heading, sample, role }, position) => [
        heading || `Column ${position + 1}`,
        <span class="muted">{sample}</span>,
        <Select
          name={`role[${position}]`}
          label={`Column ${position + 1} holds`}
          hideLabel
          value={role}
          options={options}
        />,
      ])}
    />
  );
}

function ImportOptionsForm({
  query,
  problems,
  banks,
}: {
  query: FormFields;
  problems: Problem[];
  banks: [string, string][];
}) {
  const needsOption = (option: string) => problems.some((problem) => problem.option === option);
  const columns = problems.find((problem) => problem.columns)?.columns;
  const unclearKey = problems.find(({ code }) => code === "unclear-key");
  const styles = KEY_STYLES.filter((style) => unclearKey?.candidates?.includes(style) ?? true);
  const fromQuery = (name: string) => ({ name, value: query.text(name) });
  const answerStyleSelect = (
    <Select
      {...fromQuery("answerAs")}
      label="How the right answer is given"
      options={[
        ["", unclearKey ? "Choose…" : "Detect automatically"],
        ...styles.map((style) => [style, capitalise(KEY_MEANINGS[style])] as const),
      ]}
    />
  );
  const conflictSelect = (
    <Select
      {...fromQuery("onConflict")}
      label="If a question is already there with a different answer key, or was edited in Quizmint"
      options={[
        ["", "Keep the earlier version, and tell me"],
        ["keep", "Keep the earlier version"],
        ["replace", "Use the later version from the file"],
      ]}
    />
  );
  return (
    <form data-progress-label="Reading the file" data-disable-on-change="#confirm">
      {unclearKey && answerStyleSelect}
      {columns ? <ColumnRoleTable columns={columns} /> : <HiddenFields values={{ columns: readColumnRoles(query) }} />}
      {needsOption("onConflict") && conflictSelect}
      <Select {...fromQuery("bank")} label="Import into" options={[["", "A new bank"], ...banks]} />
      <details
        open={needsOption("encoding") || needsOption("idPrefix") || columns?.every(({ heading }) => heading === "")}
      >
        <summary>More options</summary>
        {!unclearKey && answerStyleSelect}
        {!needsOption("onConflict") && conflictSelect}
        <div class="row">
          <Input
            {...fromQuery("headerRow")}
            label="Row with the column names"
            type="number"
            hint="Enter 0 if there is no such row."
          />
          <Input {...fromQuery("encoding")} label="Text encoding" hint="For example, windows-1250." />
        </div>
        <div class="row">
          <Input
            {...fromQuery("topicFromIdPrefix")}
            label="Topic from the id"
            type="number"
            hint="How many characters at the start of each id are its topic. With 3, bio-01 gets the topic bio."
          />
          <Input {...fromQuery("idPrefix")} label="Text to add before each id" />
        </div>
      </details>
      <button class={(unclearKey ?? needsOption("columns")) ? undefined : "outline secondary"}>Read it again</button>
    </form>
  );
}

function ImportSummary({ report }: { report: ImportReport }) {
  const { found, added, updated, unchanged, skipped, duplicates, problems } = report;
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
          <button id="confirm">
            Import {plural(added + updated, "question")}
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
            {options}
          </>
        )}
        {report && (
          <>
            <ImportSummary report={report} />
            <div class="columns">
              <Card title="The first questions, with their answer keys">
                {(report.preview as BankQuestion[]).map((question, position) => (
                  <QuestionPreview
                    question={presentUnshuffled(question)}
                    label={`${position + 1}.`}
                    sourceOf={sourceOf}
                  />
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
        return { to: bankPath(bank), notice: `Imported ${plural(report.added + report.updated, "question")}.` };
      }),
  },
});
