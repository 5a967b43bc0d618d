// The one cache of binomials: rows of Pascal's triangle, shared by all sizes and filled as they are read.
import { binomialBits } from "./estimates.js";

const MAX_ROW = 1 << 16;
/** The cache starts again from empty when it would pass this. */
const CACHE_BYTES = 32e6;
/** What one size may fill. This bounds its first call, and leaves room for other sizes. */
const BYTES_PER_SIZE = 8e6;
/** A bigint's header and padding, and its place in an array that has room to grow. */
const ENTRY_OVERHEAD = 36;
const ROW_OVERHEAD = 200;

let rows: (bigint[] | undefined)[] = [];
let bytes = 0;

/** C(c, i), for c up to the n of a size that `rowStride` accepts. */
export function pascal(c: number, i: number): bigint {
  const row = rows[c];
  return row !== undefined && i < row.length ? row[i]! : extendRow(c, i);
}

function extendRow(c: number, i: number): bigint {
  if (bytes > CACHE_BYTES) {
    rows = [];
    bytes = 0;
  }
  while (rows.length <= c) rows.push(undefined);
  const row = (rows[c] ??= [1n]);
  if (row.length === 1) bytes += ROW_OVERHEAD;
  bytes += (i + 1 - row.length) * entryBytes(c, i);
  for (let j = row.length; j <= i; j++) row.push((row[j - 1]! * BigInt(c - j + 1)) / BigInt(j));
  return row[i]!;
}

/** The size of the largest entry of row c up to column i. */
function entryBytes(c: number, i: number): number {
  return ENTRY_OVERHEAD + binomialBits(c, Math.min(i, c >> 1)) / 8;
}

/**
 * Which rows to keep for k of n: 1 for all, s for each s-th row, or 0 for none, when the nearest kept row would be
 * no quicker to start from than the previous item or from nothing.
 */
export function rowStride(n: number, k: number): number {
  if (n > MAX_ROW) return 0;
  const allRows = n * (ROW_OVERHEAD + k * entryBytes(n, k));
  // Powers of two, so that similar sizes share their rows.
  const stride = allRows <= BYTES_PER_SIZE ? 1 : 2 ** Math.ceil(Math.log2(allRows / BYTES_PER_SIZE));
  return stride === 1 || stride < Math.min(k / 2, (2 * n) / k) ? stride : 0;
}
