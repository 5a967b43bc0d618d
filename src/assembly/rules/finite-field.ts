/** The finite field of q elements, which are numbered from 0 to q − 1. */
export interface FiniteField {
  add: (a: number, b: number) => number;
  multiply: (a: number, b: number) => number;
}

/** The prime of which q is a power, if it is one. */
export function primeOf(q: number): number | undefined {
  if (q < 2) return undefined;
  let [prime, rest] = [2, q];
  while (q % prime !== 0) prime++;
  while (rest % prime === 0) rest /= prime;
  return rest === 1 ? prime : undefined;
}

/** An element's digits in base p are the coefficients of a polynomial in x. */
export function createFiniteField(q: number): FiniteField {
  const prime = primeOf(q)!;
  /** a + times × b. */
  function add(a: number, b: number, times = 1): number {
    let sum = 0;
    for (let place = 1; place < q; place *= prime)
      sum += ((Math.floor(a / place) + times * Math.floor(b / place)) % prime) * place;
    return sum;
  }

  // Tries each value for the power of x that has no digit, until the powers of x run through every element but 0.
  for (let overflow = 1; ; overflow++) {
    const timesX = (a: number) => add((a * prime) % q, overflow, Math.floor((a * prime) / q));
    const powers = [1];
    while (powers.length < q - 1) powers.push(timesX(powers.at(-1)!));
    if (timesX(powers.at(-1)!) !== 1 || new Set(powers).size < q - 1) continue;
    const logs = new Map(powers.map((power, log) => [power, log]));
    return { add, multiply: (a, b) => (a === 0 || b === 0 ? 0 : powers[(logs.get(a)! + logs.get(b)!) % (q - 1)]!) };
  }
}
