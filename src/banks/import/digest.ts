// Tells which half of a row has changed since it was last imported: the question itself, or the traits it is picked by.
import { createHash } from "node:crypto";
import type { Question } from "../../questions/question.js";

const TRAITS = ["topic", "tags", "difficulty", "points", "retired"];

function halves(question: Question): [body: object, traits: object] {
  const half = (isTrait: boolean) =>
    Object.fromEntries(Object.entries(question).filter(([field]) => TRAITS.includes(field) === isTrait));
  return [half(false), half(true)];
}

/** `mentioned` are the fields that the row speaks of. */
export function digestOf(question: Question, mentioned: readonly string[]): string {
  const hash = (half: object, place: number) =>
    createHash("sha256")
      .update(JSON.stringify([half, mentioned.filter((field) => TRAITS.includes(field) === (place === 1))]))
      .digest("base64url")
      .slice(0, 12);
  return halves(question).map(hash).join(" ");
}

/** A half that is as it was last time says nothing new, and must not undo what has been edited since. */
export function withLaterEdits(fromRow: Question, digest: string, stored: Question, lastDigest: string): Question {
  const [ours, theirs, last] = [halves(stored), halves(fromRow), lastDigest.split(" ")];
  const [body, traits] = digest.split(" ").map((hash, place) => (hash === last[place] ? ours : theirs)[place]);
  return { ...body, ...traits } as Question;
}
