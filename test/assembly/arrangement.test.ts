import { drawArrangement, readArrangement } from "../../src/assembly/arrangement.js";
import { looksUniform, seeded, tally, upTo } from "../support/random.js";

const LISTS = {
  2: [{ length: 4, movable: [0, 1, 2] }],
  5: [],
  9: [
    { length: 2, movable: [0, 1] },
    { length: 3, movable: [] },
  ],
};
const listsOf = (slot) => LISTS[slot];
const SHUFFLED = { shuffleQuestions: true, shuffleChoices: true };

test("a stored arrangement keeps its meaning", () => {
  // The digits 3, 8, 1, 0 under the radixes 3!, 4!, 2!, 3!.
  expect(readArrangement([9, 2, 5], listsOf, ((3n * 24n + 8n) * 2n + 1n) * 6n)).toEqual([
    { slot: 5, orders: [] },
    {
      slot: 9,
      orders: [
        [1, 0],
        [0, 1, 2],
      ],
    },
    { slot: 2, orders: [[1, 2, 0, 3]] },
  ]);
});

test("every allowed arrangement is equally likely, and reads back as it was drawn", () => {
  const random = seeded(1);
  const arrangements = upTo(3600).map(() => {
    const { arrangement, presented } = drawArrangement([9, 2, 5], listsOf, SHUFFLED, random);
    const read = readArrangement([2, 5, 9], listsOf, arrangement);
    expect(read.map(({ slot }) => slot)).toEqual(presented);
    expect(read.find(({ slot }) => slot === 2).orders[0][3]).toBe(3);
    return arrangement;
  });
  const counts = [...tally(arrangements).values()];
  expect(counts).toHaveLength(6 * 6 * 2);
  expect(looksUniform(counts)).toBe(true);
});

test("with shuffling off, questions and choices stay as given", () => {
  const { arrangement } = drawArrangement(
    [9, 2, 5],
    listsOf,
    { shuffleQuestions: false, shuffleChoices: false },
    seeded(2),
  );
  expect(readArrangement([2, 5, 9], listsOf, arrangement)).toEqual([
    { slot: 9, orders: [upTo(2), upTo(3)] },
    { slot: 2, orders: [upTo(4)] },
    { slot: 5, orders: [] },
  ]);
});
