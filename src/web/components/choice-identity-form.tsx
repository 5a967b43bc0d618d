// The editor knows which row held which choice, so it can say that a choice with an edited text is still the same one.
import type { IdentifiedText } from "../../scoring/choice-identity.js";
import type { FormFields } from "../form-fields.js";
import { Checkbox } from "./form.js";

const ALWAYS_DIFFERENT = {
  choice:
    "If you change both its text and whether it is right, it always counts as different. So correct the spelling and save, before you correct the key.",
  pair: "If you change both of its sides, it always counts as different.",
};

/** `names` has the name of each stored row, such as "A". */
export function DifferentChoiceTicks({
  list,
  names,
  noun,
}: {
  list: string;
  names: string[];
  noun: keyof typeof ALWAYS_DIFFERENT;
}) {
  if (names.length === 0) return null;
  return (
    <details data-open-on-edit={list} data-open-if-filled>
      <summary>Did you replace a {noun} with a different one?</summary>
      <p class="muted">
        This question is on papers. If you only correct the spelling or the wording of a {noun}, tick nothing: it stays
        the same {noun} for those papers. If it now means something else, tick it. {ALWAYS_DIFFERENT[noun]}
      </p>
      <div class="ticks">
        {names.map((name, row) => (
          <Checkbox name={`${list}[${row}].different`} label={`${name} is a different ${noun}`} />
        ))}
      </div>
    </details>
  );
}

export const isTickedAsDifferent = (form: FormFields, list: string, row: number) =>
  form.has(`${list}[${row}].different`);

export interface EditedRow {
  text: string | undefined;
  previous: IdentifiedText | undefined;
  isTicked: boolean;
  /** Whether an edited text in this row can be the same choice as before. */
  mayBeReworded: boolean;
}

/**
 * Returns the id to send for a row. Undefined lets the stored choice with the same text keep its id. An id that is the
 * row's own text removes the stored id.
 */
export function identifyRow(
  { text, previous, isTicked, mayBeReworded }: EditedRow,
  storedTexts: readonly string[],
  typedTexts: readonly (string | undefined)[],
): string | undefined {
  if (isTicked) return text;
  if (!previous || text === undefined || !mayBeReworded) return undefined;
  // A text that has moved to another row, or has come from one, was not reworded.
  const hasMoved = storedTexts.includes(text) || typedTexts.includes(previous.text);
  return hasMoved ? undefined : (previous.id ?? previous.text);
}
