import { checkQuestion } from "../../../src/questions/check.js";
import { keepsEarlierKey, withCorrectedKey } from "../../../src/upgrades/0005-regrades/correction.js";
import { anyBank } from "../../support/any-question.js";
import { fc } from "../../support/random.js";

/** "Q? a *b" is a question with the choices a and b, of which b is right. */
function ask(spelt) {
  const [text, ...words] = spelt.split(" ");
  const choices = words.map((word) => ({ text: word.replace("*", ""), correct: word.startsWith("*") }));
  return checkQuestion({ type: spelt.split("*").length > 2 ? "multiple" : "single", text, choices }).value;
}

test.each([
  ["a corrected key", ["Q? a *b c"], "b"],
  ["a key corrected after the choices were reordered", ["Q? c b *a", "Q? *c b a"], "c"],
  ["a second right answer", ["Q? *a *b c"], "a,b"],
  ["a question that was turned round", ["NotQ? a *b c"], "a"],
  ["a correction to a question that had been turned round", ["NotQ? a *b c", "NotQ? a b *c"], "a"],
  ["a rewording that the author calls a correction", [["Qs? a *b c", true]], "b"],
  ["a new key that the author keeps from earlier papers", [["Q? a *b c", false]], "a"],
  ["a rewording whose key is ruled to hold afterwards", ["Qs? a *b c", ["Qs? a *b c", true]], "b"],
  ["such a ruling, and a later correction", ["Qs? a *b c", ["Qs? a *b c", true], "Qs? a b *c"], "c"],
  ["such a ruling that is taken back", ["Qs? a *b c", ["Qs? a *b c", true], ["Qs? a *b c", false]], "a"],
  ["an express correction to a question that had been turned round", ["NotQ? a *b c", ["NotQ? a b *c", true]], "a"],
  [
    "a key that was kept from the paper, and a later one that is not",
    [
      ["Q? a *b c", false],
      ["Q? a b *c", true],
    ],
    "c",
  ],
  ["a key that was kept from the paper, and a later one with no word on it", [["Q? a *b c", false], "Q? a b *c"], "a"],
  [
    "a key that went to a new choice, and then expressly to an old one",
    [
      ["Q? a b c *d", true],
      ["Q? a *b c d", true],
    ],
    "b",
  ],
  ["a wrong choice that was replaced, and then made the key", ["Q? *a b z", "Q? a b *z"], "a"],
  ["a right choice that was put in other words, and a second key", ["Q? *x b c", "Q? *x *b c"], "a,b"],
  ["a rewriting with the key in the same place, and its correction", ["Who? *x y z", "Who? x *y z"], "a"],
])("after %s, the paper's right choices are as they should be", (_, revisions, right) => {
  const later = revisions
    .map((revision) => [revision].flat())
    .map(([spelt, remarks = null]) => ({ content: ask(spelt), remarks }));
  const { type, text, choices } = withCorrectedKey(ask("Q? *a b c"), later);
  expect([type, text, choices.map((choice) => choice.text).join()]).toEqual(["single", "Q?", "a,b,c"]);
  expect(choices.flatMap((choice) => (choice.correct ? choice.text : [])).join()).toBe(right);
});

test("a question of any type that is reworded alone keeps no earlier key", () => {
  fc.assert(
    fc.property(anyBank, (bank) => {
      for (const question of JSON.parse(JSON.stringify(bank))) {
        const reworded = { content: { ...question, text: `Now ${question.text}` }, remarks: null };
        expect([keepsEarlierKey(question, []), keepsEarlierKey(question, [reworded])]).toEqual([false, false]);
      }
    }),
  );
});

test("an accepted answer that is added after a typo was mended counts for the paper", () => {
  const typed = (text, ...answers) =>
    checkQuestion({ type: "short-answer", text, answers: answers.map((one) => ({ text: one })) }).value;
  const later = [typed("Which gas is it?", "CO2"), typed("Which gas is it?", "CO2", "carbon dioxide")].map(
    (content) => ({
      content,
      remarks: null,
    }),
  );
  expect(withCorrectedKey(typed("Which gaz is it?", "CO2"), later).answers).toHaveLength(2);
});

const revised = (...contents) => contents.map((content) => ({ content, remarks: null }));

test("choices are followed through mended spelling and a new order", () => {
  const issued = ask("Capital? *Sidney Canbera Perth");
  const rightAfter = (later) => withCorrectedKey(issued, later).choices.find(({ correct }) => correct).text;
  const mended = ask("Capital? Canberra Perth *Sydney");
  expect(rightAfter([...revised(mended), { content: mended, remarks: true }])).toBe("Sidney");
  expect(rightAfter(revised(mended, ask("Capital? *Canberra Perth Sydney")))).toBe("Canbera");
});

test.each(["watt", "W"])("a match that became %s is followed into a corrected key", (mended) => {
  const units = (...matches) =>
    checkQuestion({
      type: "matching",
      text: "Match the units.",
      pairs: ["Energy", "Power", "Frequency"].map((prompt, place) => ({ prompt, match: matches[place] })),
    }).value;
  const { pairs } = withCorrectedKey(
    units("wat", "joule", "hertz"),
    revised(units(mended, "joule", "hertz"), units("joule", mended, "hertz")),
  );
  expect(pairs.map(({ match }) => match)).toEqual(["joule", "wat", "hertz"]);
});

test("a statement that was replaced by another takes nothing from that one's key", () => {
  const statement = (text, isTrue) =>
    checkQuestion({
      type: "true-false",
      text,
      choices: [
        { text: "True", correct: isTrue },
        { text: "False", correct: !isTrue },
      ],
    }).value;
  const issued = statement("The Sun is hot.", true);
  const later = revised(statement("Penguins fly.", true), statement("Penguins fly.", false));
  expect([withCorrectedKey(issued, later), keepsEarlierKey(issued, later)]).toEqual([issued, false]);
});
