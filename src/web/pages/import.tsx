// Shows a file as it is understood, lets the author settle what is unclear, and imports it.
import { importOptionsSchema } from "../../banks/import/options.js";
import type { ImportReport } from "../../banks/import/report.js";
import { KEY_STYLES } from "../../formats/conversion/read-options.js";
import type { Problem } from "../../formats/conversion/reading.js";
import { toDataUri } from "../../formats/images/image-type.js";
import { KEY_MEANINGS } from "../../formats/table/marking.js";
import { ROLES, type Role } from "../../formats/table/vocabulary.js";
import { presentUnshuffled } from "../../questions/present.js";
import type { BankQuestion } from "../../questions/question.js";
import { parse } from "../../validation.js";
import { formatNumber, plural, quote } from "../../wording.js";
import type { Fields } from "../fields.js";
import { getOwnBank, listOwnBanks } from "../own-banks.js";
import { attempt, isRefusal, userPage, type PageRequest } from "../page.js";
import { Form, Hidden, Input, Select } from "../parts/form.js";
import { Card, Layout } from "../parts/layout.js";
import { Preview } from "../parts/preview.js";
import { Problems } from "../parts/problems.js";
import { Facts, Table } from "../parts/values.js";
import { bankPath } from "../paths.js";
import { getUpload, importFor } from "../uploads.js";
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
  fixed: "Fixed choices",
  extras: "Quizmint's own data",
};
const capitalised = (text: string) => text[0]!.toUpperCase() + text.slice(1);

function columnsOf(query: Fields): string | undefined {
  return (
    query
      .rows("role")
      .map((column) => query.raw(`role[${column}]`))
      .join() || query.text("columns")
  );
}

/** A preview takes the good questions, so that it can show them beside the bad. */
async function runImport(visit: PageRequest, db: PageRequest["db"], dryRun: boolean) {
  const { user, params, query, form } = visit;
  const { filename, bytes } = await getUpload(db, user, params.token!);
  const slug = query.text("bank");
  const given = query.pick("answerAs", "headerRow", "encoding", "onConflict", "idPrefix", "topicFromIdPrefix");
  const options = parse(importOptionsSchema, { ...given, filename, columns: columnsOf(query) });
  const bank = slug === undefined ? undefined : await getOwnBank(db, user, slug);
  return importFor(db, visit, bank, bytes, { ...options, dryRun, skipInvalid: dryRun || form.isOn("skipInvalid") });
}

function Columns({ columns }: { columns: NonNullable<Problem["columns"]> }) {
  const options = ROLES.map((role) => [role, ROLE_NAMES[role] ?? capitalised(role)] as const);
  return (
    <Table
      label="Columns"
      headings={["Column", "It starts with", "It holds"]}
      rows={columns.map(({ heading, sample, role }, place) => [
        heading || `Column ${place + 1}`,
        <span class="muted">{sample}</span>,
        <Select
          name={`role[${place}]`}
          label={`Column ${place + 1} holds`}
          hidesLabel
          value={role}
          options={options}
        />,
      ])}
    />
  );
}

function Options({ query, problems, banks }: { query: Fields; problems: Problem[]; banks: [string, string][] }) {
  const asks = (option: string) => problems.some((problem) => problem.option === option);
  const columns = problems.find((problem) => problem.columns)?.columns;
  const unclearKey = problems.find(({ code }) => code === "unclear-key");
  const styles = KEY_STYLES.filter((style) => unclearKey?.candidates?.includes(style) ?? true);
  const given = (name: string) => ({ name, value: query.text(name) });
  const key = (
    <Select
      {...given("answerAs")}
      label="How the right answer is given"
      options={[
        ["", unclearKey ? "Choose…" : "Work it out"],
        ...styles.map((style) => [style, capitalised(KEY_MEANINGS[style])] as const),
      ]}
    />
  );
  const conflict = (
    <Select
      {...given("onConflict")}
      label="The same question with another key, or edited since"
      options={[
        ["", "Keep the earlier one, and tell me"],
        ["keep", "Keep the earlier one"],
        ["replace", "Take the later one from the file"],
      ]}
    />
  );
  return (
    <form data-busy="Reading the file" data-outdates="#confirm">
      {unclearKey && key}
      {columns ? <Columns columns={columns} /> : <Hidden values={{ columns: columnsOf(query) }} />}
      {asks("onConflict") && conflict}
      <Select {...given("bank")} label="Import into" options={[["", "A new bank"], ...banks]} />
      <details open={asks("encoding") || asks("idPrefix") || columns?.every(({ heading }) => heading === "")}>
        <summary>More options</summary>
        {!unclearKey && key}
        {!asks("onConflict") && conflict}
        <div class="row">
          <Input {...given("headerRow")} label="Row of the headings" type="number" hint="0 for none." />
          <Input {...given("encoding")} label="Code page" hint="Such as windows-1250." />
        </div>
        <div class="row">
          <Input
            {...given("topicFromIdPrefix")}
            label="Topic from the id"
            type="number"
            hint="Its first so many characters."
          />
          <Input {...given("idPrefix")} label="Put before each id" />
        </div>
      </details>
      <button class={(unclearKey ?? asks("columns")) ? undefined : "outline secondary"}>Read it again</button>
    </form>
  );
}

function Summary({ report }: { report: ImportReport }) {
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
      <Facts
        large
        facts={{
          Found: formatNumber(found),
          ...Object.fromEntries(counts.map(([label, count]) => [label, formatNumber(count)])),
        }}
      />
      {added + updated === 0 ? (
        <p>There is nothing new to import.</p>
      ) : (
        <Form name="confirm" busy="Importing">
          <Hidden values={{ skipInvalid: errors > 0 ? "true" : undefined }} />
          <button id="confirm">
            Import {plural(added + updated, "question")}
            {errors > 0 && `, and leave out ${formatNumber(errors)}`}
          </button>
        </Form>
      )}
    </article>
  );
}

function Findings({ report }: { report: ImportReport }) {
  const { problems, ignored, duplicates, nearDuplicates, nearDuplicateCount } = report;
  const alike = nearDuplicates.slice(0, 5).map(({ texts }) => ({ message: texts.map(quote).join(" is like ") }));
  return (
    <>
      {problems.length + ignored.length > 0 && (
        <Card title="Problems">
          <Problems problems={[...problems, ...ignored].sort((a, b) => a.severity.localeCompare(b.severity))} />
        </Card>
      )}
      {duplicates.length > 0 && (
        <Card title="Duplicates">
          <Problems problems={duplicates} />
        </Card>
      )}
      {alike.length > 0 && (
        <Card title={`${plural(nearDuplicateCount, "pair")} of similar questions`}>
          <Problems problems={alike} />
          <p class="muted">Both of a pair are imported. You can sort them out afterwards.</p>
        </Card>
      )}
    </>
  );
}

export const importPage = userPage({
  path: "/imports/:token",
  async view(visit) {
    const { db, user, params, query } = visit;
    const { filename } = await getUpload(db, user, params.token!);
    const result = await attempt(() => runImport(visit, db, true));
    const report = isRefusal(result) ? undefined : result.report;
    const problems = isRefusal(result)
      ? ((result.details.problems ?? []) as Problem[])
      : [...result.report.problems, ...result.report.ignored];
    const banks = (await listOwnBanks(db, user)).map(({ slug, title }): [string, string] => [slug, title]);
    const sourceOf = (name: string) =>
      toDataUri(isRefusal(result) ? undefined : result.images.find((image) => image.name === name)?.bytes);
    const options = (
      <Card title="How to read it">
        <Options query={query} problems={problems} banks={banks} />
      </Card>
    );
    return (
      <Layout
        title={`Import ${filename}`}
        lead={`Into ${banks.find(([slug]) => slug === query.text("bank"))?.[1] ?? "a new bank"}. Nothing is stored until you confirm.`}
      >
        {isRefusal(result) && (
          <>
            <div class="notice bad" role="alert">
              {wordForPage(result)}
            </div>
            {options}
          </>
        )}
        {report && (
          <>
            <Summary report={report} />
            <div class="columns">
              <Card title="The first questions, with their keys">
                {(report.preview as BankQuestion[]).map((question, place) => (
                  <Preview question={presentUnshuffled(question)} label={`${place + 1}.`} sourceOf={sourceOf} />
                ))}
              </Card>
              <div>
                <Findings report={report} />
                {options}
              </div>
            </div>
          </>
        )}
      </Layout>
    );
  },
  actions: {
    confirm: (visit) =>
      visit.once(async (tx) => {
        const { bank, report } = await runImport(visit, tx, false);
        return { to: bankPath(bank), notice: `Imported ${plural(report.added + report.updated, "question")}.` };
      }),
  },
});
