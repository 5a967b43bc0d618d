/** An inverted index from questions to papers. It counts a set's overlap with all the papers in one pass. */
export interface OverlapIndex {
  add: (slots: readonly number[]) => void;
  /** How many questions each paper shares with this set, in the order of adding. The next call overwrites the array. */
  overlaps: (slots: readonly number[]) => Uint16Array;
  /** The position of a paper that shares more than `maxOverlap` questions with this set, or −1 if there is none. */
  findFirstOverlapAbove: (slots: readonly number[], maxOverlap: number) => number;
}

/** The slots in `uncounted` do not count towards overlap. */
export function createOverlapIndex(uncounted: ReadonlySet<number>): OverlapIndex {
  const papersBySlot = new Map<number, number[]>();
  let counts = new Uint16Array(64);
  let paperCount = 0;
  return {
    add(slots) {
      for (const slot of slots)
        if (!uncounted.has(slot) && !papersBySlot.get(slot)?.push(paperCount)) papersBySlot.set(slot, [paperCount]);
      if (++paperCount > counts.length) counts = new Uint16Array(2 * paperCount);
    },
    overlaps(slots) {
      counts.fill(0, 0, paperCount);
      for (const slot of slots) for (const paper of papersBySlot.get(slot) ?? []) counts[paper]!++;
      return counts.subarray(0, paperCount);
    },
    findFirstOverlapAbove(slots, maxOverlap) {
      counts.fill(0, 0, paperCount);
      for (const slot of slots)
        for (const paper of papersBySlot.get(slot) ?? []) if (++counts[paper]! > maxOverlap) return paper;
      return -1;
    },
  };
}
