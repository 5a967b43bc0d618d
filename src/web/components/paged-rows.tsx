import { formatNumber } from "../../wording.js";
import type { FormFields } from "../form-fields.js";
import { Pager } from "./data-display.js";

/**
 * Picks the page of a long list that the query's `field` asks for, and renders the links to the other pages. Each list
 * of a page has its own field.
 */
export function pickPage<Row>(all: readonly Row[], size: number, query: FormFields, field: string) {
  const lastPage = Math.max(1, Math.ceil(all.length / size));
  const page = Math.min(lastPage, Math.max(1, Math.floor(Number(query.text(field))) || 1));
  const skip = (page - 1) * size;
  const rows = all.slice(skip, skip + size);
  function pathTo(number: number): string {
    const values = new URLSearchParams(query.values);
    values.set(field, String(number));
    return `?${values.toString()}`;
  }
  const pager = lastPage > 1 && (
    <Pager previous={page > 1 && pathTo(page - 1)} next={page < lastPage && pathTo(page + 1)}>
      {formatNumber(skip + 1)} to {formatNumber(skip + rows.length)} of {formatNumber(all.length)}
    </Pager>
  );
  return { rows, pager };
}
