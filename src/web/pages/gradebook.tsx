import { LMS_LAYOUTS, LMS_NAMES } from "../../formats/gradebook/lms-layouts.js";
import { exportGradebookInLayout } from "../../marks/layouts/export.js";
import { layoutOptionsSchema } from "../../marks/layouts/options.js";
import { tableOptionsSchema } from "../../printing/export.js";
import { parse } from "../../validation.js";
import { LinkButton } from "../components/data-display.js";
import { renderExamSelect } from "../components/exam-select.js";
import { Checkbox, HiddenFields, Input, Select } from "../components/form.js";
import { BankLayout, Card } from "../components/layout.js";
import type { FormFields } from "../form-fields.js";
import { bankPage, catchQuizmintError, isQuizmintError } from "../page.js";
import { bankPath } from "../paths.js";
import { wordForPage } from "../wording.js";
import { parseSelection, readSelection } from "./marks.js";

const optionsSchema = layoutOptionsSchema.extend(tableOptionsSchema.shape);
const readOptions = (query: FormFields) => query.pick(...optionsSchema.keyof().options);

function LayoutFields({ given }: { given: ReturnType<typeof readOptions> }) {
  const ask = ["", "Ask me if it matters"] as const;
  return (
    <>
      <div class="columns even">
        <Select
          name="layout"
          label="LMS"
          value={given.layout}
          options={LMS_LAYOUTS.map((lms) => [lms, LMS_NAMES[lms]] as const)}
        />
        <Select
          name="idType"
          label="The candidates' ids are"
          value={given.idType}
          options={[
            ["", "From this LMS's class list"],
            ["student-number", "Student numbers"],
            ["username", "Usernames"],
          ]}
        />
        <Select
          name="attempt"
          label="The paper that counts"
          value={given.attempt}
          options={[ask, ["best", "The best"], ["latest", "The latest"], ["first", "The first"]]}
        />
        <Select
          name="negative"
          label="Marks below 0"
          value={given.negative}
          options={[ask, ["zero", "Write them as 0"], ["keep", "Keep them"]]}
        />
        <Input
          name="outOf"
          type="number"
          label="Out of"
          value={given.outOf}
          hint="Leave this empty to keep the points."
        />
        <Input
          name="column"
          label="Column heading"
          value={given.column}
          hint="Leave this empty to use the exam's title."
        />
      </div>
      <Checkbox
        name="skipIncomplete"
        label="Leave out incomplete marks"
        hint="These are papers with unmarked essays, and candidates without an id."
        checked={given.skipIncomplete === "true"}
      />
    </>
  );
}

/** Tries the export first, so that its questions and warnings are seen before the file is downloaded. */
const lmsGradebookPage = bankPage({
  path: "/banks/:bank/marks/gradebook",
  async view({ db, bank, query }) {
    const [selection, given] = [readSelection(query), readOptions(query)];
    const file =
      given.layout === undefined
        ? undefined
        : await catchQuizmintError(async () =>
            exportGradebookInLayout(db, bank, parseSelection(query), parse(optionsSchema, given)),
          );
    return (
      <BankLayout bank={bank} title="Gradebook for an LMS">
        {isQuizmintError(file) && (
          <div class="notice bad" role="alert">
            {wordForPage(file)}
          </div>
        )}
        {file && !isQuizmintError(file) && (
          <Card title="The file is ready">
            {file.warnings?.map((warning) => (
              <p>{warning}</p>
            ))}
            <LinkButton href={bankPath(bank, "/gradebook", { ...selection, ...given })} isSecondary={false}>
              Download {file.filename}
            </LinkButton>
          </Card>
        )}
        <Card title="Gradebook for an LMS">
          <form>
            <HiddenFields values={{ batch: selection.batch }} />
            {!selection.batch && (await renderExamSelect(db, bank, selection.exam))}
            <LayoutFields given={given} />
            <div class="buttons">
              <button>Prepare the file</button>
            </div>
          </form>
        </Card>
      </BankLayout>
    );
  },
});

const gradebookPage = bankPage({
  path: "/banks/:bank/gradebook",
  view: ({ db, bank, query }) =>
    exportGradebookInLayout(db, bank, parseSelection(query), parse(optionsSchema, readOptions(query))),
});

export const gradebookPages = [gradebookPage, lmsGradebookPage];
