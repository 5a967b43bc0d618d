// Runs in a process of its own, with --expose-gc, so that the caches start empty and the heap holds little else.
import { combinations, permutations } from "../dist/sequences/index.js";

function heapBytes() {
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

const sizes = [];
for (const n of [100_000, 60_000, 30_000, 10_000, 5000, 2000, 1000, 600, 300, 100]) {
  for (const k of [500, 200, 100, 50, 20, 5, 2]) if (k < n) sizes.push([`${k} of ${n}`, () => combinations(n, k)]);
}
for (const n of [50, 500, 1000, 5000]) sizes.push([`permutations of ${n}`, () => permutations(n)]);

const before = heapBytes();
let [peakBytes, slowest] = [0, { ms: 0 }];
for (const [size, make] of sizes) {
  const start = performance.now();
  const sequence = make();
  sequence.at(sequence.count / 3n);
  const ms = performance.now() - start;
  if (ms > slowest.ms) slowest = { ms, size };
  while (performance.now() - start < 150) sequence.random();
  peakBytes = Math.max(peakBytes, heapBytes() - before);
}
console.log(JSON.stringify({ sizes: sizes.length, peakBytes, slowest }));
