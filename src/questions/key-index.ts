// An index from texts to the latest numbers that were added under them. A Map of lists would take ten times the memory.

/** A hash of 52 bits, never 0. Among a million texts, two share a hash about once in 9,000 runs. */
function hashOf(text: string): number {
  let [low, high] = [0x811c9dc5, 0x9e3779b1];
  for (let position = 0; position < text.length; position++) {
    const code = text.charCodeAt(position);
    low = Math.imul(low ^ code, 0x01000193);
    high = Math.imul(((high << 13) | (high >>> 19)) ^ code, 0x85ebca6b);
  }
  return (high >>> 12) * 2 ** 32 + ((low ^ (low >>> 15)) >>> 0) + 1;
}

/**
 * Returns a function that adds a number under a key, and returns the numbers that were added under it before: at most
 * the latest `limit`, oldest first. It may be called `capacity` times.
 */
export function createKeyIndex(capacity: number, limit: number): (key: string, value: number) => number[] {
  const size = Math.ceil(1.5 * capacity) + 1;
  const [hashes, latestEntry] = [new Float64Array(size), new Int32Array(size)];
  // Entries count from 1, so that 0 means none.
  const [values, previousEntry] = [new Int32Array(capacity + 1), new Int32Array(capacity + 1)];
  let entryCount = 0;
  return (key, value) => {
    const hash = hashOf(key);
    let cell = hash % size;
    while (hashes[cell] !== 0 && hashes[cell] !== hash) cell = (cell + 1) % size;
    const earlier: number[] = [];
    for (let entry = latestEntry[cell]!; entry !== 0 && earlier.length < limit; entry = previousEntry[entry]!)
      earlier.push(values[entry]!);
    values[++entryCount] = value;
    previousEntry[entryCount] = latestEntry[cell]!;
    hashes[cell] = hash;
    latestEntry[cell] = entryCount;
    return earlier.reverse();
  };
}
