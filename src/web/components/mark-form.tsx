// Shows the mark for one question of a paper, and the form that sets that mark by hand.
import type { ComponentChildren } from "preact";
import { useContext } from "preact/hooks";
import type { Bank } from "../../banks/banks.js";
import type { Db } from "../../db/client.js";
import { RichText, type ImageSource } from "../../formats/print/question.js";
import { handMarkSchema, markByHand } from "../../marks/hand-marks.js";
import { getResult } from "../../marks/responses.js";
import type { Result } from "../../marks/result.js";
import type { Question } from "../../questions/question.js";
import { parse } from "../../validation.js";
import type { FormFields } from "../form-fields.js";
import { RenderContext } from "../render-context.js";
import { Form, Input, TextArea } from "./form.js";

interface MarkProps {
  code: string;
  marked: Result["questions"][number];
}

export function MarkingGuide({ question, sourceOf }: { question: Question; sourceOf: ImageSource }) {
  if (question.type !== "essay" || !question.rubric) return null;
  return (
    <div class="key-note guide">
      <b>Marking guide:</b> <RichText text={question.rubric} context={{ format: question.format, sourceOf }} />
    </div>
  );
}

export function MarkForm({ code, marked }: MarkProps) {
  return (
    <Form name="mark" about={`${code} ${marked.id}`} class="filters mark">
      <Input name="points" label={`Points of ${marked.maxScore}`} type="number" value={marked.score} />
      <TextArea name="comment" label="Comment (optional)" rows={1} value={marked.comment} />
      <button class="outline secondary">Set the mark</button>
      {marked.markedBy && <p class="key-note">To remove the mark that was given by hand, empty both fields.</p>}
    </Form>
  );
}

export function readMarkTarget(form: FormFields) {
  const [, code = "", id = ""] = /^(\S+) (.*)$/.exec(form.raw("about")) ?? [];
  return { code, id };
}

/** A form that has no field for the comment keeps the stored one. */
export async function markFromForm(db: Db, bank: Bank, form: FormFields, actor: string): Promise<Result> {
  const { code, id } = readMarkTarget(form);
  const points = form.number("points") ?? null;
  const comment =
    form.has("comment") || points === null
      ? form.text("comment")
      : (await getResult(db, bank, code)).questions.find((question) => question.id === id)?.comment;
  return markByHand(db, bank, code, id, parse(handMarkSchema, { points, comment }), actor);
}

/** `children` is shown above the form, for the person who marks. */
export function MarkedAnswer({ code, marked, children }: MarkProps & { children: ComponentChildren }) {
  const posted = useContext(RenderContext).posted?.form;
  const { answer, score, maxScore, dropped, markedBy, comment } = marked;
  const badgeText = dropped
    ? "dropped"
    : score === null
      ? "not marked yet"
      : `${score} of ${maxScore}${markedBy ? `, marked by ${markedBy}` : ""}`;
  return (
    <details class="given-answer" open={score === null || posted?.raw("about") === `${code} ${marked.id}`}>
      <summary>
        <span class={`badge ${score === null || dropped ? "warn" : score >= maxScore ? "" : "bad"}`}>{badgeText}</span>{" "}
        <bdi>{[answer].flat().join(" | ") || "No answer"}</bdi>
        {comment && (
          <small class="comment">
            Comment: <bdi>{comment}</bdi>
          </small>
        )}
      </summary>
      {children}
      {!dropped && <MarkForm code={code} marked={marked} />}
    </details>
  );
}
