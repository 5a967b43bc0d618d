// Shows the mark for one question of a paper, and the form that sets that mark by hand.
import { handMarkSchema } from "../../marks/hand-marks.js";
import type { Result } from "../../marks/result.js";
import { parse } from "../../validation.js";
import type { FormFields } from "../form-fields.js";
import { Form, Input } from "./form.js";

interface MarkProps {
  code: string;
  marked: Result["questions"][number];
}

export function MarkForm({ code, marked }: MarkProps) {
  return (
    <Form name="mark" about={`${code} ${marked.id}`} class="filters mark">
      <Input name="points" label={`Points of ${marked.maxScore}`} type="number" value={marked.score} />
      <button class="outline secondary">Set the mark</button>
    </Form>
  );
}

export function readMarkForm(form: FormFields) {
  const [, code = "", id = ""] = /^(\S+) (.*)$/.exec(form.raw("about")) ?? [];
  return { code, id, mark: parse(handMarkSchema, { points: form.number("points") ?? null }) };
}

export function MarkedAnswer({ code, marked }: MarkProps) {
  const { answer, score, maxScore, dropped, markedBy } = marked;
  const badgeText = dropped
    ? "dropped"
    : score === null
      ? "not marked yet"
      : `${score} of ${maxScore}${markedBy ? `, marked by ${markedBy}` : ""}`;
  return (
    <details class="given-answer" open={score === null}>
      <summary>
        <span class={`badge ${score === null || dropped ? "warn" : score >= maxScore ? "" : "bad"}`}>{badgeText}</span>{" "}
        <bdi>{[answer].flat().join(" | ") || "No answer"}</bdi>
      </summary>
      {!dropped && <MarkForm code={code} marked={marked} />}
    </details>
  );
}
