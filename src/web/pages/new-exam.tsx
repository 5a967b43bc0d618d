import { blueprintSchema } from "../../assembly/blueprint.js";
import { slugOfTitle } from "../../banks/banks.js";
import { summariseBank } from "../../banks/search.js";
import { previewSections } from "../../exams/capacity.js";
import { createExam, newExamSchema } from "../../exams/exams.js";
import { DIFFICULTY_LEVELS } from "../../questions/question.js";
import { splitIds } from "../../requests/ids.js";
import { parse } from "../../validation.js";
import { formatNumber, plural } from "../../wording.js";
import type { Fields } from "../fields.js";
import { attempt, bankPage, isRefusal, withFieldErrors } from "../page.js";
import { Capacity } from "../parts/charts.js";
import { Checkbox, Form, Input, Select } from "../parts/form.js";
import { BankLayout, Card } from "../parts/layout.js";
import { readRules, RuleInputs } from "../parts/rules-form.js";
import { bankPath } from "../paths.js";
import { wordForPage } from "../wording.js";
import { MAX_OPTIONS } from "./questions.js";

/** No topic can have this name, since a label is trimmed. */
const EACH_TOPIC = " each";

function readSections(form: Fields) {
  return form.rows("sections").map((row) => {
    const at = (field: string) => `sections[${row}].${field}`;
    const list = (field: string, split: (text: string) => string[]) =>
      form.text(at(field)) === undefined ? undefined : split(form.raw(at(field)));
    return {
      pick: form.number(at("pick")),
      ...(form.raw(at("topic")) === EACH_TOPIC ? { per: "topic" } : { topic: form.text(at("topic")) }),
      difficulty: form.text(at("difficulty")),
      tags: list("tags", (text) => text.split(",")),
      ids: list("ids", splitIds),
    };
  });
}

/** Takes a section out of the posted form, and moves the later ones up. */
function removeSection(form: Fields, removed: number): void {
  const entries = [...form.values].filter(([name]) => name.startsWith("sections["));
  for (const [name] of entries) form.values.delete(name);
  for (const [name, value] of entries) {
    const row = parseInt(name.slice("sections[".length), 10);
    if (row !== removed) form.values.append(name.replace(/\d+/, String(row > removed ? row - 1 : row)), value);
  }
}

function Section({
  row,
  pick,
  topics,
  pool,
  canGo,
}: {
  row: number;
  pick?: number | string;
  topics: string[];
  pool: string;
  canGo: boolean;
}) {
  const at = (field: string) => `sections[${row}].${field}`;
  return (
    <fieldset>
      <legend>Section {row + 1}</legend>
      <div class="row">
        <Input name={at("pick")} label="Pick" type="number" value={pick} />
        <Select
          name={at("topic")}
          label="From topic"
          options={[["", "Any"], [EACH_TOPIC, "Each topic in turn"], ...topics.slice(0, MAX_OPTIONS)]}
        />
        <Select name={at("difficulty")} label="Difficulty" options={[["", "Any"], ...DIFFICULTY_LEVELS]} />
      </div>
      <div class="row">
        <Input name={at("tags")} label="With all these tags" />
        <Input name={at("ids")} label="Only these ids" />
      </div>
      <div class="heading">
        <p id={`pool-${row}`} data-part class="muted" aria-live="polite">
          {pool}
        </p>
        {canGo && (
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
    const isNew = form.rows("sections").length === 0;
    const sections = isNew ? [{ pick: Math.max(1, Math.min(10, inUse >> 1)) }] : readSections(form);
    const preview = await attempt(() =>
      previewSections(db, bank, parse(blueprintSchema, { sections, maxOverlap: form.number("maxOverlap") })),
    );
    function poolOf(row: number): string {
      if (isRefusal(preview)) return preview.details.section === row + 1 ? wordForPage(preview) : "";
      const sizes = preview.pools.filter(({ section }) => section === row).map(({ available }) => available);
      const total = sizes.reduce((sum, size) => sum + size, 0);
      return `${plural(total, "question")} to pick from${sizes.length > 1 ? `, in ${formatNumber(sizes.length)} topics` : ""}.`;
    }
    const left = isRefusal(preview) ? 0n : preview.total - preview.issued;
    return (
      <BankLayout bank={bank} title="New exam">
        <Form name="create" live="preview" busy="Checking the rules">
          {/* Enter presses a form's first button. */}
          <button hidden />
          <div class="columns">
            <div>
              <Card title="New exam">
                <Input name="title" label="Title" required />
                {sections.map(({ pick }, row) => (
                  <Section row={row} pick={pick} topics={topics} pool={poolOf(row)} canGo={sections.length > 1} />
                ))}
                <button name="do" value="add" class="outline secondary" formnovalidate>
                  Add a section
                </button>
              </Card>
              <Card title="Rules">
                <RuleInputs />
                <Checkbox name="shuffleQuestions" label="Shuffle the questions" checked />
                <Checkbox name="shuffleChoices" label="Shuffle the choices" checked />
              </Card>
            </div>
            <div class="sticky">
              <Card title="What this gives">
                <div id="capacity" data-part aria-live="polite">
                  {isRefusal(preview) ? (
                    <p class="error">
                      {preview.code === "invalid-request" ? "Fill in each section." : wordForPage(preview)}
                    </p>
                  ) : (
                    <>
                      <p>Papers of {plural(preview.size, "question")}.</p>
                      <Capacity
                        total={String(preview.total)}
                        issued={String(preview.issued)}
                        remaining={String(preview.atMost < left ? preview.atMost : left)}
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
      form.values.append(`sections[${form.rows("sections").length}].pick`, "1");
      return undefined;
    },
    remove: ({ form }) => {
      removeSection(form, Number(form.raw("do").split(" ")[1]));
      return undefined;
    },
    create: ({ bank, form, once }) =>
      once(async (tx) => {
        const title = form.raw("title");
        const shuffling = {
          shuffleQuestions: form.isOn("shuffleQuestions"),
          shuffleChoices: form.isOn("shuffleChoices"),
        };
        const fields = parse(newExamSchema, {
          title,
          slug: slugOfTitle(title),
          sections: readSections(form),
          ...shuffling,
          ...readRules(form),
        });
        const { slug } = await withFieldErrors({ "already-exists": "title" }, () => createExam(tx, bank, fields));
        return { to: bankPath(bank, `/exams/${slug}`), notice: "The exam is saved." };
      }),
  },
});
