import { buffer } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import { pack } from "tar-stream";
import { openTarGzip } from "../../src/formats/zip/tar.js";
import { keysOf, lines, problemOf, questionsOf, read, zipOf } from "../support/reading.js";
import { workbook } from "../support/workbook.js";

const png = (marker) => Buffer.concat([Buffer.from("89504e470d0a1a0a0000000d49484452", "hex"), Buffer.from(marker)]);
const messagesOf = (problems) => problems.map(({ message }) => message);
const rightChoices = ({ choices }) => choices.flatMap(({ text, correct }) => (correct ? text : []));

describe("Blackboard", () => {
  const rows = (...texts) => lines(...texts).replaceAll("|", "\t");
  const rivers = rows(
    "MC|Which river flows through Egypt?|Nile|Correct|Rhine|Incorrect|Volga|Incorrect",
    "MC|Which river flows through Paris?|Thames|Incorrect|Seine|Correct|Tiber|Incorrect",
    "MC|Which river flows through Rome?|Po|Incorrect|Danube|Incorrect|Tiber|Correct",
  );

  test.each(["\t", ",", ";"])(
    "the word after a choice says whether it is right, with the separator %j",
    async (separator) => {
      const file = rivers.replaceAll("\t", separator);
      expect((await read(file)).format).toBe("blackboard");
      expect(await keysOf(file)).toEqual(["Nile", "Seine", "Tiber"]);
    },
  );

  test.each([
    [
      "MA|Primes?|2|correct|4|incorrect|5|correct||",
      { type: "multiple", choices: [{ correct: true }, { correct: false }, { correct: true }] },
    ],
    ["TF|Ice sinks.|FALSE", { type: "true-false", choices: [{ correct: false }, { text: "False", correct: true }] }],
    ["ESS|Why?|Because.", { type: "essay", rubric: "Because." }],
    ["SR|Why?", { type: "essay" }],
    ["FIB|A young cat?|kitten|kitty", { type: "short-answer", answers: [{ text: "kitten" }, { text: "kitty" }] }],
    ["NUM|Pi?|3.142|0.01", { type: "numerical", answers: [{ value: 3.142, tolerance: 0.01 }] }],
    [
      "MAT|Match.|Horse|Foal|Sheep|Lamb",
      {
        pairs: [
          { prompt: "Horse", match: "Foal" },
          { prompt: "Sheep", match: "Lamb" },
        ],
      },
    ],
    [
      "FIB_PLUS|[b] comes after [a].|a|one|1||b|two",
      {
        text: "[[1]] comes after [[2]].",
        blanks: [{ answers: [{ text: "two" }] }, { answers: [{ text: "one" }, { text: "1" }] }],
      },
    ],
    [
      "JUMBLED_SENTENCE|It [v] a [n].|cat|n||dog||is|v",
      {
        blanks: [
          { choices: [{ correct: false }, { correct: false }, { text: "is", correct: true }] },
          { choices: [{ text: "cat", correct: true }, {}, {}] },
        ],
      },
    ],
    ['MC|Which is a string?|"a"|correct|a|incorrect', { choices: [{ text: '"a"' }, { text: "a" }] }],
    [
      'MC|"Say ""a"", please."|"a, b"|correct|c|incorrect',
      { text: 'Say "a", please.', choices: [{ text: "a, b" }, {}] },
    ],
  ])("%s", async (row, expected) => {
    expect(await questionsOf(rows(row))).toMatchObject([expected]);
  });

  test("every row is a question, an error or a warning", async () => {
    const { found, problems, warnings } = await read(
      rows(
        "Week 1",
        rivers,
        "ORD|Sort.|a|b",
        "MC|Q?|a|corect|b|incorrect",
        "MC|Q?|a|correct|b|correct",
        "XX|Q?|a",
        "FIB_PLUS|[a] [b]|a|x|b|y",
      ),
    );
    expect(found).toBe(8);
    expect(problems.map(({ row }) => row)).toEqual([6, 7, 8, 9]);
    expect(warnings).toMatchObject([
      { row: 1, code: "ignored" },
      { row: 5, code: "unsupported-type" },
    ]);
  });

  test("the same rows are read from a workbook, with a number as it is stored", async () => {
    const file = await workbook(["MC", "Q?", "a", "incorrect", "b", "correct"], ["NUM", "Pi?", [3.14159, "0.0"]]);
    expect(await read(file)).toMatchObject({
      format: "blackboard",
      questions: [{ choices: [{ correct: false }, { correct: true }] }, { answers: [{ value: 3.14159 }] }],
    });
  });

  test("a table with a column of types is still a table", async () => {
    const table = rows("type|question|a|b|answer", "MC|One?|x|y|B", "MC|Two?|p|q|A");
    expect((await read(table)).format).toBe("tsv");
  });
});

describe("Brightspace's CSV", () => {
  const question = (type, ...rows) => lines(`NewQuestion,${type},,,`, "QuestionText,Q?,,,", ...rows);

  test.each([
    [
      question(
        "MC",
        "ID,b-1",
        "Points,2",
        "Option,0,a,,Not this",
        "Option,100,<b>b</b>,HTML",
        "Option,25,c",
        "Feedback,Why",
      ),
      {
        id: "b-1",
        points: 2,
        feedback: "Why",
        choices: [{ correct: false, feedback: "Not this" }, { text: "<b>b</b>", correct: true }, { credit: 0.25 }],
      },
    ],
    [
      question("MS", "Scoring,AllOrNothing", "Option,1,a", "Option,0,b", "Option,1,c"),
      { scoring: { multiple: "all-or-nothing" }, choices: [{ correct: true }, { correct: false }, { correct: true }] },
    ],
    [question("TF", "FALSE,100", "TRUE,0"), { choices: [{ text: "True", correct: false }, { correct: true }] }],
    [
      question("SA", "Answer,100,^(cat|kitten)$,regexp", "Answer,50,pet"),
      { answers: [{ text: "cat" }, { text: "kitten" }, { text: "pet", credit: 0.5 }] },
    ],
    [
      question("M", "Choice,1,Foal", "Choice,2,Lamb", "Choice,3,Calf", "Match,2,Sheep", "Match,1,Horse"),
      {
        pairs: [
          { prompt: "Sheep", match: "Lamb" },
          { prompt: "Horse", match: "Foal" },
        ],
        distractors: ["Calf"],
      },
    ],
    [question("WR", "AnswerKey,Because."), { type: "essay", rubric: "Because." }],
  ])("%j", async (file, expected) => {
    expect(await read(`//A comment,,,\n${file}`)).toMatchObject({
      format: "brightspace",
      problems: [],
      questions: [expected],
    });
  });

  test.each([
    [question("MC", "Option,100,Paris, France,,", "Option,0,Rome"), "Put quotes around any text that contains a comma"],
    [question("MC", "Option,100,a", "Optoin,0,b", "Option,0,c"), 'row 4 starts with "optoin"'],
    [question("MC", "Option,100,a", "Option,0,b", "QuestionText,R?", "Option,0,c"), 'row 5 is a second "QuestionText"'],
    [question("M", "Choice,1,a", "Match,2,b"), 'names the choice "2"'],
  ])("%j is an error", async (file, message) => {
    expect(messagesOf((await read(file)).problems)).toEqual([expect.stringContaining(message)]);
  });

  test("the same rows are read from a workbook", async () => {
    const file = await workbook(
      ["NewQuestion", "MC"],
      ["QuestionText", "Q?"],
      ["Option", "0", "a"],
      ["Option", "100", "b"],
    );
    expect(await keysOf(file)).toEqual(["b"]);
  });

  test("a regular expression is never stored as the text of an answer", async () => {
    const { questions, warnings } = await read(question("SA", "Answer,100,colou?r,regexp"));
    expect([questions, warnings]).toMatchObject([[], [{ code: "unsupported-type" }]]);
  });
});

describe("Brightspace's QTI", () => {
  const text = (content) => `<material><mattext texttype="text/html">${content}</mattext></material>`;
  const box = (id) =>
    `<response_str ident="${id}_STR"><render_fib><response_label ident="${id}_ANS"/></render_fib></response_str>`;
  const rule = (id, value, score, variable = "") =>
    `<respcondition><conditionvar><varequal respident="${id}">${value}</varequal></conditionvar><setvar varname="${variable}" action="${variable ? "Add" : "Set"}">${score}</setvar></respcondition>`;
  const total = `<respcondition><conditionvar><other/></conditionvar><setvar varname="que_score">D2L_Correct</setvar></respcondition>`;
  const field = (label, entry) =>
    `<qti_metadatafield><fieldlabel>${label}</fieldlabel><fieldentry>${entry}</fieldentry></qti_metadatafield>`;
  const item = (type, flow, rules, grading = 0) =>
    `<questestinterop><item ident="OBJ_1"><itemmetadata><qtimetadata>${field("qmd_questiontype", type)}${field("qmd_weighting", "2.000")}</qtimetadata></itemmetadata>
    <presentation><flow><response_extension><d2l_2p0:grading_type>${grading}</d2l_2p0:grading_type></response_extension>${flow}</flow></presentation><resprocessing>${rules}</resprocessing></item></questestinterop>`;
  const options = (...words) =>
    `<render_choice>${words.map((word) => `<response_label ident="${word}">${text(word)}</response_label>`).join("")}</render_choice>`;

  test("a blank keeps its place between the words", async () => {
    const flow = text("Bees collect") + box("A") + text("from flowers.");
    expect(await questionsOf(item("Fill in the Blanks", flow, rule("A_ANS", "nectar", 100)))).toMatchObject([
      { text: "Bees collect [[1]] from flowers.", points: 2, blanks: [{ answers: [{ text: "nectar" }] }] },
    ]);
    const standard = `<questestinterop><item><presentation>${flow}</presentation><resprocessing>${rule("A_STR", "nectar", 1)}</resprocessing></item></questestinterop>`;
    expect(await questionsOf(standard)).toMatchObject([{ text: "Bees collect _____ from flowers." }]);
  });

  test("each blank has its own answers", async () => {
    const file = item(
      "Fill in the Blanks",
      text("Water is") + box("A") + text("and") + box("B"),
      rule("B_ANS", "oxygen", 50) + rule("A_ANS", "hydrogen", 50),
    );
    expect(await questionsOf(file)).toMatchObject([
      {
        text: "Water is [[1]] and [[2]]",
        blanks: [{ answers: [{ text: "hydrogen" }] }, { answers: [{ text: "oxygen" }] }],
      },
    ]);
  });

  test("a short answer", async () => {
    const file = item("Short Answer", text("A young cat?") + box("A"), rule("A_ANS", "kitten", 100) + total);
    expect(await questionsOf(file)).toMatchObject([
      { type: "short-answer", text: "A young cat?", answers: [{ text: "kitten" }] },
    ]);
  });

  test("matching, with a warning that all-or-nothing is lost", async () => {
    const group = (prompt) =>
      `<response_grp respident="${prompt}">${text(prompt)}${options("Lamb", "Foal")}</response_grp>`;
    const rules = [
      rule("Horse", "Lamb", 1, "D2L_Incorrect"),
      rule("Horse", "Foal", 1, "D2L_Correct"),
      rule("Sheep", "Lamb", 1, "D2L_Correct"),
      rule("D2L_Incorrect", 0, 1, "que_score"),
    ];
    const { questions, warnings } = await read(
      item("Matching", text("Match.") + group("Horse") + group("Sheep"), rules.join(""), 1),
    );
    expect(questions).toMatchObject([
      {
        pairs: [
          { prompt: "Horse", match: "Foal" },
          { prompt: "Sheep", match: "Lamb" },
        ],
      },
    ]);
    expect(messagesOf(warnings)).toEqual([expect.stringContaining("only if every part")]);
  });

  test("a multi-select question that counts right and wrong picks", async () => {
    const flow = `${text("Primes?")}<response_lid ident="L" rcardinality="Multiple">${options("2", "4", "5")}</response_lid>`;
    const rules =
      rule("L", 2, 1, "D2L_Correct") + rule("L", 4, 1, "D2L_Incorrect") + rule("L", 5, 1, "D2L_Correct") + total;
    expect(await keysOf(item("Multi-Select", flow, rules, 1))).toEqual(["2+5"]);
  });
});

describe("QTI 3.0", () => {
  const item = (extra = "") => `<qti-assessment-item identifier="i1" title="Sky">
    <qti-response-declaration identifier="R" cardinality="multiple" base-type="identifier">
      <qti-correct-response><qti-value>B</qti-value><qti-value>C</qti-value></qti-correct-response></qti-response-declaration>${extra}
    <qti-item-body><qti-rubric-block view="scorer"><qti-content-body>Secret</qti-content-body></qti-rubric-block>
      <qti-choice-interaction response-identifier="R" max-choices="0"><qti-prompt>Which are planets?</qti-prompt>
      <qti-simple-choice identifier="A">Vega</qti-simple-choice><qti-simple-choice identifier="B">Mars</qti-simple-choice>
      <qti-simple-choice identifier="C">Venus</qti-simple-choice></qti-choice-interaction></qti-item-body>
    <qti-response-processing template="https://purl.imsglobal.org/spec/qti/v3p0/rptemplates/match_correct.xml"/></qti-assessment-item>`;
  const reference = '<qti-assessment-stimulus-ref identifier="s" href="../sky.xml"/>';

  test("an item keeps its key and its scoring", async () => {
    const { format, questions } = await read(item());
    expect([format, rightChoices(questions[0])]).toEqual(["qti30", ["Mars", "Venus"]]);
    expect(questions).toMatchObject([{ text: "Which are planets?", scoring: { multiple: "all-or-nothing" } }]);
  });

  test("a shared stimulus goes with its item, or is reported as missing", async () => {
    const file = await zipOf({
      "imsmanifest.xml": '<?xml version="1.0"?><manifest/>',
      "items/1.xml": item(reference),
      "sky.xml":
        '<?xml version="1.0"?><qti-assessment-stimulus><qti-stimulus-body><p>Look up.</p></qti-stimulus-body></qti-assessment-stimulus>',
    });
    expect(await read(file)).toMatchObject({
      format: "qti30",
      warnings: [],
      questions: [{ text: "Which are planets?", passage: expect.stringMatching(/^p-/) }],
    });
    expect(messagesOf((await read(item(reference))).warnings)).toEqual([
      expect.stringContaining("did not come with it"),
    ]);
  });
});

describe("Moodle backups", () => {
  const fields = (values) =>
    Object.entries(values)
      .map(([name, value]) => `<${name}>${value}</${name}>`)
      .join("");
  const answers = (...list) =>
    `<answers>${list.map(([id, answertext, fraction, feedback = ""]) => `<answer id="${id}">${fields({ answertext, answerformat: 1, fraction, feedback })}</answer>`).join("")}</answers>`;
  const question = (id, qtype, questiontext, plugin = "", parent = 0) =>
    `<question id="${id}">${fields({ parent, name: `Q${id}`, questiontext, questiontextformat: 1, defaultmark: "2.0000000", qtype, idnumber: "$@NULL@$", [`plugin_qtype_${qtype}_question`]: plugin })}</question>`;
  const backup = (content) => `<?xml version="1.0"?><question_categories>
    <question_category id="3">${fields({ name: "AC/DC", parent: 2 })}${content}</question_category>
    <question_category id="2">${fields({ name: "Physics", parent: 1 })}</question_category>
    <question_category id="1">${fields({ name: "top", parent: 0 })}</question_category></question_categories>`;
  const oldBackup = (...questions) => backup(fields({ questions: questions.join("") }));
  const choice = (id, right) =>
    question(
      id,
      "multichoice",
      "Pick.",
      answers([1, "a", Number(right === "a")], [2, "b", Number(right === "b")]) +
        fields({ multichoice: fields({ single: 1 }) }),
    );

  test.each([
    [
      [choice(1, "b"), question(2, "random", "0", "", 2)],
      { topic: "Physics / AC/DC", points: 2, choices: [{ correct: false }, { correct: true }] },
    ],
    [
      [
        question(
          1,
          "truefalse",
          "Q.",
          answers([7, "Gale", 0], [8, "Tika", 1]) + fields({ truefalse: fields({ trueanswer: 8, falseanswer: 7 }) }),
        ),
      ],
      { choices: [{ text: "True", correct: true }, { correct: false }] },
    ],
    [
      [question(1, "shortanswer", "Q?", answers([1, "NaCl", 1]) + fields({ shortanswer: fields({ usecase: 1 }) }))],
      { answers: [{ text: "NaCl" }], caseSensitive: true },
    ],
    [
      [
        question(
          1,
          "numerical",
          "Q?",
          answers([5, "9.8", 1]) +
            fields({
              numerical_units: fields({ numerical_unit: fields({ multiplier: 1, unit: "m" }) }),
              numerical_options: fields({
                numerical_option: fields({ showunits: 0, unitgradingtype: 1, unitpenalty: 0.5 }),
              }),
              numerical_records: fields({ numerical_record: fields({ answer: 5, tolerance: 0.1 }) }),
            }),
        ),
      ],
      { answers: [{ value: 9.8, tolerance: 0.1 }], unit: "m", unitPenalty: { share: 0.5 } },
    ],
    [
      [
        question(
          1,
          "match",
          "Q.",
          `<matches><match>${fields({ questiontext: "Horse", answertext: "Foal" })}</match><match>${fields({ questiontext: "", answertext: "Calf" })}</match></matches>`,
        ),
      ],
      { pairs: [{ prompt: "Horse", match: "Foal" }], distractors: ["Calf"] },
    ],
    [
      [
        question(3, "shortanswer", "{1:SA:=west}", "", 1),
        question(1, "multianswer", "{#1} to {#2}", fields({ multianswer: fields({ question: 1, sequence: "4,3" }) })),
        question(4, "shortanswer", "{1:SA:=east}", "", 1),
      ],
      { text: "[[1]] to [[2]]", blanks: [{ answers: [{ text: "east" }] }, { answers: [{ text: "west" }] }] },
    ],
    [
      [
        question(
          1,
          "ddwtos",
          "A [[3]].",
          answers(
            ...[
              ["cat", 1],
              ["runs", 2],
              ["dog", 1],
            ].map(([word, group], id) => [id, word, 0, `O:8:"stdClass":2:{s:9:"draggroup";s:1:"${group}";}`]),
          ),
        ),
      ],
      {
        blanks: [
          {
            choices: [
              { text: "cat", correct: false },
              { text: "dog", correct: true },
            ],
          },
        ],
      },
    ],
  ])("the layout before Moodle 4.0, case %#", async (questions, expected) => {
    expect(await read(oldBackup(...questions))).toMatchObject({
      format: "moodle-backup",
      found: 1,
      problems: [],
      questions: [expected],
    });
  });

  test("only the latest version of a question is read", async () => {
    const version = (number, right, status = "ready") =>
      fields({ question_versions: fields({ version: number, status, questions: choice(number, right) }) });
    const entry = (idnumber, ...versions) =>
      fields({ question_bank_entry: fields({ idnumber, question_version: versions.join("") }) });
    const file = backup(
      fields({
        question_bank_entries:
          entry("e1", version(9, "a"), version(10, "b"), version(2, "a")) + entry("e2", version(1, "a", "hidden")),
      }),
    );
    const questions = await questionsOf(file);
    expect(questions.map((read) => [read.id, ...rightChoices(read), read.retired])).toEqual([
      ["e1", "b", false],
      ["e2", "a", true],
    ]);
  });

  function tarOf(files) {
    const archive = pack();
    for (const [name, content] of Object.entries(files)) archive.entry({ name }, content);
    archive.finalize();
    return buffer(archive).then(gzipSync);
  }

  test.each([tarOf, zipOf])("each text gets its own image, although they have one name (%p)", async (packFiles) => {
    const image = '&lt;img src="@@PLUGINFILE@@/a%20b.png"&gt;';
    const record = (contenthash, itemid) =>
      fields({
        file: fields({
          contenthash,
          component: "question",
          filearea: "answer",
          itemid,
          filepath: "/",
          filename: "a b.png",
          mimetype: "image/png",
        }),
      });
    const { format, questions, images, warnings } = await read(
      await packFiles({
        "moodle_backup.xml": "<moodle_backup/>",
        "course/course.xml": "<course/>",
        "questions.xml": oldBackup(question(1, "multichoice", "Pick.", answers([1, image, 1], [2, image, 0]))),
        "files.xml": fields({ files: record("bb22", 2) + record("aa11", 1) }),
        "files/aa/aa11": png("right"),
        "files/bb/bb22": png("wrong"),
      }),
    );
    const shown = questions[0].choices.map(
      ({ text }) => images.find(({ name }) => decodeURIComponent(text).includes(`"${name}"`)).bytes,
    );
    expect([format, warnings, shown]).toEqual(["moodle-backup", [], [png("right"), png("wrong")]]);
  });

  test("an archive that is too large, cut short or not a backup is refused", async () => {
    const archive = await tarOf({ "questions.xml": "x".repeat(10_000) });
    await expect(openTarGzip("a.mbz", archive, { bytes: 5000 })).rejects.toThrow("unpacks to more than the limit");
    expect((await problemOf(archive.subarray(0, -20))).message).toContain("the archive is damaged");
    expect((await problemOf(gzipSync("question,answer"))).message).toContain("not a Moodle backup");
  });
});

describe("H5P", () => {
  const content = (name, params) => ({ library: `H5P.${name} 1.8`, params });
  const multiChoice = (behaviour, ...keys) => ({
    question: "<p>Pick.</p>",
    answers: keys.map((correct, position) => ({ text: `<div>${position}</div>`, correct, tipsAndFeedback: {} })),
    behaviour,
  });

  test.each([
    [
      content("MultiChoice", multiChoice({ type: "auto" }, false, true)),
      { type: "single", text: "Pick.", choices: [{ correct: false }, { correct: true }] },
    ],
    [
      content("MultiChoice", multiChoice({ type: "multi", singlePoint: true }, true, false)),
      { type: "multiple", scoring: { multiple: "all-or-nothing" } },
    ],
    [
      content("TrueFalse", { question: "Q.", correct: "false", l10n: { falseText: "Nein" } }),
      { choices: [{ correct: false }, { text: "Nein", correct: true }] },
    ],
    [
      content("Blanks", {
        text: "Fill in *all*.",
        questions: ["<p>A *colour/color:tip* and *R&amp;D*</p>"],
        behaviour: { caseSensitive: false },
      }),
      {
        text: expect.stringMatching(/^Fill in \*all\*\.\s+A \[\[1\]\] and \[\[2\]\]$/),
        blanks: [{ answers: [{ text: "colour" }, { text: "color" }] }, { answers: [{ text: "R&D" }] }],
      },
    ],
    [
      content("DragText", { textField: "It *is\\+Yes* here.", distractors: "*are*" }),
      {
        blanks: [
          {
            choices: [
              { text: "are", correct: false },
              { text: "is", correct: true },
            ],
          },
        ],
      },
    ],
    [
      content("SingleChoiceSet", { choices: [{ question: "Q?", answers: ["a", "b"] }] }),
      { choices: [{ text: "a", correct: true }, { correct: false }] },
    ],
  ])("a question set, case %#", async (question, expected) => {
    expect(await read(JSON.stringify({ questions: [question] }))).toMatchObject({
      format: "h5p",
      problems: [],
      questions: [expected],
    });
  });

  test("a lone asterisk does not open a blank that ends in the next text", async () => {
    const file = JSON.stringify({ questions: [content("Blanks", { questions: ["2 * 3 is six.", "So is *6*."] })] });
    expect(await questionsOf(file)).toMatchObject([{ blanks: [{ answers: [{ text: "6" }] }] }]);
  });

  test("other content is accounted for", async () => {
    const parts = [
      content("AdvancedText", { text: "Read." }),
      content("DragQuestion", {}),
      content("MultiChoice", multiChoice({}, true, false)),
    ];
    const { found, warnings } = await read(JSON.stringify({ content: parts.map((part) => ({ content: part })) }));
    expect([found, warnings]).toMatchObject([2, [{ code: "ignored" }, { code: "unsupported-type", item: 1 }]]);
  });

  test("a package brings its images, and its libraries are not read", async () => {
    const media = { type: content("Image", { file: { path: "images/a.png" }, alt: "A leaf" }) };
    const file = await zipOf({
      "h5p.json": JSON.stringify({ mainLibrary: "H5P.TrueFalse" }),
      "content/content.json": JSON.stringify({ question: "Q.", correct: "true", media }),
      "content/images/a.png": png("leaf"),
      "H5P.TrueFalse-1.8/semantics.json": "[{}]",
    });
    expect(await read(file)).toMatchObject({
      format: "h5p",
      warnings: [],
      images: [{ name: "images/a.png" }],
      questions: [{ images: [{ name: "images/a.png", alt: "A leaf" }] }],
    });
  });
});

describe("files that are refused by name", () => {
  const exercise = lines(
    "Question",
    "========",
    "Capital?",
    "* Bern",
    "* Basel",
    "",
    "extype: schoice",
    "exsolution: 10",
  );
  const oldOffice = (stream) =>
    Buffer.concat([Buffer.from("d0cf11e0a1b11ae1", "hex"), Buffer.alloc(600), Buffer.from(stream, "utf16le")]);

  test.each([
    ["a LaTeX document", () => lines("% Week 1", "\\documentclass{exam}", "\\question \\tf[2cm]{T} Ice floats.")],
    [
      "a LaTeX document",
      () =>
        lines("\\element{nature}{", "\\begin{question}{why}", "Why?", "\\AMCOpen{lines=3}{\\wrongchoice[F]{F}}", "}"),
    ],
    ["an exercise of R/exams", () => exercise],
    [
      "an exercise of R/exams",
      () => lines("\\begin{question}", "Q?", "\\end{question}", "%% \\extype{num}", "%% \\exsolution{2}"),
    ],
    ["an exercise of R/exams", () => zipOf({ "a.Rmd": exercise })],
    ["a Word 97-2003 document (.doc)", () => oldOffice("WordDocument")],
    ["an Office file with a password", () => oldOffice("EncryptedPackage")],
    ["an RTF document", () => "{\\rtf1 Q?}"],
    [
      "an OpenDocument text (.odt)",
      () => zipOf({ mimetype: "application/vnd.oasis.opendocument.text", "META-INF/manifest.xml": "<m/>" }),
    ],
  ])("%s", async (name, make) => {
    expect((await problemOf(await make())).message).toContain(`this is ${name}.`);
  });

  test("a question about LaTeX is not LaTeX", async () => {
    expect(await keysOf(lines("What does this start?", "\\begin{document}", "{=the body ~a table}"))).toEqual([
      "the body",
    ]);
  });
});
