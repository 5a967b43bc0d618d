const SEPARATOR = /[,;\t\r\n]/;

const splitAndTrim = (text: string, separator: RegExp) =>
  text
    .split(separator)
    .map((id) => id.trim())
    .filter(Boolean);

/**
 * Splits a typed or pasted list of ids at commas, semicolons, tabs and line breaks. An id may contain a space, so
 * spaces separate ids only if the text has none of those separators. Both "a b" and "unit 1, unit 2" are two ids.
 */
export function splitIds(text: string): string[] {
  return splitAndTrim(text, SEPARATOR.test(text.trim()) ? SEPARATOR : /\s/);
}

/** Returns several ways to split the text, with that of `splitIds` first. The caller checks which ids exist. */
export function possibleSplits(text: string): string[][] {
  return [splitIds(text), ...[/,/, /\s/, /[,;\s]/, SEPARATOR].map((separator) => splitAndTrim(text, separator))];
}
