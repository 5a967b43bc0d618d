/** The finite field of q elements, which are numbered from 0 to q − 1. */
export interface FiniteField {
  add: (a: number, b: number) => number;
  multiply: (a: number, b: number) => number;
}

/** Returns p if q is a power of the prime p, such as 3 for 27. Returns undefined if q is not a power of a prime. */
export function primeBaseOf(q: number): number | undefined {
  if (q < 2) return undefined;
  let [prime, rest] = [2, q];
  while (q % prime !== 0) prime++;
  while (rest % prime === 0) rest /= prime;
  return rest === 1 ? prime : undefined;
}

/** q must be a power of a prime p. The digits of an element in base p are the coefficients of a polynomial in x. */
export function createFiniteField(q: number): FiniteField {
  const prime = primeBaseOf(q)!;
  /** Computes a + factor × b, digit by digit. */
  function add(a: number, b: number, factor = 1): number {
    let sum = 0;
    for (let placeValue = 1; placeValue < q; placeValue *= prime)
      sum += ((Math.floor(a / placeValue) + factor * Math.floor(b / placeValue)) % prime) * placeValue;
    return sum;
  }

  // With q = pᵐ, multiplying by x can give xᵐ, which has no digit and must be replaced by an element. This tries each
  // element for it, until the powers of x run through every element except 0. They then serve as a table of logarithms.
  for (let overflow = 1; ; overflow++) {
    const timesX = (a: number) => add((a * prime) % q, overflow, Math.floor((a * prime) / q));
    const powers = [1];
    while (powers.length < q - 1) powers.push(timesX(powers.at(-1)!));
    if (timesX(powers.at(-1)!) !== 1 || new Set(powers).size < q - 1) continue;
    const logs = new Map(powers.map((power, log) => [power, log]));
    return { add, multiply: (a, b) => (a === 0 || b === 0 ? 0 : powers[(logs.get(a)! + logs.get(b)!) % (q - 1)]!) };
  }
}
