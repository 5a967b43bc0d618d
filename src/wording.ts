/** Formats a number with separators for thousands, such as "2,002". */
export function formatNumber(value: number | bigint): string {
  return value.toLocaleString("en-US");
}

/** A count with its noun, such as "1 question" or "2,002 sets". */
export function plural(count: number | bigint, noun: string): string {
  return `${formatNumber(count)} ${noun}${Number(count) === 1 ? "" : "s"}`;
}

export function shorten(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length - 1).toWellFormed()}…` : text;
}

/** Puts a user's text in quotes for a message. Long text is shortened, and control characters are escaped. */
export function quote(text: string): string {
  return JSON.stringify(shorten(text, 80));
}

/** Quotes the first few of a user's values, as in `"a", "b" and 3 more`. */
export function quoteList(texts: readonly string[], maxShown = 5): string {
  const shown = texts.slice(0, maxShown).map(quote).join(", ");
  return texts.length > maxShown ? `${shown} and ${formatNumber(texts.length - maxShown)} more` : shown;
}
