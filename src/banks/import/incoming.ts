import { problemAt, type Draft, type Problem } from "../../formats/reading.js";
import { checkQuestion } from "../../questions/check.js";
import { applyEdit } from "../../questions/edit.js";
import { fingerprint } from "../../questions/fingerprint.js";
import { questionIdSchema, type Question } from "../../questions/question.js";
import { explain, validate } from "../../validation.js";

/** A draft that makes a valid question. */
export interface Incoming extends Draft {
  question: Question;
  fingerprint: string;
}

/** The question that a draft makes by itself, or laid over the stored question that it revises. */
export function checkDraft(draft: Draft, stored?: Question): Incoming | Problem {
  const { place, fields } = draft;
  const id = validate(questionIdSchema.optional(), draft.id);
  if ("errors" in id) return problemAt(place, "invalid-question", explain(id.errors, "the id"));
  const result = checkQuestion(applyEdit(stored, fields));
  if ("errors" in result)
    return problemAt(place, "invalid-question", explain(result.errors, "a question of this type"), { id: id.value });
  return { place, id: id.value, fields, question: result.value, fingerprint: fingerprint(result.value) };
}

export function withTopicFromId(draft: Draft, length: number): Draft | Problem {
  if (draft.id === undefined) {
    return problemAt(draft.place, "invalid-question", "the question has no id to take its topic from.", {
      option: "topicFromIdPrefix",
    });
  }
  return { ...draft, fields: { ...draft.fields, topic: Array.from(draft.id.trim()).slice(0, length).join("") } };
}
