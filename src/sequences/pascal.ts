// A cache of binomial coefficients: rows of Pascal's triangle, shared by all values of n and k, and filled on demand.
import { binomialBits } from "./estimates.js";

const MAX_ROW = 1 << 16;
/** The cache is emptied when it grows beyond this size. */
const MAX_CACHE_BYTES = 32e6;
/**
 * How much of the cache one pair of n and k may fill. This limits the time of its first call, and leaves room for
 * others.
 */
const MAX_BYTES_PER_SEQUENCE = 8e6;
/** The bytes for a bigint's header and padding, and for its entry in an array that has room to grow. */
const ENTRY_OVERHEAD = 36;
const ROW_OVERHEAD = 200;

let rows: (bigint[] | undefined)[] = [];
let cachedBytes = 0;

/** C(c, i) from the cache. c must be at most an n for which `rowStride` is not 0. */
export function cachedBinomial(c: number, i: number): bigint {
  const row = rows[c];
  return row !== undefined && i < row.length ? row[i]! : extendRow(c, i);
}

function extendRow(c: number, i: number): bigint {
  if (cachedBytes > MAX_CACHE_BYTES) {
    rows = [];
    cachedBytes = 0;
  }
  while (rows.length <= c) rows.push(undefined);
  const row = (rows[c] ??= [1n]);
  if (row.length === 1) cachedBytes += ROW_OVERHEAD;
  cachedBytes += (i + 1 - row.length) * entryBytes(c, i);
  for (let j = row.length; j <= i; j++) row.push((row[j - 1]! * BigInt(c - j + 1)) / BigInt(j));
  return row[i]!;
}

/** The size in bytes of the largest entry of row c, up to column i. */
function entryBytes(c: number, i: number): number {
  return ENTRY_OVERHEAD + binomialBits(c, Math.min(i, c >> 1)) / 8;
}

/**
 * Decides which rows to cache for choosing k of n. Returns 1 for every row, s for every s-th row, or 0 for none. No row
 * is cached if starting from the nearest cached row would be no faster than starting from the previous item, or than
 * computing directly.
 */
export function rowStride(n: number, k: number): number {
  if (n > MAX_ROW) return 0;
  const bytesForAllRows = n * (ROW_OVERHEAD + k * entryBytes(n, k));
  // Strides are powers of two, so that similar values of n and k share their rows.
  const stride =
    bytesForAllRows <= MAX_BYTES_PER_SEQUENCE ? 1 : 2 ** Math.ceil(Math.log2(bytesForAllRows / MAX_BYTES_PER_SEQUENCE));
  return stride === 1 || stride < Math.min(k / 2, (2 * n) / k) ? stride : 0;
}
