// Floating-point estimates. They only tell exact arithmetic where to start, so a poor estimate costs time but never
// gives a wrong result.

const LOG_TABLE_SIZE = 256;
const logFactorials = new Float64Array(LOG_TABLE_SIZE);
for (let n = 2; n < LOG_TABLE_SIZE; n++) logFactorials[n] = logFactorials[n - 1]! + Math.log(n);

/** ln n!, from the table for small n and from Stirling's series for large n. */
function logFactorial(n: number): number {
  return n < LOG_TABLE_SIZE ? logFactorials[n]! : n * Math.log(n) - n + Math.log(2 * Math.PI * n) / 2 + 1 / (12 * n);
}

/** Estimates log₂ C(n, k), for k ≤ n. */
export function binomialBits(n: number, k: number): number {
  return (logFactorial(n) - logFactorial(k) - logFactorial(n - k)) / Math.LN2;
}

function log(value: bigint): number {
  const rounded = Number(value);
  if (rounded < Infinity) return Math.log(rounded);
  const hex = value.toString(16);
  return Math.log(parseInt(hex.slice(0, 14), 16)) + (hex.length - 14) * 4 * Math.LN2;
}

/**
 * Estimates the largest c from i to `max` for which C(c, i) ≤ value. The value must be at least 1.
 * C(c, i) × i! is the product of the i integers up to c, so its i-th root is their geometric mean. Their arithmetic
 * mean, c − (i − 1) / 2, exceeds the geometric mean by about half their variance divided by their mean.
 */
export function invertBinomial(value: bigint, i: number, max: number): number {
  const logProduct = log(value) + logFactorial(i);
  const mean = Math.exp(logProduct / i);
  if (mean > 4 * i) return Math.min(Math.floor(mean + (i * i - 1) / (24 * mean) + (i - 1) / 2), max);
  // That approximation is poor when i is a large part of c, so a binary search finds c instead.
  let [low, high] = [i, max];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (logFactorial(middle) - logFactorial(middle - i) > logProduct) high = middle - 1;
    else low = middle;
  }
  return low;
}

const MAX_FLOAT_ROWS = 2048;
const MAX_FLOAT_COLUMNS = 128;
/** With more rows than this for each item, scanning a column is slower than `invertBinomial`. */
const MAX_ROWS_PER_ITEM = 100;
const columns: Float64Array[] = [];

/**
 * A floating-point table in which `columns[i][c]` is C(c, i), for c < n and i ≤ k. Returns undefined if n or k is too
 * large for the table to help. The full table takes 2 MB.
 */
export function floatBinomialColumns(n: number, k: number): readonly Float64Array[] | undefined {
  if (n > MAX_FLOAT_ROWS || k > MAX_FLOAT_COLUMNS || n > MAX_ROWS_PER_ITEM * k) return undefined;
  for (let i = columns.length; i <= k; i++) {
    const column = new Float64Array(MAX_FLOAT_ROWS).fill(i === 0 ? 1 : 0);
    if (i > 0) for (let c = 1; c < MAX_FLOAT_ROWS; c++) column[c] = column[c - 1]! + columns[i - 1]![c - 1]!;
    columns.push(column);
  }
  return columns;
}
