// An exam's rules as the fields of a form, and back.
import type { Band } from "../../assembly/exam-rules.js";
import type { Exam } from "../../exams/exams.js";
import { splitIds } from "../../requests/ids.js";
import type { Fields } from "../fields.js";
import { Checkbox, Input, Select, TextArea } from "./form.js";

const groupsText = (groups: string[][] | undefined) => groups?.map((ids) => ids.join(", ")).join("\n") ?? "";
const bandText = (band: Band | undefined) => band && `Now a total from ${band.min} to ${band.max}.`;

export function RuleInputs({ exam }: { exam?: Exam }) {
  return (
    <>
      <div class="row">
        <Input
          name="maxOverlap"
          label="Overlap limit"
          type="number"
          value={exam?.maxOverlap}
          hint="The most questions that any two papers share."
        />
        <Select
          name="retakes"
          label="A retake gets"
          value={exam?.retakes}
          options={[
            ["", "Any new paper"],
            ["fresh", "Questions not seen before"],
            ["same", "The same paper"],
          ]}
        />
      </div>
      <Checkbox name="balance" label="Use the questions evenly" checked={exam?.balance} />
      <Checkbox
        name="equalDifficulty"
        label="Make papers equally hard"
        checked={exam?.totalDifficulty !== undefined}
        hint={bandText(exam?.totalDifficulty)}
      />
      <Checkbox
        name="equalPoints"
        label="Give papers equal points"
        checked={exam?.totalPoints !== undefined}
        hint={bandText(exam?.totalPoints)}
      />
      <Checkbox name="nearDuplicatesApart" label="Keep similar questions off the same paper" />
      <details open={Boolean(exam?.neverTogether ?? exam?.alwaysTogether)}>
        <summary>Questions that belong apart, or together</summary>
        <TextArea
          name="neverTogether"
          label="Never together"
          rows={2}
          value={groupsText(exam?.neverTogether)}
          hint="A list of ids on each line. A paper has at most one of a list."
        />
        <TextArea
          name="alwaysTogether"
          label="Always together"
          rows={2}
          value={groupsText(exam?.alwaysTogether)}
          hint="A paper has all of a list, in this order, or none."
        />
      </details>
      <TextArea name="instructions" label="Instructions on each paper" rows={2} value={exam?.instructions} />
    </>
  );
}

/** As a change to `exam`: null takes a rule away, and a rule that stays is not mentioned. */
export function readRules(form: Fields, exam?: Exam): Record<string, unknown> {
  const groups = (name: "neverTogether" | "alwaysTogether") =>
    form.text(name) === undefined
      ? null
      : form.text(name) === groupsText(exam?.[name])
        ? undefined
        : form.lines(name).map(splitIds);
  const equal = (name: string, rule: "totalDifficulty" | "totalPoints") =>
    !form.isOn(name) ? { [rule]: null } : exam?.[rule] ? {} : { [name]: true };
  const rules = {
    maxOverlap: form.number("maxOverlap") ?? null,
    retakes: form.text("retakes") ?? null,
    balance: form.isOn("balance") || null,
    instructions: form.text("instructions") ?? null,
    nearDuplicatesApart: form.isOn("nearDuplicatesApart") || undefined,
    neverTogether: groups("neverTogether"),
    alwaysTogether: groups("alwaysTogether"),
    ...equal("equalDifficulty", "totalDifficulty"),
    ...equal("equalPoints", "totalPoints"),
  };
  return Object.fromEntries(
    Object.entries(rules).filter(([, value]) => value !== undefined && (exam !== undefined || value !== null)),
  );
}
