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
