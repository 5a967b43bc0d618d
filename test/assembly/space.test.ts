import { drawWithoutReplacement } from "../../src/assembly/draw.js";
import { buildSpace } from "../../src/assembly/space.js";
import { looksUniform, seeded, tally, upTo } from "../support/random.js";

const catalog = upTo(12).map((slot) => ({
  slot,
  id: `q${slot}`,
  topic: ["x", "y", "z"][slot % 3],
  tags: slot < 6 ? ["old", ...(slot % 2 ? ["odd"] : [])] : [],
  difficulty: slot < 4 ? "easy" : "hard",
  retired: slot === 11,
}));
const spaceOf = (...sections) => buildSpace({ sections }, catalog);
const poolsOf = (...sections) => spaceOf(...sections).pools.map(({ slots }) => slots);

test("sections pick by topic, tags, difficulty and ids, and pass over retired questions", () => {
  expect(poolsOf({ pick: 1, topic: "z" })).toEqual([[2, 5, 8]]);
  expect(poolsOf({ pick: 1, topic: ["x", "y"], difficulty: "easy" })).toEqual([[0, 1, 3]]);
  expect(poolsOf({ pick: 1, tags: ["old", "odd"] })).toEqual([[1, 3, 5]]);
  expect(poolsOf({ pick: 1, ids: ["q7", "q11", "q2"] })).toEqual([[7, 2]]);
});

test("a question that fits several sections belongs to the first", () => {
  expect(poolsOf({ pick: 1, difficulty: "easy" }, { pick: 1, per: "topic" })).toEqual([
    [0, 1, 2, 3],
    [6, 9],
    [4, 7, 10],
    [5, 8],
  ]);
});

test("a section that picks all of its ids is on every paper", () => {
  const space = spaceOf({ pick: 2, ids: ["q4", "q9"] }, { pick: 2 });
  expect(space.count).toBe(36n);
  for (const { slots } of drawWithoutReplacement(space, seeded(1))) expect(slots.slice(0, 2)).toEqual([4, 9]);
});

test("a section with too few questions is named, with the reason", () => {
  expect(() => spaceOf({ pick: 1, difficulty: "easy" }, { title: "Last", pick: 3, topic: "z" })).toThrow(
    'Section 2 ("Last", topic "z") picks 3 questions, but has only 2 (1 retired, 1 in earlier sections).',
  );
  expect(() => spaceOf({ pick: 4, per: "topic" })).toThrow('Section 1 (topic "z") picks 4 questions, but has only 3');
  expect(() => spaceOf({ pick: 1, ids: ["q1", "nope"] })).toThrow('does not have: "nope"');
});

test("a draw gives every set of the space once, and then ends", () => {
  const drawn = [...drawWithoutReplacement(spaceOf({ pick: 2, per: "topic" }), seeded(2))];
  expect(drawn).toHaveLength(6 * 6 * 3);
  expect(new Set(drawn.map(({ index }) => index)).size).toBe(6 * 6 * 3);
});

test("every order of a space is equally likely", () => {
  const random = seeded(3);
  const space = spaceOf({ pick: 1, topic: "x" });
  const orders = tally(
    upTo(4800).map(() => [...drawWithoutReplacement(space, random)].map(({ index }) => index).join()),
  );
  expect(orders.size).toBe(24);
  expect(looksUniform([...orders.values()])).toBe(true);
});
