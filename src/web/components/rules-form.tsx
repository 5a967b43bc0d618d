// Renders an exam's rules as form fields, and reads the posted fields back into rules.
import type { Band } from "../../assembly/exam-rules.js";
import type { Exam } from "../../exams/exams.js";
import { splitIds } from "../../requests/ids.js";
import type { FormFields } from "../form-fields.js";
import { AppearanceInputs, readAppearance } from "./appearance-form.js";
import { Checkbox, Input, Select, TextArea } from "./form.js";
import { ExamScoringInputs, readScoring } from "./scoring-form.js";

const formatGroups = (groups: string[][] | undefined) => groups?.map((ids) => ids.join(", ")).join("\n") ?? "";
const describeRange = (band: Band | undefined) =>
  band && `The total of each paper must currently be from ${band.min} to ${band.max}.`;

function AvoidedExamInputs({ exam, exams }: { exam?: Exam; exams: Exam[] }) {
  const avoided = exam?.avoidExams ?? [];
  // An avoided exam that is not among those listed still gets a box, so that saving does not remove it.
  const titles = new Map([
    ...avoided.map((slug) => [slug, slug] as const),
    ...exams.map(({ slug, title }) => [slug, title] as const),
  ]);
  const others = [...titles].filter(([slug]) => slug !== exam?.slug);
  if (others.length === 0) return null;
  return (
    <details open={avoided.length > 0}>
      <summary>Avoid the questions of other exams</summary>
      {others.map(([slug, title]) => (
        <Checkbox name="avoidExams" value={slug} label={title} checked={avoided.includes(slug)} />
      ))}
      <Select
        name="avoidFor"
        label="A candidate does not get"
        value={exam?.avoidFor}
        options={[
          ["", "Any question that those exams have used"],
          ["candidate", "The questions that they had in those exams"],
        ]}
      />
    </details>
  );
}

/** `exams` are the bank's exams, which this one may avoid. */
export function RuleInputs({ exam, exams, images }: { exam?: Exam; exams: Exam[]; images: readonly string[] }) {
  return (
    <>
      <div class="row">
        <Input
          name="maxOverlap"
          label="Overlap limit"
          type="number"
          value={exam?.maxOverlap}
          hint="The maximum number of questions that any two papers may share."
        />
        <Select
          name="retakes"
          label="In a retake, a candidate gets"
          value={exam?.retakes}
          options={[
            ["", "Any new paper"],
            ["fresh", "Questions they have not seen"],
            ["same", "The same paper as before"],
          ]}
        />
      </div>
      <Checkbox name="balance" label="Use the questions evenly" checked={exam?.balance} />
      <Checkbox
        name="equalDifficulty"
        label="Make papers equally hard"
        checked={exam?.totalDifficulty !== undefined}
        hint={describeRange(exam?.totalDifficulty)}
      />
      <Checkbox
        name="equalPoints"
        label="Give all papers the same total points"
        checked={exam?.totalPoints !== undefined}
        hint={describeRange(exam?.totalPoints)}
      />
      <Checkbox name="nearDuplicatesApart" label="Keep similar questions off the same paper" />
      <details open={Boolean(exam?.neverTogether ?? exam?.alwaysTogether)}>
        <summary>Keep certain questions apart or together</summary>
        <TextArea
          name="neverTogether"
          label="Never together"
          rows={2}
          value={formatGroups(exam?.neverTogether)}
          hint="Write one group of question ids on each line. A paper has at most one question from each group."
        />
        <TextArea
          name="alwaysTogether"
          label="Always together"
          rows={2}
          value={formatGroups(exam?.alwaysTogether)}
          hint="Write one group of question ids on each line. A paper has the whole group, in this order, or none of it."
        />
      </details>
      <AvoidedExamInputs exam={exam} exams={exams} />
      <ExamScoringInputs scoring={exam?.scoring} />
      <TextArea name="instructions" label="Instructions on each paper" rows={2} value={exam?.instructions} />
      <AppearanceInputs appearance={exam} images={images} unset="Default" />
    </>
  );
}

/** Reads the rules as a change to `exam`: null removes a rule, and a rule that is left out stays as it is. */
export function readRules(form: FormFields, exam?: Exam): Record<string, unknown> {
  const groups = (name: "neverTogether" | "alwaysTogether") =>
    form.text(name) === undefined
      ? null
      : form.text(name) === formatGroups(exam?.[name])
        ? undefined
        : form.lines(name).map(splitIds);
  const readEqualTotalRule = (name: string, rule: "totalDifficulty" | "totalPoints") =>
    !form.has(name) ? { [rule]: null } : exam?.[rule] ? {} : { [name]: true };
  const rules = {
    maxOverlap: form.number("maxOverlap") ?? null,
    retakes: form.text("retakes") ?? null,
    avoidExams: form.has("avoidExams") ? form.all("avoidExams") : null,
    avoidFor: form.text("avoidFor") ?? null,
    balance: form.has("balance") || null,
    instructions: form.text("instructions") ?? null,
    ...readAppearance(form),
    scoring: readScoring(form, exam?.scoring),
    nearDuplicatesApart: form.has("nearDuplicatesApart") || undefined,
    neverTogether: groups("neverTogether"),
    alwaysTogether: groups("alwaysTogether"),
    ...readEqualTotalRule("equalDifficulty", "totalDifficulty"),
    ...readEqualTotalRule("equalPoints", "totalPoints"),
  };
  return Object.fromEntries(
    Object.entries(rules).filter(([, value]) => value !== undefined && (exam !== undefined || value !== null)),
  );
}
