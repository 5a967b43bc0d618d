import { choiceLists } from "../../src/questions/choice-order.js";

const movable = (choices, shuffleChoices = null, type = "single", fields = {}) =>
  choiceLists({
    type,
    text: "Which colour?",
    ...fields,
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

const withLast = (text) => movable(["red", "green", "blue", text]);

test.each([
  ...["Las respuestas A y B son correctas", "Antworten A und B sind richtig", "A et B sont vraies", "a e b"],
  ...[
    "a, b and c are all correct",
    "Options 1 and 2",
    "1 and 3",
    "1,3",
    "(i) and (iii)",
    "I and II only",
    "A+B",
    "A–C",
  ],
  ...[
    "а и б",
    "Верны ответы А и Б",
    "α και β",
    "أ و ب",
    "(أ) و(ج) صحيحتان",
    "תשובות א' ו-ב' נכונות",
    "(क) और (ख) दोनों",
  ],
  ...[
    "ถูกทั้งข้อ ก และ ข",
    "A和B都正确",
    "AB都对",
    "①②",
    "①と③",
    "アとイ",
    "ㄱ, ㄴ",
    "1번과 2번",
    "甲和乙",
    "۱ و ۲",
    "Ａ、Ｂ",
  ],
  ...["A ac B", "Only B is correct", "Like option C, but in winter", "It is a metal, as in (a) and (b)", "B şıkkı"],
  ...["The first and the third", "Первый и второй варианты", "Las dos primeras", "The last two", "Same as above"],
  ...[
    "Both of the above",
    "Choices one and two",
    "Not A",
    "Las dos anteriores",
    "La a y la b",
    "Cả A và B đều đúng",
    "A but not B",
  ],
])("%j names other choices", (text) => {
  expect(withLast(text)).toEqual([]);
});

test.each([
  ...[
    "None of the above is a mammal",
    "Two of the above",
    "Ninguna de las anteriores es cierta",
    "Alle Antworten sind richtig",
  ],
  ...["It depends on all of the factors listed above", "More than one of the above", "Toutes les réponses ci-dessus"],
  ...[
    "Geen van bovenstaande",
    "Inget av ovanstående",
    "Kaikki edellä mainitut",
    "Żadne z powyższych",
    "Nic z výše uvedeného",
  ],
  ...[
    "A fentiek közül egyik sem",
    "Toate cele de mai sus",
    "Yukarıdakilerin hepsi",
    "Hiçbiri doğru değil",
    "Semua jawaban benar",
  ],
  ...[
    "Tất cả các đáp án trên",
    "Всё вышеперечисленное",
    "Нет правильного ответа",
    "Усі відповіді правильні",
    "Όλα τα παραπάνω",
  ],
  ...["جميع ما سبق", "همه موارد", "כל התשובות נכונות", "उपरोक्त सभी", "इनमें से कोई नहीं", "উপরের সবগুলো", "ถูกทุกข้อ"],
  ...[
    "以上都不对",
    "以上皆是",
    "上記のすべて",
    "위의 모든 것",
    "Lahat ng nabanggit",
    "Hepsi",
    "Không có đáp án nào đúng",
    "いずれでもない",
  ],
])("%j stays last while the others move", (text) => {
  expect(withLast(text)).toEqual([0, 1, 2]);
  expect(movable(["red", "green", text, "blue"])).toEqual([]);
});

test.each([
  [
    "Which are true? I. Ice floats. II. Tin rusts. III. Air is a gas.",
    "I only",
    "II only",
    "I and III",
    "Both I and II",
  ],
  ["Which are true? (1) Ice floats. (2) Tin rusts.", "Only 1", "Only 2", "1 and 2 are true", "Neither 1 nor 2"],
  ["Which is in carrots?", "Vitamin A", "Vitamins B and C", "Vitamins A and D", "Hepatitis B"],
  ["Which of the points A, B and C are joined?", "A and B", "B and C", "A and C"],
  ["Solve the equation.", "1 and 2", "2 and 3", "1 and 3", "3 and 4"],
  ["Simplify it.", "a + b", "a - b", "c = a + b", "2a"],
  ["What does a teacher do?", "Answer a question", "A true friend", "It eats all of them", "Run-D.M.C."],
  ["谁可以参加？", "18岁以上都可以", "两个以上", "儿童"],
  ["Which place did she take?", "First", "Second", "Third", "Last"],
  ["Choose 2 answers.", "1", "2", "3", "4"],
])("the labels in %j and its choices name no choice", (text, ...choices) => {
  expect(movable(choices, null, "single", { text })).toEqual([...choices.keys()]);
});

test.each([
  { text: "Unlike option B, which colour is warm?" },
  { feedback: "The correct answer is C." },
  { feedback: "B is wrong, because grass is not warm." },
  { feedbackIfWrong: "La segunda opción es fría." },
  { format: "html", feedback: "<p>See answer <b>A</b>.</p>" },
])("nothing moves when %j names a choice", (fields) => {
  expect(movable(["red", "green", "blue"], null, "single", fields)).toEqual([]);
});

test("choices that carry their own labels keep their order", () => {
  expect(movable(["a) red", "b) green", "c) blue"])).toEqual([]);
});

test("the wording never changes the number or the lengths of the lists", () => {
  const blank = (...texts) => ({ type: "single", choices: texts.map((text) => ({ text })) });
  const blanks = [blank("red", "green", "A and B"), { type: "numerical" }, blank("up", "down")];
  expect(choiceLists({ type: "fill-in-blanks", text: "Fill in.", shuffleChoices: null, choices: [], blanks })).toEqual([
    { length: 3, movable: [] },
    { length: 2, movable: [0, 1] },
  ]);
});
