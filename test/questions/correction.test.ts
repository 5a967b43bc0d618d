import { checkQuestion } from "../../src/questions/check.js";
import { withCorrectedKey } from "../../src/questions/correction.js";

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
])("after %s, the paper's right choices are as they should be", (_, revisions, right) => {
  const later = revisions
    .map((revision) => [revision].flat())
    .map(([spelt, remarks = null]) => ({ content: ask(spelt), remarks }));
  const { type, text, choices } = withCorrectedKey(ask("Q? *a b c"), later);
  expect([type, text, choices.map((choice) => choice.text).join()]).toEqual(["single", "Q?", "a,b,c"]);
  expect(choices.flatMap((choice) => (choice.correct ? choice.text : [])).join()).toBe(right);
});
