// Papers from algebra. Two polynomials of degree at most d agree at no more than d points. So with the questions in
// groups of q, one for each element of a field, the values of each polynomial pick a paper, and the q^(d+1) papers
// share little. Which question stands for which element is drawn at random and kept with the exam, in secret.
import { createCipheriv } from "node:crypto";
import { ranges, type Random } from "../../sequences/index.js";
import { shuffledNumbers } from "../draw.js";
import type { Space } from "../space.js";
import { openPools } from "./bounds.js";
import { createFiniteField, primeOf } from "./finite-field.js";
import { shuffled } from "./initial-solution.js";

const LARGEST_FIELD = 1024;

export interface Shape {
  q: number;
  degree: number;
}

/** Exams store this, so that later requests go on in the same family of papers. */
export interface Design extends Shape {
  /** Slots by element. A group with fewer than q counts as one that any two papers may share. */
  groups: number[][];
  /** Hexadecimal. Gives the order of the papers. */
  seed: string;
}

export const sizeOfDesign = ({ q, degree }: Shape) => BigInt(q) ** BigInt(degree + 1);

/** The field and the degree that give the most papers. A pool that picks k is split into k groups. */
export function bestShape(space: Space, maxOverlap: number): Shape | undefined {
  const pools = openPools(space);
  let best: Shape | undefined;
  for (let q = 2; q <= LARGEST_FIELD; q++) {
    if (primeOf(q) === undefined) continue;
    const full = pools.reduce(
      (sum, { pick, slots }) => sum + Math.min(pick, Math.floor((slots.length - pick) / (q - 1))),
      0,
    );
    let room = maxOverlap - pools.reduce((sum, { pick }) => sum + pick, -full);
    if (full === 0 || room < 0) continue;
    // There are q + 1 points, with the one at infinity. Where there are more groups, several share a point.
    const points = Math.min(full, q + 1);
    let degree = 0;
    while (degree + 1 < points && (room -= Math.ceil((full - degree) / points)) >= 0) degree++;
    if (!best || sizeOfDesign({ q, degree }) > sizeOfDesign(best)) best = { q, degree };
  }
  return best;
}

export function drawDesign(space: Space, { q, degree }: Shape, random: Random): Design {
  const groups = openPools(space).flatMap(({ pick, slots }) => {
    const left = shuffled(slots, random);
    return Array.from({ length: pick }, (_, place) => left.splice(0, Math.min(q, left.length - (pick - 1 - place))));
  });
  const seed = Array.from({ length: 8 }, () => random().toString(16).padStart(8, "0")).join("");
  return { q, degree, groups: shuffled(groups, random).sort((a, b) => b.length - a.length), seed };
}

function seededRandom(seed: string): Random {
  const stream = createCipheriv("aes-256-ctr", Buffer.from(seed, "hex"), Buffer.alloc(16));
  return () => stream.update(Buffer.alloc(4)).readUInt32LE();
}

/**
 * The slots of every paper of a design, apart from the questions that all papers have. The order is always the same,
 * and each run of q papers uses every question once, unless a group stands at infinity and the degree is 1.
 */
export function* papersOf({ q, degree, groups, seed }: Design): Generator<number[]> {
  const { add, multiply } = createFiniteField(q);
  const random = seededRandom(seed);
  const points = Math.min(groups.filter(({ length }) => length === q).length, q + 1);
  /** The highest coefficient comes first, and is the value at infinity. */
  const valuesOf = (coefficients: readonly number[]) =>
    groups.map((_, group) => {
      const point = group % points;
      return point === q
        ? coefficients[0]!
        : coefficients.reduce((value, coefficient) => add(multiply(value, point), coefficient));
    });

  // Adding the multiples of a polynomial that is nowhere 0 takes every group through all of its elements.
  const lower = ranges(new Array<number>(degree).fill(q));
  const tries = Array.from({ length: 50 }, () => valuesOf([1, ...lower.random(random)]));
  const monic = tries.find((values) => !values.includes(0));
  const shift = monic ?? valuesOf([...lower.at(0), 1]);
  for (const number of shuffledNumbers(lower.count, random)) {
    const values = valuesOf(monic ? [0, ...lower.at(number)] : [...lower.at(number), 0]);
    for (const times of shuffled(
      Array.from({ length: q }, (_, element) => element),
      random,
    )) {
      yield groups.map((slots, group) => slots[add(values[group]!, multiply(times, shift[group]!)) % slots.length]!);
    }
  }
}
