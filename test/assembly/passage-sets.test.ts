import { buildSpace } from "../../src/assembly/space.js";
import { fc, upTo } from "../support/random.js";

test("a section of passages numbers each set that brute force finds exactly once", () => {
  const passages = fc.array(fc.constantFrom("a", "b", "c", "d", "e", null), { minLength: 1, maxLength: 11 });
  const small = fc.integer({ min: 1, max: 3 });
  fc.assert(
    fc.property(passages, small, small, (passageOf, count, pick) => {
      const catalog = passageOf.map((passage, slot) => ({ slot, id: `q${slot}`, tags: [], passage }));
      const expected = upTo(2 ** catalog.length)
        .map((mask) => upTo(catalog.length).filter((slot) => (mask >> slot) & 1))
        .filter((slots) => {
          const used = slots.map((slot) => passageOf[slot]);
          const hasPick = (passage) => passage && used.filter((other) => other === passage).length === pick;
          return slots.length === count * pick && used.every(hasPick);
        });
      const build = () => buildSpace({ sections: [{ pick, passages: count }] }, catalog);
      if (expected.length === 0) return void expect(build).toThrow(/picks \d passages? with/);
      const space = build();
      const sets = upTo(Number(space.count)).map((n) => space.at(BigInt(n)).sort((a, b) => a - b));
      expect(sets.map(String).sort()).toEqual(expected.map(String).sort());
    }),
    { numRuns: 200 },
  );
});
