import { maxPapers } from "../../../src/assembly/rules/bounds.js";
import { chooseDesignParameters, drawDesign, listDesignPapers } from "../../../src/assembly/rules/design.js";
import { createFiniteField } from "../../../src/assembly/rules/finite-field.js";
import { buildSpace } from "../../../src/assembly/space.js";
import { fc, seeded, tally, upTo } from "../../support/random.js";
import { worstOverlap } from "../../support/rules.js";

/** A space with one pool for each [size, pick]. */
function spaceOf(...pools) {
  const catalog = pools
    .flatMap(([size], topic) => upTo(size).map(() => `${topic}`))
    .map((topic, slot) => ({ slot, id: `q${slot}`, topic, tags: [] }));
  return buildSpace({ sections: pools.map(([, pick], topic) => ({ pick, topic: `${topic}` })) }, catalog);
}
const groups = (count, size) => Array(count).fill([size, 1]);

test.each([2, 3, 4, 8, 9, 11, 16, 25, 27])("the field of %i is a field", (q) => {
  const { add, multiply } = createFiniteField(q);
  for (const a of upTo(q)) {
    expect(new Set(upTo(q).map((b) => multiply(a, b))).size).toBe(a === 0 ? 1 : q);
    const isDistributive = (b, c) => multiply(a, add(b, c)) === add(multiply(a, b), multiply(a, c));
    expect(upTo(q).every((b) => upTo(q).every((c) => isDistributive(b, c)))).toBe(true);
  }
});

test.each([
  ["10 groups of 11", groups(10, 11), 2, 1331],
  ["5 of 25", [[25, 5]], 1, 25],
  ["9 groups of 8, one of them at infinity", groups(9, 8), 2, 512],
  ["6 groups of 10, of which 9 are used", groups(6, 10), 2, 729],
  ["16 groups of 7, two to a point", groups(16, 7), 4, 343],
  [
    "two pools, and a small one that may always agree",
    [
      [32, 2],
      [48, 3],
      [2, 1],
    ],
    2,
    256,
  ],
])("%s gives papers that keep the limit", (_, pools, maxOverlap, count) => {
  const space = spaceOf(...pools);
  const papers = [...listDesignPapers(drawDesign(space, chooseDesignParameters(space, maxOverlap), seeded(1)))];
  expect([papers.length, worstOverlap(papers)]).toEqual([count, maxOverlap]);
});

test("any design keeps its limit and fills its pools, and stays under the proven bound", () => {
  const pool = fc
    .tuple(fc.integer({ min: 1, max: 3 }), fc.integer({ min: 1, max: 8 }))
    .map(([pick, spare]) => [pick + spare, pick]);
  fc.assert(
    fc.property(fc.array(pool, { minLength: 1, maxLength: 5 }), fc.nat(2), (pools, maxOverlap) => {
      const space = spaceOf(...pools);
      const shape = chooseDesignParameters(space, maxOverlap);
      fc.pre(shape !== undefined);
      const papers = [...listDesignPapers(drawDesign(space, shape, seeded(2)))];
      expect(worstOverlap(papers)).toBeLessThanOrEqual(maxOverlap);
      expect(new Set(papers.map((slots) => slots.toSorted().join())).size).toBe(papers.length);
      expect(BigInt(papers.length)).toBeLessThanOrEqual(maxPapers(space, maxOverlap));
      for (const { slots, pick } of space.pools)
        expect(papers.every((paper) => slots.filter((slot) => paper.includes(slot)).length === pick)).toBe(true);
    }),
  );
});

test("each run of q papers uses every question once", () => {
  const space = spaceOf(...groups(10, 9));
  const papers = [...listDesignPapers(drawDesign(space, chooseDesignParameters(space, 2), seeded(3)))];
  expect(tally(papers.slice(18, 27).flat()).size).toBe(90);
});

test.each([
  ["the Fano plane", [[7, 3]], 1, 7n],
  ["the affine plane of order 5", [[25, 5]], 1, 30n],
  ["Witt's design", [[24, 8]], 4, 759n],
  ["a Reed–Solomon code", groups(10, 11), 2, 1331n],
  ["disjoint papers", [[100, 20]], 0, 5n],
  ["a limit below the mean overlap", [[100, 20]], 2, 9n],
])("the bound is the known one for %s", (_, pools, maxOverlap, most) => {
  expect(maxPapers(spaceOf(...pools), maxOverlap)).toBe(most);
});
