// The combinatorial number system: ascending items c₁ < … < cₖ have the rank C(c₁, 1) + … + C(cₖ, k).
import { binomial, product } from "./counting.js";
import { invertBinomial, roundedColumns } from "./estimates.js";
import { pascal, rowStride } from "./pascal.js";

/** The rank of ascending items below n. Unchecked. */
export function rankColex(n: number, items: readonly number[]): bigint {
  const stride = rowStride(n, items.length);
  let rank = 0n;
  let term = 0n;
  let above = Infinity;
  for (let i = items.length; i > 0 && items[i - 1]! >= i; i--) {
    const c = items[i - 1]!;
    term = stride === 1 ? pascal(c, i) : nextTerm(c, i, stride, above, term);
    rank += term;
    above = c;
  }
  return rank;
}

/** The share of a rounded rank that may be left before it is rounded afresh: 24 of its 53 bits are then spent. */
const STALE = 2 ** -24;

/** The k ascending items below n that have this rank. Unchecked. */
export function unrankColex(n: number, k: number, rank: bigint): number[] {
  const stride = rowStride(n, k);
  const columns = stride === 1 ? roundedColumns(n, k) : undefined;
  return (columns && unrankRounded(n, k, rank, columns)) ?? unrankExactly(n, k, rank, stride);
}

/**
 * Picks every item in floating point. A rank is such a sum in only one way, so if the exact terms use it up, the items
 * are right. Undefined if they do not, which takes a rank within a rounding error of a term.
 */
function unrankRounded(n: number, k: number, rank: bigint, columns: readonly Float64Array[]): number[] | undefined {
  const items = new Array<number>(k);
  let rounded = 0;
  let staleBelow = Infinity;
  for (let i = k, c = n - 1; i > 0; i--, c--) {
    if (rounded < staleBelow) {
      rounded = Number(rank);
      if (rounded < 0) return undefined;
      staleBelow = rounded * STALE;
    }
    const column = columns[i]!;
    while (column[c]! > rounded) c--;
    rounded -= column[c]!;
    rank -= pascal(c, i);
    items[i - 1] = c;
  }
  return rank === 0n ? items : undefined;
}

/** Guesses each item in floating point, and corrects it exactly. */
function unrankExactly(n: number, k: number, rank: bigint, stride: number): number[] {
  const items = new Array<number>(k);
  let term = 0n;
  let above = Infinity;
  let i = k;
  for (; i > 1 && rank > 0n; i--) {
    let c = invertBinomial(rank, i, Math.min(above, n) - 1);
    if (stride === 1) {
      while (pascal(c + 1, i) <= rank) c++;
      while ((term = pascal(c, i)) > rank) c--;
    } else {
      term = nextTerm(c, i, stride, above, term);
      // C(c + 1, i) = C(c, i) × (c + 1) / (c + 1 − i), compared here without dividing.
      for (; term * BigInt(c + 1) <= rank * BigInt(c + 1 - i); c++) term = (term * BigInt(c + 1)) / BigInt(c + 1 - i);
      for (; term > rank; c--) term = (term * BigInt(c - i)) / BigInt(c);
    }
    rank -= term;
    items[i - 1] = above = c;
  }
  // Either one item is left, and C(c, 1) = c, or the rank is used up and the rest are the smallest possible.
  for (; i > 0; i--) items[i - 1] = i - 1 + Number(rank);
  return items;
}

/** C(c, i) for c ≥ i, from whichever is nearest: a kept row, the previous term C(above, i + 1), or nothing. */
function nextTerm(c: number, i: number, stride: number, above: number, previous: bigint): bigint {
  const row = stride > 0 ? Math.round(c / stride) * stride : Infinity;
  const toRow = row >= i ? Math.abs(row - c) : Infinity;
  if (2 * Math.min(toRow, above - c) > i) return binomial(c, i);
  if (above - c < toRow)
    return (previous * (BigInt(i + 1) * product(c - i + 1, above - i - 1))) / product(c + 1, above);
  if (row === c) return pascal(row, i);
  return row < c
    ? (pascal(row, i) * product(row + 1, c)) / product(row - i + 1, c - i)
    : (pascal(row, i) * product(c - i + 1, row - i)) / product(c + 1, row);
}
