/**
 * Wraps the values of a form or of a URL's query. `raw` returns a value untrimmed, or "" if it is missing. `text` trims
 * it, and returns undefined if it is blank.
 */
export function createFormFields(values: URLSearchParams, files: readonly UploadedFile[] = []) {
  const raw = (name: string) => values.get(name)?.replaceAll("\r\n", "\n") ?? "";
  const text = (name: string) => raw(name).trim() || undefined;
  return {
    values,
    raw,
    text,
    files,
    all: (name: string) => values.getAll(name),
    has: (name: string) => values.has(name),
    /**
     * Accepts a decimal comma, as in "2,5". Text that is not a number is returned as it is, so validation rejects it.
     */
    number(name: string): number | string | undefined {
      const typed = text(name);
      const number = Number(typed?.replace(/,(?!\d{3}$)/, "."));
      return Number.isNaN(number) ? typed : number;
    },
    lines: (name: string) =>
      raw(name)
        .split("\n")
        .map((line) => line.trim())
        .filter(Boolean),
    /** Returns the row numbers of a list. For example, the field "choices[2].text" is in row 2 of "choices". */
    rowNumbers(list: string): number[] {
      const numbers = [...values.keys()].flatMap((name) =>
        name.startsWith(`${list}[`) ? parseInt(name.slice(list.length + 1), 10) : [],
      );
      return [...new Set(numbers)].filter((row) => row >= 0).sort((a, b) => a - b);
    },
    /** Returns the named fields as an object, without the blank ones. */
    pick: (...names: string[]): Record<string, string> =>
      Object.fromEntries(names.flatMap((name) => (text(name) === undefined ? [] : [[name, text(name)!]]))),
  };
}

export type FormFields = ReturnType<typeof createFormFields>;

export interface UploadedFile {
  filename: string;
  bytes: Uint8Array;
}
