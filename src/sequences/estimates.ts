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
 * About the largest c with C(c, i) ≤ value, for a value from 1.
 * C(c, i) × i! is the product of the i integers up to c, so its i-th root is their geometric mean. Their arithmetic
 * mean, c − (i − 1) / 2, exceeds that by about half their variance over their mean.
 */
export function invertBinomial(value: bigint, i: number): number {
  const mean = Math.exp((log(value) + logFactorial(i)) / i);
  return Math.floor(mean + (i * i - 1) / (24 * mean) + (i - 1) / 2);
}
