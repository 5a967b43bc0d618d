// The combinatorial number system: ascending items c₁ < … < cₖ have the rank C(c₁, 1) + … + C(cₖ, k).
import { binomial, product } from "./counting.js";
import { invertBinomial, floatBinomialColumns } from "./estimates.js";
import { cachedBinomial, rowStride } from "./pascal.js";

/** The rank of a combination of ascending items below n. The input is not validated. */
export function rankColex(n: number, items: readonly number[]): bigint {
  const stride = rowStride(n, items.length);
  let rank = 0n;
  let term = 0n;
  let previousItem = Infinity;
  for (let i = items.length; i > 0 && items[i - 1]! >= i; i--) {
    const c = items[i - 1]!;
    term = stride === 1 ? cachedBinomial(c, i) : nextTerm(c, i, stride, previousItem, term);
    rank += term;
    previousItem = c;
  }
  return rank;
}

/**
 * The floating-point copy of the remaining rank is computed again once it has shrunk by this factor, because 24 of its
 * 53 bits of precision are then lost.
 */
const REFRESH_FACTOR = 2 ** -24;

/** The k ascending items below n that have this rank. The input is not validated. */
export function unrankColex(n: number, k: number, rank: bigint): number[] {
  const stride = rowStride(n, k);
  const columns = stride === 1 ? floatBinomialColumns(n, k) : undefined;
  return (columns && unrankWithFloats(n, k, rank, columns)) ?? unrankExactly(n, k, rank, stride);
}

/**
 * The fast path: picks every item with floating-point arithmetic, and then checks the result exactly. A rank is a sum
 * of such terms in only one way, so the items are right if their exact terms add up to it. Returns undefined if they do
 * not, which happens only when a rank is within a rounding error of a term.
 */
function unrankWithFloats(n: number, k: number, rank: bigint, columns: readonly Float64Array[]): number[] | undefined {
  const items = new Array<number>(k);
  let approximateRank = 0;
  let refreshBelow = Infinity;
  for (let i = k, c = n - 1; i > 0; i--, c--) {
    if (approximateRank < refreshBelow) {
      approximateRank = Number(rank);
      if (approximateRank < 0) return undefined;
      refreshBelow = approximateRank * REFRESH_FACTOR;
    }
    const column = columns[i]!;
    while (column[c]! > approximateRank) c--;
    approximateRank -= column[c]!;
    rank -= cachedBinomial(c, i);
    items[i - 1] = c;
  }
  return rank === 0n ? items : undefined;
}

/** Estimates each item with floating-point arithmetic, and corrects the estimate with exact arithmetic. */
function unrankExactly(n: number, k: number, rank: bigint, stride: number): number[] {
  const items = new Array<number>(k);
  let term = 0n;
  let previousItem = Infinity;
  let i = k;
  for (; i > 1 && rank > 0n; i--) {
    let c = invertBinomial(rank, i, Math.min(previousItem, n) - 1);
    if (stride === 1) {
      while (cachedBinomial(c + 1, i) <= rank) c++;
      while ((term = cachedBinomial(c, i)) > rank) c--;
    } else {
      term = nextTerm(c, i, stride, previousItem, term);
      // C(c + 1, i) = C(c, i) × (c + 1) / (c + 1 − i), compared here without dividing.
      for (; term * BigInt(c + 1) <= rank * BigInt(c + 1 - i); c++) term = (term * BigInt(c + 1)) / BigInt(c + 1 - i);
      for (; term > rank; c--) term = (term * BigInt(c - i)) / BigInt(c);
    }
    rank -= term;
    items[i - 1] = previousItem = c;
  }
  // Either one item is left, and C(c, 1) = c, or the remaining rank is 0 and the other items are the smallest possible.
  for (; i > 0; i--) items[i - 1] = i - 1 + Number(rank);
  return items;
}

/**
 * Computes C(c, i) for c ≥ i in the cheapest of three ways: from a cached row of Pascal's triangle, from the previous
 * term C(previousItem, i + 1), or directly.
 */
function nextTerm(c: number, i: number, stride: number, previousItem: number, previousTerm: bigint): bigint {
  const row = stride > 0 ? Math.round(c / stride) * stride : Infinity;
  const distanceToRow = row >= i ? Math.abs(row - c) : Infinity;
  if (2 * Math.min(distanceToRow, previousItem - c) > i) return binomial(c, i);
  if (previousItem - c < distanceToRow)
    return (previousTerm * (BigInt(i + 1) * product(c - i + 1, previousItem - i - 1))) / product(c + 1, previousItem);
  if (row === c) return cachedBinomial(row, i);
  return row < c
    ? (cachedBinomial(row, i) * product(row + 1, c)) / product(row - i + 1, c - i)
    : (cachedBinomial(row, i) * product(c - i + 1, row - i)) / product(c + 1, row);
}
