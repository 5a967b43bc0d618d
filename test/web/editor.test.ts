import { textOf } from "../support/forms.js";
import { choicesOf, useMarkingPages } from "../support/marking-pages.js";

const { api, bankWith } = useMarkingPages();
const QUESTION = "/questions/x";
const KEY_TO_B = { "choices[0].correct": undefined, "choices[1].correct": "true" };
const regrade = async (bank) => bank.confirm(QUESTION, await bank.send(QUESTION, "regrade"), "regrade");
const creditsOf = (items) => items.map(({ credit }) => credit);

describe("the identity of a choice", () => {
  const CELL = { text: "The cell shrinks. The solution is", choices: choicesOf("*Isotonic", "Hypotonic", "Neutral") };

  test("survives two corrections of its spelling, and the author is told so", async () => {
    const bank = await bankWith({ text: "Capital?", choices: choicesOf("*Sydney", "Canbera") }, "A", "B");
    await bank.edit({ "choices[1].text": "Canberrra" });
    expect(await bank.read(QUESTION)).toContain('"Canberrra" counts as the same choice as "Canbera"');
    await bank.edit({ "choices[1].text": "Canberra" });
    await bank.edit(KEY_TO_B);
    expect(await bank.read(QUESTION)).toMatch(/These papers say “ ?Canbera ?” where the question now says/);
    await regrade(bank);
    expect(await bank.scores()).toEqual([0, 1]);
  });

  test("ends when its text and its correctness change together", async () => {
    const bank = await bankWith(CELL, "A", "B");
    const preview = await bank.edit({ "choices[1].text": "Hypertonic", ...KEY_TO_B, remark: "true" });
    expect(textOf(preview)).toMatch(/does not fit 2 earlier papers.*0 scores would change/);
    await bank.confirm(QUESTION, preview, "revise");
    expect([await bank.scores(), (await bank.question()).choices[1]]).toEqual([
      [1, 0],
      { text: "Hypertonic", correct: true },
    ]);
  });

  test("comes back with the text that the papers have", async () => {
    const bank = await bankWith({ text: "Capital?", choices: choicesOf("*Sydney", "Canbera") }, "A", "B");
    await bank.edit({ "choices[1].text": "Canberra", ...KEY_TO_B });
    await bank.edit({ "choices[1].text": "Canbera" });
    await regrade(bank);
    expect(await bank.scores()).toEqual([0, 1]);
  });

  test.each([
    ["with the edit", [{ "choices[1].text": "Hypertonic", "choices[1].different": "true" }]],
    ["afterwards", [{ "choices[1].text": "Hypertonic" }, { "choices[1].different": "true" }]],
  ])("ends when the author ticks it as different %s", async (_, edits) => {
    const bank = await bankWith(CELL, "A", "B");
    for (const edit of [...edits, KEY_TO_B]) await bank.edit(edit);
    expect(await bank.read(QUESTION)).toContain("The current key cannot mark these papers");
    expect(await bank.scores()).toEqual([1, 0]);
  });

  test("follows a text that moves to another row, as its feedback does", async () => {
    const choices = CELL.choices.map((choice) => ({ ...choice, feedback: `About ${choice.text}` }));
    const bank = await bankWith({ ...CELL, choices }, "B", "C");
    await bank.edit({ "choices[1].text": "Neutral", "choices[2].text": "Hypotonic", ...KEY_TO_B });
    expect(await bank.scores()).toEqual([0, 1]);
    expect((await bank.question()).choices[1]).toEqual({ text: "Neutral", correct: true, feedback: "About Neutral" });
  });

  test("is carried for both sides of a matching pair", async () => {
    const pairs = [
      { prompt: "Frnace", match: "Rome" },
      { prompt: "Italy", match: "Pariss" },
    ];
    const bank = await bankWith({ text: "Match.", pairs }, ["A", "B"], ["B", "A"]);
    await bank.edit({ "pairs[0].prompt": "France", "pairs[1].match": "Paris" });
    await bank.edit({ "pairs[0].match": "Paris", "pairs[1].match": "Rome" });
    const before = await bank.scores();
    await regrade(bank);
    expect([before.toSorted(), await bank.scores()]).toEqual([[0, 1], before.toReversed()]);
  });
});

test("partial credit is edited, checked, and emptied where the key changes", async () => {
  const bank = await bankWith({ text: "Largest?", choices: choicesOf("*9", "8", "1") }, "A", "B", "C");
  expect(textOf(await bank.edit({ "choices[1].credit": "50" }))).toContain("Credit of B must be at most 1");
  await bank.edit({ "choices[1].credit": "0,5", "choices[2].credit": "-0.25" });
  expect(await bank.scores()).toEqual([1, 0.5, -0.25]);
  await bank.edit(KEY_TO_B);
  expect(creditsOf((await bank.question()).choices)).toEqual([undefined, undefined, -0.25]);
  expect(await bank.scores()).toEqual([0, 1, -0.25]);
});

test("a typed answer can earn a part of the points", async () => {
  const bank = await bankWith({ text: "Gas?", answers: [{ text: "carbon dioxide" }] }, "carbon");
  await bank.edit({ "answers[1].text": "carbon", "answers[1].credit": "0.5" });
  expect(await bank.scores()).toEqual([0.5]);
});

test("a question's own scoring is set and removed", async () => {
  const bank = await bankWith({ text: "Primes?", choices: choicesOf("*2", "*3", "4") }, ["A"]);
  await bank.edit({ "scoring.multiple": "all-or-nothing" });
  expect(await bank.scores()).toEqual([0]);
  await bank.edit({ "scoring.multiple": "" });
  expect([await bank.scores(), (await bank.question()).scoring]).toEqual([[0.5], undefined]);
});

test("an accepted text can be removed, and goes when the number changes", async () => {
  const acceptedTexts = [{ text: "three dozen" }, { text: "lots" }];
  const bank = await bankWith({ text: "12 × 3?", answers: [{ value: 36 }], acceptedTexts }, "three dozen", "lots");
  await bank.edit({ removeAccepted: "1" });
  expect(await bank.scores()).toEqual([1, 0]);
  await bank.edit({ text: "12 × 4?", "answers[0].value": "48" });
  expect([await bank.scores(), (await bank.question()).acceptedTexts]).toEqual([[1, 0], undefined]);
});

test.each([
  {
    text: "One?",
    choices: [
      { text: "a", id: "old", correct: true },
      { text: "b", credit: -0.33333 },
    ],
    scoring: { wrong: 0 },
  },
  {
    text: "Some?",
    choices: [
      { text: "a", correct: true, credit: 0.7 },
      { text: "b", correct: true, credit: 0.3 },
    ],
    scoring: { wrong: 0.5, multiple: "partial" },
  },
  { text: "Match.", pairs: [{ prompt: "a", match: "b", id: "A", matchId: "B" }], distractors: ["c"] },
  {
    text: "[[1]] and [[2]]",
    blanks: [
      {
        type: "numerical",
        answers: [{ value: 1.125 }, { value: 2e-9, credit: 0.5 }],
        acceptedTexts: [{ text: "one", credit: 0.5 }],
      },
      {
        type: "single",
        choices: [
          { text: "a", correct: true },
          { text: "b", id: "B", credit: 0.5 },
        ],
      },
    ],
  },
])("saving $text as it stands changes nothing", async (fields) => {
  const bank = await bankWith(fields, null);
  const read = async () => [(await api.get(bank.path)).body.version, await bank.question()];
  const before = await read();
  expect([(await bank.edit()).status, await read()]).toEqual([303, before]);
});
