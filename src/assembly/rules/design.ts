// A design is a large family of papers with a small overlap, built from a Reed–Solomon code.
//
// The questions are put in groups of q, with one question for each element of a finite field. Each group stands for one
// point of the field. A polynomial gives a paper: from each group, take the question for the polynomial's value at that
// group's point. Two polynomials of degree at most d agree at no more than d points, so the q^(d+1) papers share few
// questions. For example, 10 groups of 11 questions and d = 2 give 1,331 papers, of which no two share more than 2.
//
// Which question stands for which element is drawn at random. It is stored with the exam and kept secret.
import { createCipheriv } from "node:crypto";
import { ranges, type Random } from "../../sequences/index.js";
import { shuffleRange } from "../draw.js";
import type { Space } from "../space.js";
import { countedSize, poolsWithChoice } from "./bounds.js";
import { createFiniteField, primeBaseOf } from "./finite-field.js";
import { shuffled } from "./initial-solution.js";

const MAX_FIELD_SIZE = 1024;

export interface DesignParameters {
  /** The number of elements of the field, which is a power of a prime. */
  q: number;
  /** The highest degree of the polynomials. */
  degree: number;
}

/** The design is stored with its exam, so that later requests continue with the same family of papers. */
export interface Design extends DesignParameters {
  /**
   * For each group, the slot that stands for each element of the field. A group with fewer than q slots is counted as
   * if any two papers shared its question.
   */
  groups: number[][];
  /** The seed of the order of the papers, in hexadecimal. */
  seed: string;
  /** Pairs of a slot that the groups lack, and the slot of a group whose place it may take. See fit-design.ts. */
  substitutes?: [substitute: number, original: number][];
}

export const countDesignPapers = ({ q, degree }: DesignParameters) => BigInt(q) ** BigInt(degree + 1);

/**
 * The highest degree at which any two papers agree in at most `maxOverlap` groups, or undefined if there is none. A full
 * group is one with q questions.
 */
export function highestDegree(q: number, groups: number, fullGroups: number, maxOverlap: number): number | undefined {
  let overlapLeft = maxOverlap - (groups - fullGroups);
  if (fullGroups === 0 || overlapLeft < 0) return undefined;
  // There are q + 1 points, including the point at infinity. If there are more groups, several share a point.
  const points = Math.min(fullGroups, q + 1);
  let degree = 0;
  while (degree + 1 < points && (overlapLeft -= Math.ceil((fullGroups - degree) / points)) >= 0) degree++;
  return degree;
}

/** Finds the field size and the degree that give the most papers. A pool that picks k is split into k groups. */
export function chooseDesignParameters(space: Space, maxOverlap: number): DesignParameters | undefined {
  const pools = poolsWithChoice(space);
  let best: DesignParameters | undefined;
  for (let q = 2; q <= MAX_FIELD_SIZE; q++) {
    if (primeBaseOf(q) === undefined) continue;
    const fullGroups = pools.reduce(
      (sum, { pick, slots }) => sum + Math.min(pick, Math.floor((slots.length - pick) / (q - 1))),
      0,
    );
    const degree = highestDegree(q, countedSize(space), fullGroups, maxOverlap);
    if (degree === undefined) continue;
    if (!best || countDesignPapers({ q, degree }) > countDesignPapers(best)) best = { q, degree };
  }
  return best;
}

export const drawSeed = (random: Random) =>
  Array.from({ length: 8 }, () => random().toString(16).padStart(8, "0")).join("");

export function drawDesign(space: Space, { q, degree }: DesignParameters, random: Random): Design {
  const groups = poolsWithChoice(space).flatMap(({ pick, slots }) => {
    const remaining = shuffled(slots, random);
    return Array.from({ length: pick }, (_, group) =>
      remaining.splice(0, Math.min(q, remaining.length - (pick - 1 - group))),
    );
  });
  return { q, degree, groups: shuffled(groups, random).sort((a, b) => b.length - a.length), seed: drawSeed(random) };
}

function seededRandom(seed: string): Random {
  const stream = createCipheriv("aes-256-ctr", Buffer.from(seed, "hex"), Buffer.alloc(16));
  return () => stream.update(Buffer.alloc(4)).readUInt32LE();
}

/**
 * Yields the slots of each paper of a design, without the questions that are on every paper. The order is always the
 * same. Each run of q papers uses every question once, unless the degree is 1 and a group has the point at infinity.
 */
export function* listDesignPapers({ q, degree, groups, seed }: Design): Generator<number[]> {
  const { add, multiply } = createFiniteField(q);
  const random = seededRandom(seed);
  const points = Math.min(groups.filter(({ length }) => length === q).length, q + 1);
  /** A polynomial's value for each group. The highest coefficient comes first, and is also the value at infinity. */
  const evaluate = (coefficients: readonly number[]) =>
    groups.map((_, group) => {
      const point = group % points;
      return point === q
        ? coefficients[0]!
        : coefficients.reduce((value, coefficient) => add(multiply(value, point), coefficient));
    });

  // Each run of q papers adds every multiple of `shift` to one polynomial. If `shift` is not 0 at any point, this takes
  // every group through all of its questions.
  const lowerCoefficients = ranges(new Array<number>(degree).fill(q));
  const monicSamples = Array.from({ length: 50 }, () => evaluate([1, ...lowerCoefficients.random(random)]));
  const monicWithoutRoots = monicSamples.find((values) => !values.includes(0));
  const shift = monicWithoutRoots ?? evaluate([...lowerCoefficients.at(0), 1]);
  for (const number of shuffleRange(lowerCoefficients.count, random)) {
    const values = evaluate(
      monicWithoutRoots ? [0, ...lowerCoefficients.at(number)] : [...lowerCoefficients.at(number), 0],
    );
    for (const factor of shuffled(
      Array.from({ length: q }, (_, element) => element),
      random,
    )) {
      yield groups.map((slots, group) => slots[add(values[group]!, multiply(factor, shift[group]!)) % slots.length]!);
    }
  }
}
