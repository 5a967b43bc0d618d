/** 2002 → "2,002". */
export function formatNumber(value: number | bigint): string {
  return value.toLocaleString("en-US");
}

/** "1 question", "2,002 sets". */
export function plural(count: number | bigint, noun: string): string {
  return `${formatNumber(count)} ${noun}${Number(count) === 1 ? "" : "s"}`;
}

export function shorten(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length - 1).toWellFormed()}…` : text;
}

/** A user's text in quotes, cut short and with control characters escaped. */
export function quote(text: string): string {
  return JSON.stringify(shorten(text, 80));
}

/** The first few of a user's values: `"a", "b" and 3 more`. */
export function quoteList(texts: readonly string[], most = 5): string {
  const shown = texts.slice(0, most).map(quote).join(", ");
  return texts.length > most ? `${shown} and ${formatNumber(texts.length - most)} more` : shown;
}
