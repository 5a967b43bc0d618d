// The `balance` rule: makes a batch use the questions of each pool about equally often, without breaking another rule.
import type { Random } from "../../sequences/index.js";
import type { Pool } from "../pools.js";
import type { Space } from "../space.js";
import type { UnitPool } from "./model.js";
import type { Move, Repairer } from "./repair.js";
import type { SearchState } from "./search-state.js";

const REPAIR_STEPS_PER_SWAP = 6;
/**
 * How many attempts in a row may fail. It grows with the batch, so that a request for one paper that cannot be balanced
 * gives up soon and is issued.
 */
const maxFailuresFor = (paperCount: number) => Math.min(400 + 100 * paperCount, 20_000);

/** The largest difference between the use counts of two questions of the same pool, once `sets` are issued too. */
export function measureUseSpread(
  { pools }: Space,
  earlierUses: ReadonlyMap<number, number>,
  sets: readonly (readonly number[])[],
): number {
  const uses = new Map(earlierUses);
  for (const slots of sets) for (const slot of slots) uses.set(slot, (uses.get(slot) ?? 0) + 1);
  const spreadInPool = ({ slots }: Pool) => {
    const counts = slots.map((slot) => uses.get(slot) ?? 0).sort((a, b) => a - b);
    return counts.at(-1)! - counts[0]!;
  };
  return Math.max(...pools.map(spreadInPool));
}

/** Swaps overused units for less used ones. It yields after each attempt, and the batch is valid whenever it yields. */
export function* balanceUses(
  state: SearchState,
  repairer: Repairer,
  deadline: number,
  random: Random,
): Generator<void> {
  const { model, papers, papersByUnit, useCounts, firstNewId } = state;
  const pickRandom = <Item>(items: readonly Item[]) => items[random() % items.length]!;
  const changeablePapersWith = (unit: number) => papersByUnit[unit]!.filter((paperId) => !papers[paperId]!.isFixed);

  /** The units of new papers that have at least two more uses than another unit that a new paper could take instead. */
  function findOverused({ units }: UnitPool): number[] {
    const newPaperCount = papers.length - firstNewId;
    const isOnEveryNewPaper = (unit: number) =>
      newPaperCount === 0 || (papersByUnit[unit]!.at(-newPaperCount) ?? -1) >= firstNewId;
    const minUses = units.reduce(
      (lowest, unit) => (isOnEveryNewPaper(unit) ? lowest : Math.min(lowest, useCounts[unit]!)),
      Infinity,
    );
    return units.filter(
      (unit) => useCounts[unit]! >= minUses + 2 && papersByUnit[unit]!.some((paperId) => paperId >= firstNewId),
    );
  }

  /** How much these moves have changed the sum of the squared use counts. A lower sum means more even use. */
  function changeInSumOfSquares(moves: readonly Move[]): number {
    const changes = new Map<number, number>();
    for (const { removed, added } of moves) {
      for (const unit of removed) changes.set(unit, (changes.get(unit) ?? 0) - 1);
      for (const unit of added) changes.set(unit, (changes.get(unit) ?? 0) + 1);
    }
    return Array.from(changes, ([unit, change]) => useCounts[unit]! ** 2 - (useCounts[unit]! - change) ** 2).reduce(
      (sum, part) => sum + part,
      0,
    );
  }

  let overusedUnits = model.pools.flatMap(findOverused);
  for (let failures = 0; overusedUnits.length > 0 && failures < maxFailuresFor(papers.length - firstNewId); yield) {
    if (performance.now() > deadline) return;
    failures++;
    const removed = pickRandom(overusedUnits);
    const paperId = pickRandom(changeablePapersWith(removed)) as number | undefined;
    if (paperId === undefined) continue;
    // A gap of 1 leaves the sum of squares unchanged. Such a swap still helps: it moves the extra use to another
    // question, where it may be easier to remove.
    const minGap = 1 + (random() & 1);
    const moves = repairer.forceSwap(paperId, removed, (added) => useCounts[added]! <= useCounts[removed]! - minGap);
    if (moves.length === 0) continue;
    for (let steps = 0; steps < REPAIR_STEPS_PER_SWAP; steps++) moves.push(...(repairer.step()?.moves ?? []));
    const change = state.pickViolation() ? Infinity : changeInSumOfSquares(moves);
    if (change > 0) for (const move of moves.reverse()) state.replaceUnits(move.paperId, move.added, move.removed);
    else overusedUnits = model.pools.flatMap(findOverused);
    if (change < 0) failures = 0;
  }
}
