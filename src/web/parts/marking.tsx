// A question's mark on one paper, and the form that sets it by hand.
import { handMarkSchema } from "../../marks/responses.js";
import type { Result } from "../../marks/result.js";
import { parse } from "../../validation.js";
import type { Fields } from "../fields.js";
import { Form, Input } from "./form.js";

interface Props {
  code: string;
  marked: Result["questions"][number];
}

export function MarkForm({ code, marked }: Props) {
  return (
    <Form name="mark" about={`${code} ${marked.id}`} class="filters mark">
      <Input name="points" label={`Points of ${marked.maxScore}`} type="number" value={marked.score} />
      <button class="outline secondary">Set the mark</button>
    </Form>
  );
}

export function readMarkForm(form: Fields) {
  const [, code = "", id = ""] = /^(\S+) (.*)$/.exec(form.raw("about")) ?? [];
  return { code, id, mark: parse(handMarkSchema, { points: form.number("points") ?? null }) };
}

export function Marked({ code, marked }: Props) {
  const { answer, score, maxScore, dropped, markedBy } = marked;
  const verdict = dropped
    ? "dropped"
    : score === null
      ? "to mark"
      : `${score} of ${maxScore}${markedBy ? `, by ${markedBy}` : ""}`;
  return (
    <details class="given" open={score === null}>
      <summary>
        <span class={`badge ${score === null || dropped ? "warn" : score >= maxScore ? "" : "bad"}`}>{verdict}</span>{" "}
        <bdi>{[answer].flat().join(" | ") || "No answer"}</bdi>
      </summary>
      {!dropped && <MarkForm code={code} marked={marked} />}
    </details>
  );
}
