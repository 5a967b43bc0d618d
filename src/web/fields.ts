/** The values of a form or of a URL's query. What is blank counts as not given. */
export function fieldsOf(values: URLSearchParams, files: readonly UploadedFile[] = []) {
  const raw = (name: string) => values.get(name)?.replaceAll("\r\n", "\n") ?? "";
  const text = (name: string) => raw(name).trim() || undefined;
  return {
    values,
    raw,
    text,
    files,
    all: (name: string) => values.getAll(name),
    isOn: (name: string) => values.has(name),
    /** What is no number stays text, for validation to refuse. */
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
    /** The numbers of a list's rows, from names such as "choices[2].text". */
    rows(list: string): number[] {
      const numbers = [...values.keys()].flatMap((name) =>
        name.startsWith(`${list}[`) ? parseInt(name.slice(list.length + 1), 10) : [],
      );
      return [...new Set(numbers)].filter((row) => row >= 0).sort((a, b) => a - b);
    },
    /** Those of these that are given. */
    pick: (...names: string[]): Record<string, string> =>
      Object.fromEntries(names.flatMap((name) => (text(name) === undefined ? [] : [[name, text(name)!]]))),
  };
}

export type Fields = ReturnType<typeof fieldsOf>;

export interface UploadedFile {
  filename: string;
  bytes: Uint8Array;
}
