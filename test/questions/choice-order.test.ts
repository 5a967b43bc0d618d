import { choiceLists } from "../../src/questions/choice-order.js";

const movable = (choices, shuffleChoices = null, type = "single") =>
  choiceLists({
    type,
    shuffleChoices,
    choices: choices.map((choice) => (typeof choice === "string" ? { text: choice } : choice)),
  })[0].movable;

test.each([
  "All of the above",
  "Tutte le precedenti",
  "none of these.",
  "All these choices are correct",
  "Neither",
  "Todas las anteriores",
  "Keine der oben genannten Antworten",
  "Aucune de ces réponses",
  "Nessuna delle precedenti",
  "Nenhuma das anteriores",
])("%j keeps its place", (text) => {
  expect(movable(["red", "green", "blue", text])).toEqual([0, 1, 2]);
});

test.each(["All radio waves above 1 GHz", "Vitamin A and zinc", "None", "Both ends of the wire"])(
  "%j is an ordinary choice",
  (text) => {
    expect(movable(["red", "green", text])).toEqual([0, 1, 2]);
  },
);

test.each([
  "Both A and B",
  "a or c",
  "A, B and C are correct",
  "Same as B, but slower",
  "The first two answers",
  "A y B son correctas",
])("%j stops the shuffling of its question", (text) => {
  expect(movable(["red", "green", "blue", text])).toEqual([]);
});

test('nothing moves past an "all of the above" in the middle', () => {
  expect(movable(["red", "green", "All of the above", "blue"])).toEqual([]);
});

test("the author can override both", () => {
  expect(movable([{ text: "red", fixed: true }, "green", { text: "All of the above", fixed: false }])).toEqual([1, 2]);
  expect(movable(["red", "green", "Both A and B"], true)).toEqual([0, 1, 2]);
  expect(movable(["red", "green"], false)).toEqual([]);
});

test("true stays before false", () => {
  expect(movable(["True", "False"], null, "true-false")).toEqual([]);
});
