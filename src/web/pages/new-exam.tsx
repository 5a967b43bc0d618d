import { blueprintSchema } from "../../assembly/blueprint.js";
import { slugOfTitle } from "../../banks/banks.js";
import { summariseBank } from "../../banks/search.js";
import { previewSections } from "../../exams/capacity.js";
import { createExam, newExamSchema, listExams } from "../../exams/exams.js";
import { DIFFICULTY_LEVELS } from "../../questions/question.js";
import { splitIds } from "../../requests/ids.js";
import { LIMITS } from "../../limits.js";
import { parse } from "../../validation.js";
import { formatNumber, plural } from "../../wording.js";
import { listLogoOptions } from "../components/appearance-form.js";
import { CapacitySummary } from "../components/charts.js";
import { Checkbox, Form, Input, Select, TextArea } from "../components/form.js";
import { BankLayout, Card } from "../components/layout.js";
import { readRules, RuleInputs } from "../components/rules-form.js";
import type { FormFields } from "../form-fields.js";
import { bankPage, catchQuizmintError, isQuizmintError, withFieldErrors } from "../page.js";
import { bankPath } from "../paths.js";
import { wordForPage } from "../wording.js";
import { MAX_OPTIONS } from "./questions.js";

/** The value of the option "Each topic in turn". No real topic starts with a space, because topics are trimmed. */
const EACH_TOPIC = " each";

function readSections(form: FormFields) {
  return form.rowNumbers("sections").map((row) => {
    const fieldName = (field: string) => `sections[${row}].${field}`;
    const readList = (field: string, split: (text: string) => string[]) =>
      form.text(fieldName(field)) === undefined ? undefined : split(form.raw(fieldName(field)));
    return {
      title: form.text(fieldName("title")),
      instructions: form.text(fieldName("instructions")),
      pick: form.number(fieldName("pick")),
      passages: form.number(fieldName("passages")),
      ...(form.raw(fieldName("topic")) === EACH_TOPIC ? { per: "topic" } : { topic: form.text(fieldName("topic")) }),
      difficulty: form.text(fieldName("difficulty")),
      tags: readList("tags", (text) => text.split(",")),
      ids: readList("ids", splitIds),
    };
  });
}

/** Removes a section from the posted form, and renumbers the sections after it. */
function removeSection(form: FormFields, removed: number): void {
  const entries = [...form.values].filter(([name]) => name.startsWith("sections["));
  for (const [name] of entries) form.values.delete(name);
  for (const [name, value] of entries) {
    const row = parseInt(name.slice("sections[".length), 10);
    if (row !== removed) form.values.append(name.replace(/\d+/, String(row > removed ? row - 1 : row)), value);
  }
}

function SectionFields({
  row,
  pick,
  topics,
  pool,
  canRemove,
}: {
  row: number;
  pick?: number | string;
  topics: string[];
  pool: string;
  canRemove: boolean;
}) {
  const fieldName = (field: string) => `sections[${row}].${field}`;
  return (
    <fieldset>
      <legend>Section {row + 1}</legend>
      <div class="row">
        <Input name={fieldName("pick")} label="Pick" type="number" value={pick} hint="How many questions." />
        <Select
          name={fieldName("topic")}
          label="From topic"
          options={[["", "Any"], [EACH_TOPIC, "Each topic in turn"], ...topics.slice(0, MAX_OPTIONS)]}
        />
        <Select name={fieldName("difficulty")} label="Difficulty" options={[["", "Any"], ...DIFFICULTY_LEVELS]} />
      </div>
      <div class="row">
        <Input name={fieldName("tags")} label="With all these tags" />
        <Input name={fieldName("ids")} label="Only these question ids" />
        <Input
          name={fieldName("passages")}
          label="Passages"
          type="number"
          hint="If you set this, a paper takes so many passages, and Pick is the number of questions of each."
        />
      </div>
      <div class="row">
        <Input name={fieldName("title")} label="Heading on the paper" />
        <TextArea name={fieldName("instructions")} label="Text below the heading" rows={1} />
      </div>
      <div class="heading">
        <p id={`pool-${row}`} data-live-region class="muted" aria-live="polite">
          {pool}
        </p>
        {canRemove && (
          <button name="do" value={`remove ${row}`} class="outline secondary" formnovalidate>
            Remove section {row + 1}
          </button>
        )}
      </div>
    </fieldset>
  );
}

export const newExamPage = bankPage({
  path: "/banks/:bank/exams/\\+new",
  async view({ db, bank, form }) {
    const { topics, inUse } = await summariseBank(db, bank);
    const isNew = form.rowNumbers("sections").length === 0;
    const sections = isNew ? [{ pick: Math.max(1, Math.min(10, inUse >> 1)) }] : readSections(form);
    const preview = await catchQuizmintError(() =>
      previewSections(db, bank, parse(blueprintSchema, { sections, maxOverlap: form.number("maxOverlap") })),
    );
    function describePool(row: number): string {
      if (isQuizmintError(preview)) return preview.details.section === row + 1 ? wordForPage(preview) : "";
      const sizes = preview.pools.filter(({ section }) => section === row).map(({ available }) => available);
      const total = sizes.reduce((sum, size) => sum + size, 0);
      const passages = preview.pools.reduce((sum, pool) => sum + (pool.section === row ? pool.passages : 0), 0);
      if (passages > 0) return `${plural(passages, "passage")} with ${plural(total, "question")} to pick from.`;
      return `${plural(total, "question")} to pick from${sizes.length > 1 ? `, in ${formatNumber(sizes.length)} topics` : ""}.`;
    }
    const remainingSets = isQuizmintError(preview) ? 0n : preview.total - preview.issued;
    return (
      <BankLayout bank={bank} title="New exam">
        <Form name="create" liveAction="preview" progressLabel="Checking the rules">
          {/* The Enter key activates a form's first button. This one saves the exam instead of changing a section. */}
          <button hidden />
          <div class="columns">
            <div>
              <Card title="New exam">
                <Input name="title" label="Title" required />
                {sections.map(({ pick }, row) => (
                  <SectionFields
                    row={row}
                    pick={pick}
                    topics={topics}
                    pool={describePool(row)}
                    canRemove={sections.length > 1}
                  />
                ))}
                <button name="do" value="add" class="outline secondary" formnovalidate>
                  Add a section
                </button>
              </Card>
              <Card title="Rules">
                <RuleInputs
                  exams={(await listExams(db, bank, { limit: LIMITS.itemsPerPage })).data}
                  images={await listLogoOptions(db, bank)}
                />
                <Checkbox
                  name="showSections"
                  label="Keep the sections in order, under their headings"
                  hint="Questions are then shuffled only inside their section. This is always so if you give a section a heading or a text."
                />
                <Checkbox name="shuffleQuestions" label="Shuffle the questions" checked />
                <Checkbox name="shuffleChoices" label="Shuffle the choices" checked />
              </Card>
            </div>
            <div class="sticky">
              <Card title="Possible papers">
                <div id="capacity" data-live-region aria-live="polite">
                  {isQuizmintError(preview) ? (
                    <p class="error">
                      {preview.code === "invalid-request" ? "Fill in each section." : wordForPage(preview)}
                    </p>
                  ) : (
                    <>
                      <p>Each paper has {plural(preview.size, "question")}.</p>
                      <CapacitySummary
                        total={String(preview.total)}
                        issued={String(preview.issued)}
                        remaining={String(preview.atMost < remainingSets ? preview.atMost : remainingSets)}
                        upperBound={preview.atMost < preview.total}
                      />
                    </>
                  )}
                </div>
                <button>Save the exam</button>
              </Card>
            </div>
          </div>
        </Form>
      </BankLayout>
    );
  },
  actions: {
    preview: () => undefined,
    add: ({ form }) => {
      form.values.append(`sections[${form.rowNumbers("sections").length}].pick`, "1");
      return undefined;
    },
    remove: ({ form }) => {
      removeSection(form, Number(form.raw("do").split(" ")[1]));
      return undefined;
    },
    create: ({ bank, form, submitOnce }) =>
      submitOnce(async (tx) => {
        const title = form.raw("title");
        const shuffling = {
          shuffleQuestions: form.has("shuffleQuestions"),
          shuffleChoices: form.has("shuffleChoices"),
        };
        const sections = readSections(form);
        const hasHeadings = sections.some((section) => section.title ?? section.instructions);
        const fields = parse(newExamSchema, {
          title,
          slug: slugOfTitle(title),
          sections,
          ...((hasHeadings || form.has("showSections")) && { showSections: true }),
          ...shuffling,
          ...readRules(form),
        });
        const { slug } = await withFieldErrors({ "already-exists": "title" }, () => createExam(tx, bank, fields));
        return { to: bankPath(bank, `/exams/${slug}`), notice: "The exam is saved." };
      }),
  },
});
