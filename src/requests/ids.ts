const SEPARATOR = /[,;\t\r\n]/;

const splitAt = (text: string, separator: RegExp) =>
  text
    .split(separator)
    .map((id) => id.trim())
    .filter(Boolean);

/**
 * Splits ids that were typed or pasted at commas, semicolons, tabs and line breaks. An id may hold a space, so spaces
 * separate ids only in a text that has none of those: "a b" is two ids, and so is "unit 1, unit 2".
 */
export function splitIds(text: string): string[] {
  return splitAt(text, SEPARATOR.test(text.trim()) ? SEPARATOR : /\s/);
}

/** The usual way to split a text, and then the others, for a caller that can find out which ids exist. */
export function possibleSplits(text: string): string[][] {
  return [splitIds(text), ...[/,/, /\s/, /[,;\s]/, SEPARATOR].map((separator) => splitAt(text, separator))];
}
