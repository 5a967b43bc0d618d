// Numbers the ways to pick some passages, with the same number of questions of each.
import { binomial, combinations, ranges } from "../sequences/index.js";

export interface PassagePick {
  /** How many passages a paper takes. */
  count: number;
  /** How many questions it takes of each. */
  each: number;
  /** The slots of each passage's questions. Every list has at least `each` slots. */
  groups: number[][];
}

/**
 * Passages with equally many questions form a class. Taking j of a class's m passages, which have n questions each, can
 * be done in C(m, j) × C(n, each)^j ways. A number first says how many passages come from the first class, then which
 * they are and which of their questions, and what is left of it does the same for the other classes.
 */
export function passageSets({ count, each, groups }: PassagePick): { count: bigint; at: (number: bigint) => number[] } {
  const bySize = new Map<number, number[][]>();
  for (const group of groups) if (!bySize.get(group.length)?.push(group)) bySize.set(group.length, [group]);
  const classes = Array.from(bySize, ([size, members]) => {
    const questions = combinations(size, each);
    const ways = Array.from(
      { length: Math.min(count, members.length) + 1 },
      (_, taken) => binomial(members.length, taken) * questions.count ** BigInt(taken),
    );
    return { members, questions, ways };
  });
  /** waysFrom[c][j] is the number of ways to take j passages from the class c and the classes after it. */
  const waysFrom: bigint[][] = [Array.from({ length: count + 1 }, (_, wanted) => (wanted === 0 ? 1n : 0n))];
  for (const { ways } of classes.toReversed()) {
    const later = waysFrom[0]!;
    waysFrom.unshift(
      later.map((_, wanted) => ways.reduce((sum, own, taken) => sum + own * (later[wanted - taken] ?? 0n), 0n)),
    );
  }

  function at(number: bigint): number[] {
    const picked: number[][] = [];
    classes.forEach(({ members, questions, ways }, position) => {
      const laterWays = (taken: number) => waysFrom[position + 1]![count - picked.length - taken]!;
      let taken = 0;
      for (; number >= ways[taken]! * laterWays(taken); taken++) number -= ways[taken]! * laterWays(taken);
      const passages = combinations(members.length, taken);
      const radixes = [passages.count, ...new Array<bigint>(taken).fill(questions.count)];
      const [which, ...digits] = ranges(radixes).at(number % ways[taken]!);
      number /= ways[taken]!;
      passages
        .at(which!)
        .forEach((member, i) => picked.push(questions.at(digits[i]!).map((q) => members[member]![q]!)));
    });
    return picked.sort((a, b) => a[0]! - b[0]!).flat();
  }
  return { count: waysFrom[0]![count]!, at };
}
