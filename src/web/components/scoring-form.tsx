// Renders the scoring rule of an exam or a question as form fields, and reads it back.
import type { QuestionType } from "../../questions/question.js";
import type { Scoring } from "../../questions/scoring-rule.js";
import type { FormFields } from "../form-fields.js";
import { Input, Select } from "./form.js";

const PARTIAL = "Partial credit for each right choice";
const ALL_OR_NOTHING = ["all-or-nothing", "All or nothing"] as const;

function WrongChoiceCost({ scoring, ifEmpty }: { scoring?: Scoring; ifEmpty: string }) {
  return (
    <Input
      name="scoring.wrong"
      label="Negative marking"
      type="number"
      value={scoring?.wrong}
      hint={`The share of its points that a wrong answer to a single-choice or true-or-false question costs, such as 0.25. ${ifEmpty}`}
    />
  );
}

export function ExamScoringInputs({ scoring }: { scoring?: Scoring }) {
  return (
    <div class="row">
      <WrongChoiceCost scoring={scoring} ifEmpty="An unanswered question costs nothing." />
      <Select
        name="scoring.multiple"
        label="Multiple-answer questions"
        value={scoring?.multiple}
        // Partial credit is the default, and saving the form must not change how the exam stores it.
        options={[[scoring?.multiple === "partial" ? "partial" : "", PARTIAL], ALL_OR_NOTHING]}
        hint="With all or nothing, a candidate must pick exactly the right choices."
      />
    </div>
  );
}

export function QuestionScoringInputs({ type, scoring }: { type: QuestionType; scoring?: Scoring }) {
  if (type !== "multiple")
    return <WrongChoiceCost scoring={scoring} ifEmpty="Leave this empty to use the exam's rule." />;
  return (
    <Select
      name="scoring.multiple"
      label="Scoring"
      value={scoring?.multiple}
      options={[["", "As the exam says"], ["partial", PARTIAL], ALL_OR_NOTHING]}
    />
  );
}

/** Returns null if no rule is set. A rule that has no field in the form stays as it is stored. */
export function readScoring(form: FormFields, stored: Scoring | undefined): Record<string, unknown> | null {
  const rules = Object.entries({
    wrong: form.has("scoring.wrong") ? form.number("scoring.wrong") : stored?.wrong,
    multiple: form.has("scoring.multiple") ? form.text("scoring.multiple") : stored?.multiple,
  }).filter(([, value]) => value !== undefined);
  return rules.length > 0 ? Object.fromEntries(rules) : stored && Object.keys(stored).length === 0 ? stored : null;
}

export function describeScoring({ wrong, multiple }: Scoring = {}): string {
  return [
    wrong ? `A wrong choice costs ${wrong} of the question's points.` : "There is no negative marking.",
    `Multiple-answer questions ${multiple === "all-or-nothing" ? "are all or nothing" : "earn partial credit"}.`,
  ].join(" ");
}
