// Floating-point guesses. They only say where exact arithmetic starts, so an error here costs time, never correctness.

const TABLED = 256;
const logFactorials = new Float64Array(TABLED);
for (let n = 2; n < TABLED; n++) logFactorials[n] = logFactorials[n - 1]! + Math.log(n);

/** ln n!, by Stirling's series beyond the table. */
function logFactorial(n: number): number {
  return n < TABLED ? logFactorials[n]! : n * Math.log(n) - n + Math.log(2 * Math.PI * n) / 2 + 1 / (12 * n);
}

/** About log₂ C(n, k), for k ≤ n. */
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
 * About the largest c from i to `most` with C(c, i) ≤ value, for a value from 1.
 * C(c, i) × i! is the product of the i integers up to c, so its i-th root is their geometric mean. Their arithmetic
 * mean, c − (i − 1) / 2, exceeds that by about half their variance over their mean.
 */
export function invertBinomial(value: bigint, i: number, most: number): number {
  const logProduct = log(value) + logFactorial(i);
  const mean = Math.exp(logProduct / i);
  if (mean > 4 * i) return Math.min(Math.floor(mean + (i * i - 1) / (24 * mean) + (i - 1) / 2), most);
  // Where i is a large part of c that series is poor, so c is searched for.
  let [low, high] = [i, most];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (logFactorial(middle) - logFactorial(middle - i) > logProduct) high = middle - 1;
    else low = middle;
  }
  return low;
}

const ROUNDED_ROWS = 2048;
const ROUNDED_COLUMNS = 128;
/** Beyond this many rows for each item, walking down a column is slower than `invertBinomial`. */
const LONGEST_WALK = 100;
const columns: Float64Array[] = [];

/** C(c, i) as `columns[i][c]`, for c < n and i ≤ k, if that is small enough to serve. 2 MB when full. */
export function roundedColumns(n: number, k: number): readonly Float64Array[] | undefined {
  if (n > ROUNDED_ROWS || k > ROUNDED_COLUMNS || n > LONGEST_WALK * k) return undefined;
  for (let i = columns.length; i <= k; i++) {
    const column = new Float64Array(ROUNDED_ROWS).fill(i === 0 ? 1 : 0);
    if (i > 0) for (let c = 1; c < ROUNDED_ROWS; c++) column[c] = column[c - 1]! + columns[i - 1]![c - 1]!;
    columns.push(column);
  }
  return columns;
}
