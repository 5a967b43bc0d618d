// The form in which an author says how a file should be read.
import { importOptionsSchema } from "../../banks/import/options.js";
import type { Suggestion } from "../../banks/import/report.js";
import { KEY_MARKS, KEY_STYLES, type KeyMark, type KeyStyle } from "../../formats/conversion/read-options.js";
import type { Problem } from "../../formats/conversion/reading.js";
import { KEY_MEANINGS } from "../../formats/table/key-readers.js";
import { ROLES, type Role } from "../../formats/table/vocabulary.js";
import { quote } from "../../wording.js";
import type { FormFields } from "../form-fields.js";
import { Table } from "./data-display.js";
import { Checkbox, HiddenFields, Input, Select } from "./form.js";

const ROLE_NAMES: Partial<Record<Role, string>> = {
  skip: "Leave out",
  question: "The question",
  choice: "A choice",
  choices: "All the choices",
  answer: "The right answer",
  wrong: "A wrong answer",
  flag: "Whether a choice is right",
  answers: "A list of answers",
  accepted: "Accepted answers",
  fixed: "Choices that are not shuffled",
  extras: "Quizmint's own data",
};
/** The options that the address of a preview keeps. The roles of the columns are read by `readColumnRoles`. */
export const OPTION_NAMES = Object.keys(importOptionsSchema.shape).filter(
  (name) => !["filename", "dryRun", "skipInvalid", "columns"].includes(name),
);
const OPTIONS_WITH_A_CONTROL = [
  "answerAs",
  "keyMark",
  "headerRow",
  "encoding",
  "onConflict",
  "idPrefix",
  "topicFromIdPrefix",
  "acceptDoubtful",
];
const KEY_MARK_NAMES: Record<KeyMark, string> = {
  "answer-line": "A line after the choices",
  "answer-list": "A list of answers",
  "in-question": "A letter in the question",
  sign: "A sign, such as *",
  bold: "Bold",
  highlight: "Highlighting",
  color: "The colour of the text",
  underline: "Underlining",
  italic: "Italics",
  first: "The first choice is always right",
};
const CONFLICT_CHOICES = { keep: "Keep the earlier version", replace: "Use the later version from the file" };
const capitalise = (text: string) => text[0]!.toUpperCase() + text.slice(1);

/** Says in words what the options mean. Options such as `columns` are left to the preview, which shows their effect. */
export function describeImportOptions({
  answerAs,
  keyMark,
  withoutKey,
  onConflict,
  sheet,
  encoding,
}: Suggestion): string {
  return [
    answerAs && `How the right answer is given: ${KEY_MEANINGS[answerAs as KeyStyle]}.`,
    keyMark && `What shows the right answer: ${KEY_MARK_NAMES[keyMark as KeyMark].toLowerCase()}.`,
    withoutKey === "essay" && "A question without choices or an answer is an essay.",
    withoutKey === "answer-below" && "The text below a question without choices is its answer.",
    onConflict &&
      `${CONFLICT_CHOICES[onConflict as keyof typeof CONFLICT_CHOICES]} of a question with two answer keys.`,
    sheet && `Only the sheet ${quote(String(sheet))} is read.`,
    encoding && `The text is read as ${String(encoding)}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

export function readColumnRoles(query: FormFields): string | undefined {
  return (
    query
      .rowNumbers("role")
      .map((column) => query.raw(`role[${column}]`))
      .join() || query.text("columns")
  );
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

export function ImportOptionsForm({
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
  const unclearKey = problems.find(({ code, option }) => code === "unclear-key" && option !== "keyMark");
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
  const keyMarkSelect = (
    <Select
      {...fromQuery("keyMark")}
      label="What shows the right answer in a typed exam"
      options={[["", "Detect automatically"], ...KEY_MARKS.map((mark) => [mark, KEY_MARK_NAMES[mark]] as const)]}
    />
  );
  const conflictSelect = (
    <Select
      {...fromQuery("onConflict")}
      label="If a question is already there with a different answer key, or was edited in Quizmint"
      options={[["", "Keep the earlier version, and tell me"], ...Object.entries(CONFLICT_CHOICES)]}
    />
  );
  return (
    <form data-progress-label="Reading the file" data-disable-on-change="#confirm">
      {unclearKey && answerStyleSelect}
      {needsOption("keyMark") && keyMarkSelect}
      {columns ? <ColumnRoleTable columns={columns} /> : <HiddenFields values={{ columns: readColumnRoles(query) }} />}
      {needsOption("onConflict") && conflictSelect}
      {(needsOption("acceptDoubtful") || query.has("acceptDoubtful")) && (
        <Checkbox
          name="acceptDoubtful"
          label="Import the questions that look misread"
          checked={query.has("acceptDoubtful")}
        />
      )}
      <HiddenFields values={query.pick(...OPTION_NAMES.filter((name) => !OPTIONS_WITH_A_CONTROL.includes(name)))} />
      <Select {...fromQuery("bank")} label="Import into" options={[["", "A new bank"], ...banks]} />
      <details
        open={needsOption("encoding") || needsOption("idPrefix") || columns?.every(({ heading }) => heading === "")}
      >
        <summary>More options</summary>
        {!unclearKey && answerStyleSelect}
        {!needsOption("keyMark") && keyMarkSelect}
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
