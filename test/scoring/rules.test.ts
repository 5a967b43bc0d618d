import { checkQuestion } from "../../src/questions/check.js";
import { presentQuestion } from "../../src/questions/present.js";
import { describeScoring, placeScoringNotes } from "../../src/questions/scoring-notes.js";
import { writePaper } from "../../src/formats/print/paper.js";
import { ENGLISH } from "../../src/questions/words/languages.js";
import { choiceFields, sharesOf } from "../support/marks.js";
import { upTo } from "../support/random.js";

const question = (type, letters, scoring, credits) =>
  checkQuestion(choiceFields(type, letters, { scoring }, credits)).value;
const presented = (...args) => presentQuestion(question(...args), [upTo(args[1].length)], false);
const ALL = { multiple: "all-or-nothing" };

describe("marking", () => {
  test.each(["single", "true-false"])(
    "a wrong choice in a %s question costs its share, and no answer or two cost nothing",
    (type) => {
      expect(sharesOf(question(type, "Ab", { wrong: 0.25 }), "A", "B", null, "AB")).toEqual([1, -0.25, 0, 0]);
    },
  );

  test("a choice's own credit overrides negative marking", () => {
    expect(sharesOf(question("single", "Abcd", { wrong: 1 }, { b: 0, c: 0.5 }), "B", "C", "D")).toEqual([0, 0.5, -1]);
  });

  test("all-or-nothing gives points only for exactly the right choices, whatever their credits", () => {
    expect(sharesOf(question("multiple", "ABc", ALL, { A: 0.9, c: 0 }), "AB", "A", "ABC", "C", null)).toEqual([
      1, 0, 0, 0, 0,
    ]);
  });

  test("negative marking does not reach a multiple-answer question", () => {
    expect(sharesOf(question("multiple", "ABc", { wrong: 1 }), "AB", "A", "ABC", "C")).toEqual([1, 0.5, 0.5, 0]);
  });
});

describe("the rule on the paper", () => {
  test.each([
    [["single", "Abc", { wrong: 1 / 3 }], /^A wrong answer costs 33.33% /],
    [["single", "Abc", undefined, { b: -0.5, c: -0.5 }], /^A wrong answer costs 50% /],
    [["single", "Abc", { wrong: 0.25 }, { b: 0 }], /can cost up to 25% /],
    [["multiple", "ABc", { ...ALL, wrong: 1 }], /only if you mark all the right choices/],
    [["multiple", "ABc", undefined, { c: -0.5 }], /^Each right choice[^%]*never scores below 0.$/],
  ])("%j is stated", (args, note) => {
    expect(describeScoring(presented(...args))).toMatch(note);
  });

  test("a question that requires a unit says so, without naming it", () => {
    const fields = { type: "numerical", text: "Q?", answers: [{ value: 2 }], unit: "kg", unitPenalty: { share: 0.5 } };
    expect(describeScoring(presentQuestion(checkQuestion(fields).value, [], false))).toBe(
      "Write the unit with your number.",
    );
  });

  test("a rule that changes no mark is not stated", () => {
    const questions = [
      presented("single", "Ab", ALL),
      presented("single", "Ab", { wrong: 1 }, { b: 0 }),
      presented("multiple", "AB", { wrong: 1 }),
    ];
    expect(questions.map((question) => describeScoring(question))).toEqual([undefined, undefined, undefined]);
  });

  test("the candidate's copy is the same whichever choices are right or penalised", () => {
    const shown = (...args) => JSON.stringify(presented(...args)).toLowerCase();
    expect(shown("single", "Abc", undefined, { b: -0.5 })).toBe(shown("single", "abC", undefined, { a: -0.5 }));
    expect(shown("multiple", "Abc", undefined, { c: -1 })).toBe(shown("multiple", "aBC", undefined, { a: -0.5 }));
  });

  test("it stands once at the top if all questions of its kind share it, and otherwise at each question", () => {
    const questions = [
      presented("single", "Ab", { wrong: 0.25 }),
      presented("multiple", "ABc", ALL),
      presented("true-false", "Ab", { wrong: 0.25 }),
      presented("multiple", "ABc"),
    ];
    const { atTop, atQuestion } = placeScoringNotes(questions);
    expect(atTop).toEqual([expect.stringMatching(/^Questions where you pick one choice: A wrong answer costs 25%/)]);
    expect(atQuestion).toEqual([undefined, describeScoring(questions[1]), undefined, undefined]);

    const paper = { code: "ABC", title: "T", candidate: null, voided: false, questions, sourceOf: () => undefined };
    const html = writePaper(
      { ...paper, sections: [], words: ENGLISH, fontSize: 10 },
      { pageSize: "a4", isKey: false, hasFooters: false },
    );
    expect(html.match(/costs 25%|only if you mark|Q\?/g)).toEqual([
      "costs 25%",
      "Q?",
      "Q?",
      "only if you mark",
      "Q?",
      "Q?",
    ]);
  });
});
