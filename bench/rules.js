// How many papers keep a limit on overlap: one request to a new exam, beside drawing and rejecting for 5 s.
import { withScratchDatabase, makeBank } from "./database.js";
import { duration, report, times } from "./measure.js";
import { withServer } from "./server.js";

/** The sizes of the 35 groups of the US amateur radio Technician pool of 2026. */
const TECHNICIAN = [
  11, 12, 11, 12, 11, 11, 11, 14, 12, 12, 12, 11, 12, 11, 11, 13, 12, 14, 11, 12, 12, 11, 11, 11, 11, 11, 12, 12, 11,
  12, 11, 12, 12, 11, 13,
];

const CASES = [
  { name: "20 of 100", pools: [[100, 20]], maxOverlap: 5, count: 130 },
  { name: "25 of 500", pools: [[500, 25]], maxOverlap: 3, count: 1600 },
  {
    name: "Technician, one from each of 35 groups",
    pools: TECHNICIAN.map((size) => [size, 1]),
    maxOverlap: 5,
    count: 520,
  },
  { name: "One from each of 10 groups of 11", pools: Array(10).fill([11, 1]), maxOverlap: 2, count: 1331 },
  { name: "5 of 25", pools: [[25, 5]], maxOverlap: 1, count: 30 },
];

function worstOverlap(sets) {
  let worst = 0;
  sets.forEach((ids, place) => {
    const own = new Set(ids);
    for (let other = 0; other < place; other++) worst = Math.max(worst, sets[other].filter((id) => own.has(id)).length);
  });
  return worst;
}

function drawAndReject({ pools, maxOverlap }) {
  const holders = pools.map(([size]) => Array.from({ length: size }, () => []));
  let count = 0;
  for (const end = performance.now() + 5000; performance.now() < end;) {
    const lists = pools.flatMap(([size, pick], pool) => {
      const picked = new Set();
      while (picked.size < pick) picked.add(holders[pool][Math.floor(Math.random() * size)]);
      return [...picked];
    });
    const shared = new Uint8Array(count);
    if (lists.some((papers) => papers.some((paper) => ++shared[paper] > maxOverlap))) continue;
    for (const papers of lists) papers.push(count);
    count++;
  }
  return count;
}

export const run = () =>
  withScratchDatabase((db, dataDir) =>
    withServer(dataDir, async ({ call, watch }) => {
      for (const [place, example] of CASES.entries()) {
        const { name, pools, maxOverlap, count } = example;
        const topics = pools.flatMap(([size], pool) => Array(size).fill(`t${pool}`));
        const { slug } = await makeBank(db, `case-${place}`, topics.length, (n) => topics[n]);
        await call(`/banks/${slug}/exams`, { slug: "e", sections: [{ pick: pools[0][1], per: "topic" }], maxOverlap });
        const start = performance.now();
        const { result, longestWait } = await watch(call(`/banks/${slug}/questionnaires`, { exam: "e", count }));
        const ms = performance.now() - start;
        const sets = result.data?.map(({ questionIds }) => questionIds) ?? [];
        const rejecting = drawAndReject(example);
        const figures =
          `${result.data?.length ?? result.detail} papers in ${duration(ms)}, ${times(sets.length / rejecting)} draw and reject (${rejecting}); ` +
          `others waited at most ${duration(longestWait)}`;
        report(
          `${name}, overlap ${maxOverlap}`,
          figures,
          `${count} in 20 s`,
          sets.length === count && ms < 20_000 && worstOverlap(sets) <= maxOverlap,
        );
      }
    }),
  );
