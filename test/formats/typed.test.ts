import { keysOf, lines, questionsOf, read } from "../support/reading.js";
import { cell, paragraph, run, table, wordFile } from "../support/word-file.js";

const EXAM = [
  ["Which planet is red?", ["Venus", "Mars", "Saturn", "Earth"], 1],
  ["Which metal is liquid?", ["Tin", "Iron", "Mercury", "Gold"], 2],
  ["Which gas do we need?", ["Oxygen", "Argon", "Neon", "Helium"], 0],
  ["Which is a mammal?", ["Trout", "Frog", "Crow", "Whale"], 3],
];
const EXPECTED = EXAM.map(([text, choices, key]) => ({
  text,
  format: "plain",
  choices: choices.map((text, position) => ({ text, correct: position === key })),
}));

/** Types the exam. `choice` gets the text, the position and whether it is right. */
function typeExam({
  stem = (text, n) => `${n}. ${text}`,
  choice = (text, at) => `${"abcd"[at]}) ${text}`,
  after = () => [],
  between = "\n",
  gap = "\n\n",
}) {
  return EXAM.map(([text, choices, key], n) =>
    [
      stem(text, n + 1, key),
      choices.map((text, at) => choice(text, at, at === key)).join(between),
      after(key, choices[key]),
    ]
      .flat()
      .join("\n"),
  ).join(gap);
}
const labelled =
  (labels, form = "_.") =>
  (text, at) =>
    `${form.replace("_", [...labels][at])} ${text}`;
const answer =
  (prefix, letters = "ABCD") =>
  (key) =>
    prefix + [...letters][key];
const marked = (mark) => (text, at, right) => (right ? mark(`${"abcd"[at]})`, text) : `${"abcd"[at]}) ${text}`);
const signed = (right, wrong) => (text, _, isRight) => (isRight ? right : wrong) + text;
const unnumbered = (text) => text;

test.each(
  Object.entries({
    "an answer line in an unknown language": typeExam({ after: answer("Vastaus: ") }),
    "an unknown word without a colon": typeExam({ after: answer("Oikea vastaus ") }),
    "a sentence": typeExam({ after: (key) => `The correct answer is ${"ABCD"[key]}.` }),
    "a letter alone": typeExam({ after: answer("") }),
    "a letter and its text": typeExam({ after: (key, text) => `Answer: ${"abcd"[key]}) ${text}` }),
    "the text alone": typeExam({ after: (_, text) => `Answer: ${text}` }),
    "a number for a letter": typeExam({ after: answer("Ответ: ", "1234") }),
    "Markdown's bold": typeExam({ after: (key, text) => `**Answer:** ${"abcd"[key]}) ${text}` }),
    "Cyrillic labels": typeExam({ choice: labelled("абвг", "_)"), after: answer("Ответ: ", "АБВГ") }),
    "Cyrillic look-alikes": typeExam({ after: answer("ANSWER: ", "АВСD") }),
    "Cyrillic keys for Latin labels": typeExam({ after: answer("ANSWER: ", "АБВГ") }),
    "Latin keys for Cyrillic labels": typeExam({ choice: labelled("АБВГ"), after: answer("ANSWER: ") }),
    "Arabic labels": typeExam({ choice: labelled("أبجد", "_)"), after: answer("الإجابة: ", "أبجد") }),
    "Greek labels": typeExam({ choice: labelled("αβγδ"), after: answer("Απάντηση: ", "αβγδ") }),
    "circled numbers": typeExam({ choice: labelled("①②③④", "_"), after: answer("정답: ", "①②③④") }),
    "Roman numbers": typeExam({
      choice: labelled(["i", "ii", "iii", "iv"], "(_)"),
      after: answer("Answer: ", ["i", "ii", "iii", "iv"]),
    }),
    "numbered choices": typeExam({ choice: labelled("1234"), after: answer("Answer: ", "1234"), gap: "\n" }),
    "numbered choices with a sign": typeExam({
      choice: (text, at, right) => `${at + 1}. ${text}${right ? " +" : ""}`,
      gap: "\n",
    }),
    "choices on one line": typeExam({ between: " ", after: answer("Ans. ") }),
    "everything on one line": typeExam({ between: " ", after: answer("Answer: ") }).replace(/\n(?=[aA])/g, " "),
    "words before the numbers": typeExam({ stem: (text, n) => `Kysymys ${n}: ${text}`, after: answer("Answer: ") }),
    "a number on its own line": typeExam({ stem: (text, n) => `Question ${n}\n${text}`, after: answer("Answer: ") }),
    "numbers that restart": typeExam({ stem: (text, n) => `${2 - (n % 2)}) ${text}`, after: answer("Answer: ") }),
    "a star before the label": typeExam({ choice: marked((label, text) => `*${label} ${text}`) }),
    "a star after the label": typeExam({ choice: marked((label, text) => `${label} *${text}`) }),
    "a star after the text": typeExam({ choice: marked((label, text) => `${label} ${text}*`) }),
    "a tick": typeExam({ choice: marked((label, text) => `${label} ${text} ✔️`) }),
    "(correct)": typeExam({ choice: marked((label, text) => `${label} ${text} (correct)`) }),
    "an unknown word in brackets": typeExam({ choice: marked((label, text) => `${label} ${text} (oikein)`) }),
    "check boxes": typeExam({ stem: (text) => `### ${text}`, choice: signed("- [x] ", "- [ ] ") }),
    "+ and -": typeExam({ stem: (text) => `# ${text}`, choice: signed("+", "-"), gap: "\n" }),
    "# and =": typeExam({ stem: unnumbered, choice: signed("#", "=") }),
    "rules between the choices": typeExam({
      stem: (text) => `${text}\n====`,
      choice: signed("#", ""),
      between: "\n====\n",
      gap: "\n++++\n",
    }),
    "no labels, and a sign": typeExam({ choice: signed("*", "") }),
    "no labels, and a letter": typeExam({ stem: unnumbered, choice: unnumbered, after: answer("OIKEA="), gap: "\n" }),
    "the key in the question": typeExam({
      stem: (text, n, key) => `T1A0${n} (${"ABCD"[key]}) [97.1]\n${text}`,
      gap: "\n~~\n",
    }),
    "a list at the end": `${typeExam({})}\n\nAnswers\n1. B\n2. C\n3. A\n4. D`,
    "a list on one line": `${typeExam({})}\n\nKey: 1-b, 2-c, 3-a, 4-d`,
    "a range of keys": `${typeExam({})}\n\n1-4 BCAD`,
    "a list with the texts": `${typeExam({})}\n\nAnswer key\n1. b) Mars\n2. c) Mercury\n3. a) Oxygen\n4. d) Whale`,
    "a list of texts": `${typeExam({})}\n\nAnswer key:\n1. Mars\n2. Mercury\n3. Oxygen\n4. Whale`,
    "a list of answer lines": `${typeExam({})}\n\n${EXAM.map(([, , key], n) => `${n + 1}. Answer: ${"ABCD"[key]}\nExplanation: It is so.`).join("\n")}`,
    "numbered instructions": `Rules\n1. Use a pen.\n2. Do not talk.\n\n${typeExam({ after: answer("Answer: ") })}`,
    "a word before each label": typeExam({ choice: labelled("ABCD", "Option _:"), after: answer("Answer: Option ") }),
    "a line that every question has before its key": typeExam({ after: answer("Your answer: A\nCorrect answer: ") }),
    "a title before the key": typeExam({ after: answer("View Answer\nSolution: ") }),
    "an explanation without a name": typeExam({
      stem: unnumbered,
      after: (key) => `Answer: ${"ABCD"[key]}\n\nIt is so.`,
    }),
    "no labels, and a letter alone": typeExam({ stem: unnumbered, choice: unnumbered, after: answer("") }),
    "no-break spaces": typeExam({ stem: (text, n) => `Câu\u00a0${n}: ${text}`, after: answer("Đáp\u00a0án\u00a0: ") }),
    ExamView: typeExam({
      stem: (text, n) => `____ ${n}. ${text}`,
      after: (key) => `ANS: ${"ABCD"[key]}\tPTS: 1\tKEY: facts`,
    }),
  }),
)("a typed exam with %s", async (_, text) => {
  expect(await questionsOf(text)).toMatchObject(EXPECTED);
});

const BOLD = "<w:b/>";
const HIGHLIGHT = '<w:highlight w:val="yellow"/>';
const wordExam = (formatOf, after = () => "") =>
  wordFile(
    EXAM.map(
      ([text, choices, key], n) =>
        paragraph(run(`${n + 1}. ${text}`, BOLD)) +
        choices.map((choice, at) => paragraph(run(`${"ABCD"[at]}. ${choice}`, formatOf(at === key, n, at)))).join("") +
        after(key, n),
    ).join(""),
  );

test.each([
  [BOLD, "bold"],
  [HIGHLIGHT, "highlighted"],
  ['<w:u w:val="single"/>', "underlined"],
  ['<w:color w:val="FF0000"/>', "colour"],
])("the style %s is read as the key, is named, and is removed", async (format, name) => {
  const { questions, warnings } = await read(await wordExam((right) => (right ? format : "")));
  expect(questions).toMatchObject(EXPECTED);
  expect(warnings.map(({ message }) => message)).toEqual([expect.stringContaining(name)]);
});

test("a style that disagrees with the answer line is asked about, and keyMark settles it", async () => {
  const file = await wordExam(
    (right) => (right ? BOLD : ""),
    (key, n) => paragraph(`Answer: ${n === 0 ? "D" : "ABCD"[key]}`),
  );
  const { problems } = await read(file);
  expect(problems).toMatchObject([
    { code: "unclear-key", line: 1, option: "keyMark", candidates: ["answer-line", "bold"] },
  ]);
  expect(await keysOf(file, { keyMark: "bold" })).toEqual(["Mars", "Mercury", "Oxygen", "Whale"]);
  const [first] = await questionsOf(file, { keyMark: "answer-line" });
  expect(first).toMatchObject({ format: "plain", choices: [{}, { correct: false }, {}, { correct: true }] });
});

test("a question that lacks the document's mark is not given another style's", async () => {
  const { questions, problems } = await read(await wordExam((right, n) => (right ? (n === 3 ? "<w:i/>" : BOLD) : "")));
  expect(questions).toHaveLength(3);
  expect(problems).toMatchObject([{ code: "unclear-key", candidates: ["italic"] }]);
});

test("choices in a table's cells, with the keys in a table at the end", async () => {
  const body = EXAM.map(
    ([text, [a, b, c, d]], n) =>
      paragraph(`${n + 1}. ${text}`) +
      table(
        [
          ["a.", a, "c.", c],
          ["b.", b, "d.", d],
        ].map((row) => row.map((text) => cell(text))),
      ),
  );
  const keys = table(["1234", "BCAD"].map((row) => [...row].map((text) => cell(text))));
  expect(await questionsOf(await wordFile(body.join("") + paragraph("Keys") + keys))).toMatchObject(EXPECTED);
});

test("a Word file may hold GIFT, or a table with a question in each row", async () => {
  expect(await keysOf(await wordFile(paragraph("Red planet? {=Mars ~Venus}")))).toEqual(["Mars"]);
  const rows = [
    ["Question", "A", "B", "C", "D", "Answer"],
    ...EXAM.map(([text, choices, key]) => [text, ...choices, "ABCD"[key]]),
  ];
  expect(await questionsOf(await wordFile(table(rows.map((row) => row.map((text) => cell(text))))))).toMatchObject(
    EXPECTED,
  );
});

test("a table with a question in each row may show its keys in bold", async () => {
  const rows = EXAM.map(([text, choices, key], n) => [
    cell(`${n + 1}`),
    cell(text),
    ...choices.map((choice, at) => cell(run(choice, at === key ? BOLD : ""))),
  ]);
  expect(await questionsOf(await wordFile(table(rows)))).toMatchObject(EXPECTED);
});

test("a question that lost an object says so, and is on no paper", async () => {
  const object = '<w:r><w:object><o:OLEObject ProgID="Equation.DSMT4"/></w:object></w:r>';
  const file = await wordFile(
    paragraph(run("1. Solve ") + object) + ["*a) 1", "b) 2"].map((text) => paragraph(text)).join(""),
  );
  const { questions, warnings } = await read(file);
  expect(questions).toMatchObject([{ retired: true }]);
  expect(warnings).toContainEqual(expect.objectContaining({ code: "left-out", line: 1 }));
});

test("a title is reported, a heading becomes the topic, and feedback is no part of a choice", async () => {
  const { questions, warnings } = await read(
    lines(
      "Year 8, test 2. Answer every question.",
      "",
      "Chapter 1: Organs",
      "1. Which pumps blood?",
      "A. The lung",
      "B. The heart",
      "Feedback: It beats.",
      "Correct Answer: B",
    ),
  );
  expect(questions).toMatchObject([
    {
      text: "Which pumps blood?",
      topic: "Chapter 1: Organs",
      feedback: "It beats.",
      choices: [{}, { text: "The heart" }],
    },
  ]);
  expect(warnings).toMatchObject([{ code: "ignored", line: 1 }]);
});

test("numbered statements stay in their question", async () => {
  const text = lines(
    "1. Which hold?",
    "1. Ice floats.",
    "2. Lead floats.",
    "*a) Only 1",
    "b) Both",
    "2. Next?",
    "a) x",
    "*b) y",
  );
  expect(await questionsOf(text)).toMatchObject([
    { text: "Which hold?\n1. Ice floats.\n2. Lead floats." },
    { text: "Next?" },
  ]);
});

test("signs and initials that are part of a choice stay there", async () => {
  const text = lines(
    "Pointer?",
    "A. char *",
    "B. C++",
    "ANSWER: B",
    "Who?",
    "A. John B. Watson",
    "B. Thomas C. Dewey",
    "ANSWER: A",
  );
  expect((await questionsOf(text)).map(({ choices }) => choices.map(({ text }) => text))).toEqual([
    ["char *", "C++"],
    ["John B. Watson", "Thomas C. Dewey"],
  ]);
});

test.each([
  ["a letter and a text that disagree", "Red?\na) Venus\nb) Mars\nAnswer: a) Mars", 'choice A is "Venus"'],
  ["a verdict inside a choice", "Red?\na) Venus\nb) Mars (correct) as we saw\nAnswer: b", "give the answer away"],
  ["two answer lines", "1. Red?\na) Venus\nb) Mars\nAnswer: a\nAnswer: b", "do not agree"],
  ["a number that is also a choice's text", "Sum?\na) 2\nb) 1\nAnswer: 2", "number of a choice or its text"],
  ["an unknown word before a number", typeExam({ after: answer("Taso: ", "1234") }), "nothing shows the right answer"],
  [
    "a question that has lost its choices",
    `${typeExam({ stem: unnumbered, choice: signed("+", "-") })}\n\nWhy?`,
    "looks like a question",
  ],
  [
    "a key missing from a list with restarts",
    `${typeExam({ stem: (text, n) => `${2 - (n % 2)}. ${text}` })}\n\n1. B\n2. C\n2. D`,
    "nothing shows the right answer",
  ],
])("%s is an error", async (_, text, message) => {
  expect((await read(text)).problems[0].message).toContain(message);
});

test("the first choice is right only if the user says so", async () => {
  const text = lines(
    "<question>Red?",
    "<variant>Mars",
    "<variant>Venus",
    "<question>Liquid?",
    "<variant>Mercury",
    "<variant>Tin",
  );
  expect((await read(text)).problems).toMatchObject([{ candidates: ["first"] }, { candidates: ["first"] }]);
  expect(await keysOf(text, { keyMark: "first" })).toEqual(["Mars", "Mercury"]);
});

test("the types and the feedback of Respondus and ExamView", async () => {
  const text = lines(
    ...["1. Red planet?", "a. Venus", "@ It is white.", "*b. Mars", "@ Yes.", ""],
    ...["Type: F", "2. Who found radium?", "a. Curie", "b. Marie Curie", ""],
    ...["Type: E", "Points: 5", "3. Explain tides.", ""],
    ...["Type: MT", "4. Match them.", "a. Fe = iron", "b. Au = gold", ""],
    ...["5. Ice floats.", "ANS: T", "", "6. Capital of Peru?", "ANS: Lima"],
  );
  expect(await questionsOf(text)).toMatchObject([
    {
      choices: [
        { text: "Venus", feedback: "It is white." },
        { text: "Mars", feedback: "Yes.", correct: true },
      ],
    },
    { type: "short-answer", answers: [{ text: "Curie" }, { text: "Marie Curie" }] },
    { type: "essay", points: 5 },
    { type: "matching", pairs: [{ prompt: "Fe", match: "iron" }, {}] },
    { type: "true-false", choices: [{ correct: true }, {}] },
    { type: "short-answer", answers: [{ text: "Lima" }] },
  ]);
});

test("choices that are typed in a table's question cell", async () => {
  const rows = EXAM.map(
    ([text, choices, key], n) => `"${n + 1}. ${text}\n${choices.map(labelled("abcd")).join("\n")}";${"ABCD"[key]}`,
  );
  expect(await questionsOf(lines("Question;Answer", ...rows))).toMatchObject(EXPECTED);
});
