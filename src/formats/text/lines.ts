/** The same as `text.split("\n").entries()`, without holding all the lines in memory. */
export function* numberedLines(text: string): Generator<[position: number, line: string]> {
  for (let position = 0, start = 0; start <= text.length; position++) {
    const newline = text.indexOf("\n", start);
    const end = newline === -1 ? text.length : newline;
    yield [position, text.slice(start, end)];
    start = end + 1;
  }
}
