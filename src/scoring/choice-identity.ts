// Finds the choices of an issued question among those of a later version. Texts that merely look alike never match:
// "Hypotonic" and "Hypertonic" are different choices.
import { toVisibleText } from "../questions/fingerprint.js";
import type { Question } from "../questions/question.js";

export interface IdentifiedText {
  text: string;
  id?: string;
}

export interface TextList {
  items: readonly IdentifiedText[];
  format: Question["format"];
}

/**
 * For each issued item, the position of the same item in the later list, or undefined if it is gone. Items are the same
 * if they have the same text. Of the items that are left, those with the same id are the same.
 */
export function followChoices(issued: TextList, later: TextList): (number | undefined)[] {
  const positions = issued.items.map((): number | undefined => undefined);
  const byText = ({ items, format }: TextList) => items.map(({ text }) => toVisibleText(text, format));
  const byId = ({ items }: TextList) => items.map(({ id, text }) => id ?? text);
  for (const identify of [byText, byId]) {
    const laterIdentities = identify(later);
    identify(issued).forEach((identity, from) => {
      const to = laterIdentities.findIndex((other, position) => other === identity && !positions.includes(position));
      if (to !== -1) positions[from] ??= to;
    });
  }
  return positions;
}
