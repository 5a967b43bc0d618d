// Valid questions of every type, whose texts are full of what each format treats specially.
import { checkQuestion } from "../../src/questions/check.js";
import { escapeHtml } from "../../src/questions/html.js";
import { PIXEL } from "./banks.js";
import { fc } from "./random.js";

const TRICKY = [
  ...`a b Paris é 猫 😀 1 0.5 -3 = ~ # { } : :: // \\ \\n * % %50% [html] [id:x] -> < > & &amp; <div> </b> " ' '= , ; | @ + -- ]]> _x0041_ T A) $x^{2}$`.split(
    " ",
  ),
  "#### x",
  "=1+1",
];
const words = (joiner) =>
  fc
    .array(fc.constantFrom(...TRICKY), { minLength: 1, maxLength: 4 })
    .chain((parts) => joiner.map((between) => parts.join(between)));
const line = words(fc.constantFrom(" ", "")).filter((text) => !/^\.\.?$/.test(text));
const plain = words(fc.constantFrom(" ", "", "\n"));
const html = fc
  .tuple(line, line, fc.nat(4))
  .map(
    ([a, b, kind]) =>
      [
        `${escapeHtml(a)} <b>${escapeHtml(b)}</b>`,
        escapeHtml(a),
        `<p>${escapeHtml(a)}</p><ul><li>${escapeHtml(b)}</li></ul>`,
        `${escapeHtml(a)}<img src="figures%2Fdot%201.png" width="9">`,
        "<math><msup><mi>x</mi><mn>2</mn></msup></math>",
      ][kind],
  );

export const IMAGES = new Map([
  ["figures/dot 1.png", PIXEL],
  ["b.png", Buffer.concat([PIXEL, Buffer.from("b")])],
]);

const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const number = fc.integer({ min: -99_999, max: 99_999 }).map((n) => n / 100);

function questionIn(format, text) {
  const distinct = (min, max) => fc.uniqueArray(text, { minLength: min, maxLength: max });
  const each = (items, more) => fc.tuple(...items.map(more));
  const withKey = (answers) =>
    answers.map((answer, place) => (place === 0 ? { ...answer, credit: undefined } : answer));
  const outcome = { credit: maybe(fc.constantFrom(0, 0.25, 0.5)), feedback: maybe(text) };
  const choices = (texts) =>
    texts.chain((list) =>
      fc.nat(list.length - 1).chain((right) =>
        each(list, (choice, place) =>
          fc.record({
            id: maybe(fc.constant(`c${place}`)),
            text: fc.constant(choice),
            correct: fc.constant(place === right),
            fixed: maybe(fc.boolean()),
            feedback: maybe(text),
            credit: place === right ? fc.constant(undefined) : maybe(fc.constantFrom(0.25, -0.5)),
          }),
        ),
      ),
    );
  const part = (type, fields) => fc.record({ type: fc.constant(type), ...fields });
  const single = part("single", { choices: choices(distinct(2, 5)) });
  const short = part("short-answer", {
    answers: fc
      .uniqueArray(line, { minLength: 1, maxLength: 3 })
      .chain((texts) =>
        each(texts, (answer) =>
          fc.record({
            text: fc.constant(answer),
            wildcard: /^[^\\]*\*[^\\]*$/.test(answer) ? maybe(fc.constant(true)) : fc.constant(undefined),
            ...outcome,
          }),
        ),
      )
      .map(withKey),
    caseSensitive: maybe(fc.constant(true)),
  });
  const numerical = part("numerical", {
    answers: fc
      .array(fc.record({ value: number, tolerance: fc.constantFrom(0, 0.01, 2), ...outcome }), {
        minLength: 1,
        maxLength: 3,
      })
      .map(withKey),
    acceptedTexts: maybe(line.map((accepted) => [{ text: `about ${accepted}` }])),
  });
  const blank = fc
    .tuple(fc.oneof(single, short, numerical), maybe(fc.constantFrom(2, 3)))
    .map(([fields, weight]) => ({ ...fields, weight }));
  const scoring = maybe(
    fc.constantFrom({ wrong: 0.15 }, { wrong: 0 }, { multiple: "all-or-nothing" }, { wrong: 1, multiple: "partial" }),
  );
  const answering = fc.oneof(
    part("single", { choices: choices(distinct(2, 5)), scoring }),
    short,
    fc.tuple(numerical, maybe(line)).map(([fields, unit]) => ({ ...fields, unit })),
    part("true-false", { choices: choices(fc.constantFrom(["True", "False"], ["Sí", "No"])), scoring }),
    part("multiple", {
      scoring,
      choices: distinct(2, 5).chain((list) =>
        each(list, (choice, place) =>
          fc.record({
            text: fc.constant(choice),
            correct: place === 1 ? fc.constant(true) : fc.boolean(),
            feedback: maybe(text),
          }),
        ),
      ),
    }),
    distinct(4, 7).map(([a, b, c, d, ...distractors]) => ({
      type: "matching",
      pairs: [
        { prompt: a, match: b },
        { prompt: c, match: d, ...(distractors.length > 1 && { id: "p", matchId: "m" }) },
      ],
      distractors,
    })),
    part("essay", { rubric: maybe(text) }),
    part("fill-in-blanks", { blanks: fc.array(blank, { minLength: 1, maxLength: 3 }) }),
  );
  const common = fc.record({
    text,
    title: maybe(line.map((title) => `${title}.`)),
    topic: maybe(fc.oneof(line, fc.constant("Unit 1 / Cells"))),
    tags: fc.array(line, { maxLength: 2 }),
    difficulty: fc.constantFrom(null, "hard", -1.5),
    points: fc.constantFrom(1, 0, 2.5),
    feedback: maybe(text),
    feedbackIfCorrect: maybe(text),
    feedbackIfWrong: maybe(text),
    images: fc.constantFrom([], [], [{ name: "b.png", alt: 'a "<b>" & c' }, { name: "missing.png" }]),
    shuffleChoices: fc.constantFrom(null, null, true, false),
    retired: fc.boolean(),
  });
  return fc.tuple(common, answering).map(([fields, answers]) => {
    const markers = (answers.blanks ?? []).map((_, place) => `[[${place + 1}]] then `).join("");
    return checkQuestion({ ...fields, format, ...answers, text: markers + fields.text });
  });
}

const anyQuestion = fc.oneof(questionIn("plain", plain), questionIn("html", html)).map(({ value, errors }) => {
  if (errors) throw new Error(JSON.stringify(errors));
  return value;
});

export const anyBank = fc
  .array(fc.tuple(line, anyQuestion), { minLength: 1, maxLength: 3 })
  .map((entries) => entries.map(([id, question], slot) => ({ id: `${id}${slot}`, slot, ...question })));
