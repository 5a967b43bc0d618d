// The forms in which an author says how a class list should be read.
import { COLUMN_ROLES, type ClassList, type ColumnRole } from "../../formats/class-list/schema.js";
import type { FormFields } from "../form-fields.js";
import { Table } from "./data-display.js";
import { HiddenFields, Input, Select } from "./form.js";

export const FILE_OPTIONS = ["sheet", "headerRow", "encoding", "separator"];

const ROLE_NAMES: Record<ColumnRole, string> = {
  name: "The name",
  given: "The given name",
  family: "The family name",
  id: "The id",
  email: "The email",
  skip: "Leave out",
};

/** The file's options have a form of their own, because changing one can change which columns there are. */
export function ClassListOptions({ query, list }: { query: FormFields; list: ClassList | undefined }) {
  const needs = (options: string[]) => list?.problems.some(({ option = "" }) => options.includes(option)) ?? true;
  const fromQuery = (name: string) => ({ name, value: query.text(name) });
  return (
    <>
      {list && (
        <details open={needs(["columns"])}>
          <summary>Choose the columns</summary>
          <form data-disable-on-change="#confirm">
            <HiddenFields values={query.pick("exam", "size", ...FILE_OPTIONS)} />
            <Table
              label="Columns"
              headings={["Column", "What it holds"]}
              rows={list.columns.map(({ heading, sample, role }, position) => [
                <>
                  <bdi>{heading || `Column ${position + 1}`}</bdi>
                  <br />
                  <small class="muted">{sample}</small>
                </>,
                <Select
                  name={`role[${position}]`}
                  label={`Column ${position + 1} holds`}
                  hideLabel
                  value={role}
                  options={COLUMN_ROLES.map((choice) => [choice, ROLE_NAMES[choice]] as const)}
                />,
              ])}
            />
            <button class="outline secondary">Use these columns</button>
          </form>
        </details>
      )}
      <details open={needs(FILE_OPTIONS) || FILE_OPTIONS.some(query.text)}>
        <summary>More options</summary>
        <form data-disable-on-change="#confirm">
          <HiddenFields values={query.pick("exam", "size")} />
          {list && list.sheets.length > 1 && (
            <Select {...fromQuery("sheet")} label="Sheet" options={[["", "Detect automatically"], ...list.sheets]} />
          )}
          <Input
            {...fromQuery("headerRow")}
            label="Row with the column names"
            type="number"
            hint="Enter 0 if there is no such row."
          />
          <Input {...fromQuery("encoding")} label="Text encoding" hint="For example, windows-1250 or gbk." />
          <Input {...fromQuery("separator")} label="Character between the cells" hint='For a tab, write "tab".' />
          <button class="outline secondary">Read it again</button>
        </form>
      </details>
    </>
  );
}
