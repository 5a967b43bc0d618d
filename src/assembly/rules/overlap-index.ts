/** The papers that hold each question, by which a set's overlap with all of them is counted at once. */
export interface OverlapIndex {
  add: (slots: readonly number[]) => void;
  /** By paper, in the order of adding, the questions shared with this set. Valid until the next call. */
  overlaps: (slots: readonly number[]) => Uint16Array;
  /** The first paper that shares more than `most` questions with this set, or −1. */
  firstBeyond: (slots: readonly number[], most: number) => number;
}

/** Questions in `common` are not counted. */
export function createOverlapIndex(common: ReadonlySet<number>): OverlapIndex {
  const holders = new Map<number, number[]>();
  let counts = new Uint16Array(64);
  let size = 0;
  return {
    add(slots) {
      for (const slot of slots) if (!common.has(slot) && !holders.get(slot)?.push(size)) holders.set(slot, [size]);
      if (++size > counts.length) counts = new Uint16Array(2 * size);
    },
    overlaps(slots) {
      counts.fill(0, 0, size);
      for (const slot of slots) for (const paper of holders.get(slot) ?? []) counts[paper]!++;
      return counts.subarray(0, size);
    },
    firstBeyond(slots, most) {
      counts.fill(0, 0, size);
      for (const slot of slots) for (const paper of holders.get(slot) ?? []) if (++counts[paper]! > most) return paper;
      return -1;
    },
  };
}
