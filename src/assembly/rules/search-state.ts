// The papers of a search, earlier ones and new ones, with what is needed to tell at once which of them break a rule.
import type { Random } from "../../sequences/index.js";
import type { RuleName } from "../exam-rules.js";
import { ruleBrokenBy, slotsOf, unitsOf, type RuleModel } from "./model.js";

/** "issued": the set is in the ledger, or twice in the batch. */
export type Fault = RuleName | "issued";

export interface DraftPaper {
  units: number[];
  /** Earlier papers cannot change, nor one that a later paper's choice of questions rests on. */
  isFixed: boolean;
  /** How often its candidate has seen each unit. */
  seen?: ReadonlyMap<number, number>;
  /** How many papers it shares too much with. */
  conflicts: number;
  isSuspect?: boolean;
  hash: number;
}

type Follower = (other: number, before: number, after: number) => void;

export type SearchState = ReturnType<typeof createSearchState>;

/** `earlier` are the papers that overlap is measured against, and `earlierUses` counts each slot's uses. */
export function createSearchState(
  model: RuleModel,
  earlier: readonly (readonly number[])[],
  earlierUses: ReadonlyMap<number, number>,
  random: Random,
) {
  const { units, rules } = model;
  const limit = rules.maxOverlap ?? Infinity;
  const sheets: DraftPaper[] = [];
  /** By unit, the sheets that hold it and count it. */
  const holders: number[][] = units.map(() => []);
  const uses = Int32Array.from(units, ({ slots }) => earlierUses.get(slots[0]!) ?? 0);
  /** A set's hash is the sum of its units' keys. Two sets that collide, once in 2⁴⁴, are only taken for one. */
  const keys = Float64Array.from(units, () => random() * 2 ** 12 + (random() >>> 20));
  const hashes = new Map<number, number>();
  /** The sheets that may break a rule. */
  const suspects: number[] = [];
  let shared = new Int16Array(0);

  const hashOf = (paper: readonly number[]) => paper.reduce((sum, unit) => sum + keys[unit]!, 0);
  const count = (hash: number, change: number) => {
    const total = (hashes.get(hash) ?? 0) + change;
    if (total === 0) hashes.delete(hash);
    else hashes.set(hash, total);
  };

  function suspect(place: number): void {
    const sheet = sheets[place]!;
    if (!sheet.isSuspect && !sheet.isFixed) sheet.isSuspect = suspects.push(place) > 0;
  }

  /** By sheet, the overlap with this one. Valid until the next call. */
  function overlapsOf(place: number): Int16Array {
    if (shared.length < sheets.length) shared = new Int16Array(2 * sheets.length);
    const counts = shared.fill(0, 0, sheets.length);
    if (limit === Infinity) return counts;
    for (const unit of sheets[place]!.units) {
      const [list, { weight }] = [holders[unit]!, units[unit]!];
      for (let i = 0; i < list.length; i++) counts[list[i]!]! += weight;
    }
    counts[place] = 0;
    return counts;
  }

  /** Puts a unit on a sheet (1) or takes it off (−1). `overlaps` is kept up to date. */
  function toggle(place: number, unit: number, sign: 1 | -1, overlaps: Int16Array, follow?: Follower): void {
    const [sheet, list, { weight }] = [sheets[place]!, holders[unit]!, units[unit]!];
    if (sign < 0) list.splice(list.lastIndexOf(place), 1);
    for (let i = limit === Infinity || weight === 0 ? list.length : 0; i < list.length; i++) {
      const other = list[i]!;
      const before = overlaps[other]!;
      const after = (overlaps[other] = before + sign * weight);
      follow?.(other, before, after);
      if (before > limit === after > limit) continue;
      sheet.conflicts += sign;
      sheets[other]!.conflicts += sign;
      if (sign > 0) suspect(other);
    }
    if (sign > 0) list.push(place);
    uses[unit]! += sign;
  }

  /** Replaces some units of a sheet by others. */
  function exchange(
    place: number,
    out: readonly number[],
    into: readonly number[],
    overlaps = overlapsOf(place),
    follow?: Follower,
  ): void {
    const sheet = sheets[place]!;
    for (const unit of out) toggle(place, unit, -1, overlaps, follow);
    for (const unit of into) toggle(place, unit, 1, overlaps, follow);
    sheet.units = [...sheet.units.filter((unit) => !out.includes(unit)), ...into];
    count(sheet.hash, -1);
    count((sheet.hash = hashOf(sheet.units)), 1);
    suspect(place);
  }

  function add(paper: readonly number[], seen?: DraftPaper["seen"]): number {
    const place = sheets.push({ units: [], isFixed: false, seen, conflicts: 0, hash: 0 }) - 1;
    count(0, 1);
    exchange(place, [], paper);
    return place;
  }

  const hasOwnRules = model.totals.length > 0 || units.some(({ clashes }) => clashes.length > 0);
  function faultOf(place: number): Fault | undefined {
    const { units: paper, conflicts, hash } = sheets[place]!;
    const own = hasOwnRules ? ruleBrokenBy(model, slotsOf(model, paper)) : undefined;
    return own ?? (conflicts > 0 ? "maxOverlap" : hashes.get(hash)! > 1 ? "issued" : undefined);
  }

  /** One of the sheets that break a rule, at random. */
  function anyFault(): { place: number; fault: Fault } | undefined {
    while (suspects.length > 0) {
      const at = random() % suspects.length;
      const place = suspects[at]!;
      const fault = sheets[place]!.isFixed ? undefined : faultOf(place);
      if (fault) return { place, fault };
      sheets[place]!.isSuspect = false;
      suspects[at] = suspects.at(-1)!;
      suspects.pop();
    }
    return undefined;
  }

  /** Marks sets of the space as being in the ledger. */
  function forbid(sets: readonly (readonly number[])[]): void {
    for (const slots of sets) {
      const paper = unitsOf(model, slots);
      if (slotsOf(model, paper).length === slots.length) count(hashOf(paper), 1);
    }
    for (let place = earlier.length; place < sheets.length; place++) suspect(place);
  }

  for (const slots of earlier) {
    const paper = unitsOf(model, slots);
    for (const unit of paper) holders[unit]!.push(sheets.length);
    sheets.push({ units: paper, isFixed: true, conflicts: 0, hash: 0 });
  }
  return {
    model,
    limit,
    hasOwnRules,
    first: earlier.length,
    sheets,
    holders,
    uses,
    keys,
    hashes,
    anyFault,
    overlapsOf,
    exchange,
    add,
    faultOf,
    forbid,
  };
}
