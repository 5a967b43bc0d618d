import { z } from "zod";
import { QuizmintError } from "../errors.js";
import { LIMITS } from "../limits.js";
import { storableText } from "../validation.js";
import { quote } from "../wording.js";

export const pageQuerySchema = z.strictObject({
  limit: z.coerce.number().int().min(1).max(LIMITS.itemsPerPage).default(100),
  cursor: storableText(200).optional().describe("To get the next page, pass the nextCursor of the previous page."),
});

export type PageQuery = z.output<typeof pageQuerySchema>;

export interface Page<Item> {
  data: Item[];
  nextCursor: string | null;
}

/** Builds a page from rows that were read with `limit + 1`. The extra row only shows that there is a next page. */
export function toPage<Row>(rows: Row[], limit: number, cursorOf: (row: Row) => string | number | bigint): Page<Row> {
  const data = rows.slice(0, limit);
  return { data, nextCursor: rows.length > limit ? String(cursorOf(data.at(-1)!)) : null };
}

/** Reads the cursor of a list that is sorted by a number. Returns −1 for the first page, which has no cursor. */
export function parseNumberCursor(cursor: string | undefined, max = 2 ** 31 - 1): number {
  if (cursor === undefined) return -1;
  if (/^\d+$/.test(cursor) && Number(cursor) <= max) return Number(cursor);
  throw new QuizmintError("invalid-request", `cursor must be the nextCursor of an earlier page, not ${quote(cursor)}.`);
}

/** Yields every page of a list. Each page is read only when it is needed. */
export async function* allPages<Item>(list: (query: PageQuery) => Promise<Page<Item>>): AsyncGenerator<Item[]> {
  let cursor: string | undefined;
  do {
    const page = await list({ limit: LIMITS.itemsPerPage, cursor });
    yield page.data;
    cursor = page.nextCursor ?? undefined;
  } while (cursor !== undefined);
}

/**
 * Reads the first `count` rows of a list that is sorted by consecutive numbers, such as slots or positions, of which
 * about `span` are left. `read` gets the distances from the start of the list between which it must look, and the last
 * window has no end. The windows grow, so the work stays in proportion to the part of the list that is passed, even if
 * the planner sorts all the rows that match before it applies a limit.
 */
export async function readInWindows<Row>(
  count: number,
  span: number,
  read: (from: number, to: number | undefined, take: number) => Promise<Row[]>,
): Promise<Row[]> {
  let rows: Row[] = [];
  for (let from = 0, to = count; ; from = to, to *= 4) {
    const isLast = to >= span;
    rows = rows.concat(await read(from, isLast ? undefined : to, count - rows.length));
    if (isLast || rows.length === count) return rows;
  }
}
