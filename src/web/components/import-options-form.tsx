// The form in which an author says how a file should be read.
import { KEY_STYLES } from "../../formats/conversion/read-options.js";
import type { Problem } from "../../formats/conversion/reading.js";
import { KEY_MEANINGS } from "../../formats/table/key-readers.js";
import { ROLES, type Role } from "../../formats/table/vocabulary.js";
import type { FormFields } from "../form-fields.js";
import { Table } from "./data-display.js";
import { HiddenFields, Input, Select } from "./form.js";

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
export const OPTION_NAMES = ["answerAs", "headerRow", "encoding", "onConflict", "idPrefix", "topicFromIdPrefix"];
const capitalise = (text: string) => text[0]!.toUpperCase() + text.slice(1);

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
