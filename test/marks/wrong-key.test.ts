import { findWrongKey } from "../../src/marks/wrong-key.js";

const votes = (count, answer, rest) => Array(count).fill({ answer: [answer], share: Number(answer === "key"), rest });

test("the weakest candidates do not count as the strongest because they are tied", () => {
  expect(findWrongKey([...votes(2, "key", 1), ...votes(6, "other", 0)])).toBeNull();
});

test("strong candidates who agree are not outvoted by a tie among the weakest", () => {
  const flag = findWrongKey([...votes(3, "other", 1), ...votes(9, "key", 0.2)]);
  expect(flag).toEqual({ answer: ["other"], agreeing: 3, strongest: 3 });
});

test("a key is not flagged if those who gave it are far stronger than those who agree on another answer", () => {
  const withLeaderAt = (rest) => [...votes(1, "key", rest), ...votes(3, "other", 0.2), ...votes(4, "third", 0)];
  expect(findWrongKey(withLeaderAt(0.9))).toBeNull();
  expect(findWrongKey(withLeaderAt(0.3))).toMatchObject({ answer: ["other"] });
});
