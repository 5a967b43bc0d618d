import { checkQuestion } from "../../src/questions/check.js";
import { keepsEarlierKey, withCorrectedKey } from "../../src/questions/correction.js";
import { anyBank } from "../support/any-question.js";
import { fc } from "../support/random.js";

/** "Q? a *b" is a question with the choices a and b, of which b is right. */
function ask(spelt) {
  const [text, ...words] = spelt.split(" ");
  const choices = words.map((word) => ({ text: word.replace("*", ""), correct: word.startsWith("*") }));
  return checkQuestion({ type: spelt.split("*").length > 2 ? "multiple" : "single", text, choices }).value;
}

test.each([
  ["a corrected key", ["Q? a *b c"], "b"],
  ["a key corrected after the choices were reordered", ["Q? c b *a", "Q? *c b a"], "c"],
  ["a key corrected after a typo was mended", ["Qs? *a bb c", "Qs? a *bb c"], "b"],
  ["a second right answer", ["Q? *a *b c"], "a,b"],
  ["a question that was turned round", ["NotQ? a *b c"], "a"],
  ["a correction to a question that had been turned round", ["NotQ? a *b c", "NotQ? a b *c"], "a"],
  ["a rewording that the author calls a correction", [["Qs? a *b c", true]], "b"],
  ["a new key that the author keeps from earlier papers", [["Q? a *b c", false]], "a"],
  ["a rewording whose key is ruled to hold afterwards", ["Qs? a *b c", ["Qs? a *b c", true]], "b"],
  ["such a ruling, and a later correction", ["Qs? a *b c", ["Qs? a *b c", true], "Qs? a b *c"], "c"],
  ["such a ruling that is taken back", ["Qs? a *b c", ["Qs? a *b c", true], ["Qs? a *b c", false]], "a"],
  ["an express correction to a question that had been turned round", ["NotQ? a *b c", ["NotQ? a b *c", true]], "a"],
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
  const later = [typed("Gas?", "CO2"), typed("Gas?", "CO2", "carbon dioxide")].map((content) => ({
    content,
    remarks: null,
  }));
  expect(withCorrectedKey(typed("Gaz?", "CO2"), later).answers).toHaveLength(2);
});
