// A bank whose questions are revised in every way, with papers issued and answered between the revisions.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { PROJECT_FOLDER } from "./releases.js";

const BANK = "/banks/revised";

/** A star marks a right choice. */
const choicesOf = (...texts) => texts.map((text) => ({ text: text.replace("*", ""), correct: text.startsWith("*") }));
const keyed = (...texts) => ({ choices: choicesOf(...texts) });
const single = (text, ...texts) => ({ type: "single", text, ...keyed(...texts) });
const pairsOf = (matches) => ["Energy", "Power", "Frequency"].map((prompt, at) => ({ prompt, match: matches[at] }));
const blanksOf = (typed, ...texts) => [
  { type: "short-answer", answers: [{ text: typed }] },
  { type: "single", ...keyed(...texts) },
];
const square = (colour) =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><rect width="9" height="9" fill="${colour}"/></svg>`;

/** Each list has a question, and then its revision in each round. `remark` is sent as the request's parameter. */
const HISTORIES = {
  "key-changed": [
    single("Which planet is the largest?", "*Saturn", "Jupiter", "Mars"),
    keyed("Saturn", "*Jupiter", "Mars"),
  ],
  "key-changed-twice": [
    single("How many legs has a spider?", "*Six", "Ten", "Eight"),
    keyed("Six", "*Ten", "Eight"),
    keyed("Six", "Ten", "*Eight"),
  ],
  reworded: [
    single("Which of these animals is a mammal?", "*Whale", "Shark", "Trout"),
    { text: "Which of these animals is not a mammal?", ...keyed("Whale", "*Shark", "Trout") },
    keyed("Whale", "Shark", "*Trout"),
  ],
  "reworded-remark": [
    single("Which gas is most common in air?", "*Oxygen", "Nitrogen", "Argon"),
    { text: "Which gas is the most common in dry air?", ...keyed("Oxygen", "*Nitrogen", "Argon"), remark: true },
  ],
  "remark-false": [
    single("Which river is the longest?", "*Nile", "Amazon", "Danube"),
    { ...keyed("Nile", "*Amazon", "Danube"), remark: false },
    { points: 2 },
  ],
  "remark-later": [
    single("Which metal melts first?", "*Iron", "Tin", "Copper"),
    { text: "Which metal melts first in a furnace?", ...keyed("Iron", "*Tin", "Copper") },
    { remark: true },
  ],
  "remark-taken-back": [
    single("Which ocean is the deepest?", "*Atlantic", "Pacific", "Arctic"),
    { text: "Which ocean is the deepest on Earth?", ...keyed("Atlantic", "*Pacific", "Arctic") },
    { remark: true },
    { remark: false },
  ],
  "remark-false-then-true": [
    single("Which desert is the hottest?", "*Gobi", "Sahara", "Atacama"),
    { ...keyed("Gobi", "*Sahara", "Atacama"), remark: false },
    { remark: true },
  ],
  reordered: [
    single("Which organ filters blood?", "*Lung", "Kidney", "Stomach"),
    keyed("Stomach", "*Lung", "Kidney"),
    keyed("*Kidney", "Stomach", "Lung"),
  ],
  respelt: [
    single("Which element has the symbol K?", "*Krypton", "Potasium", "Calcium"),
    keyed("*Krypton", "Potassium", "Calcium"),
    keyed("Krypton", "*Potassium", "Calcium"),
  ],
  "wrong-choice-replaced": [
    single("Which star is the nearest?", "*Sirius", "The Sun", "Vega"),
    keyed("*Sirius", "The Sun", "Polaris"),
    keyed("Sirius", "*The Sun", "Polaris"),
  ],
  "right-choice-replaced": [
    single("What do bees collect?", "*Sand", "Bark", "Moss"),
    { ...keyed("*Nectar", "Bark", "Moss"), remark: true },
  ],
  rewritten: [
    single("Which colour has the longest waves?", "*Red", "Green", "Blue"),
    single("How many sides does a hexagon have?", "Five", "*Six", "Seven"),
  ],
  "points-changed": [single("What does a barometer measure?", "*Pressure", "Speed", "Mass"), { points: 3 }],
  "partial-credit": [
    {
      ...single("Which number is closest to pi?"),
      choices: [
        { text: "3.14", correct: true, feedback: "That is the closest." },
        { text: "3.1", credit: 0.5 },
        { text: "None of these", credit: -0.25, fixed: true },
      ],
    },
  ],
  pictured: [
    {
      ...single(
        '<p>What <em>shape</em> is this? <img src="shape.svg" alt="A shape"></p>',
        "*Square",
        "Circle",
        "Cône ∆",
      ),
      format: "html",
      title: "A picture",
      images: [{ name: "shape.svg", alt: "A shape" }],
      shuffleChoices: false,
    },
  ],
  dropped: [single("Which bird cannot fly?", "*Penguin", "Swift", "Crow")],
  "dropped-with-credit": [single("Which rock floats?", "*Pumice", "Granite", "Basalt")],
  "dropped-and-restored": [single("Which tree sheds its needles?", "*Larch", "Pine", "Spruce")],
  "drop-taken-back": [single("What is frozen rain called?", "*Hail", "Fog", "Dew")],
  retired: [single("Which month is the shortest?", "*February", "June", "October")],
};

/** The revisions of the questions in examples/all-types.json, by round. */
const REVISED_EXAMPLES = {
  metals: [keyed("*Calcium", "Sulfur", "Mercury", "Argon"), keyed("Argon", "*Mercury", "Sulfur", "*Calcium")],
  moonlight: [keyed("*True", "False")],
  limewater: [
    {
      answers: [
        { text: "carbon*", wildcard: true },
        { text: "steam", credit: 0.5 },
      ],
    },
  ],
  "free-fall": [undefined, { answers: [{ value: 500, tolerance: 1 }] }],
  units: [{ pairs: pairsOf(["watt", "joule", "hertz"]) }, { pairs: pairsOf(["joule", "watt", "hertz"]).reverse() }],
  photosynthesis: [
    { blanks: blanksOf("steam", "*oxygen", "nitrogen") },
    { blanks: blanksOf("water", "*nitrogen", "oxygen") },
  ],
  resistance: [{ points: 6 }],
};

/** With a shift of 0 the answer is right by the paper's own key. A greater shift picks other choices. */
function answerTo(part, shift) {
  const { type, choices, correct, answers, blanks } = part;
  // Sorted by text, so that the shifts reach different choices however each paper was shuffled.
  const labels = choices.toSorted((a, b) => a.text.localeCompare(b.text)).map(({ label }) => label);
  const moved = (letter) => labels[(labels.indexOf(letter) + shift) % labels.length];
  if (type === "essay") return shift === 2 ? null : "The bacteria that survive pass the trait on.";
  if (type === "fill-in-blanks") return blanks.map((blank) => answerTo(blank, shift));
  if (type === "short-answer") return [answers[0].text.replace("*", " dioxide"), "steam", "granite"][shift];
  if (type === "numerical") return [answers[0].value, 500, 9000][shift];
  if (Array.isArray(correct)) return correct.map(moved);
  return moved(correct ?? choices.find((choice) => choice.correct).label);
}

export async function respond(api, code, shift, more = {}) {
  const { questions } = await api.get(`/questionnaires/${code}?answers=true`);
  const answers = questions.map((question) => answerTo(question, shift));
  await api.post(`/questionnaires/${code}/responses`, { answers, ...more });
}

/** Issues three papers that have every question in use, and answers each in another way. */
async function holdSitting(api, round) {
  const { data: questions } = await api.get(`${BANK}/questions`);
  const ids = questions.filter(({ retired, topic }) => !retired && topic !== "Sums").map(({ id }) => id);
  const exam = `round-${round}`;
  const sections = [
    { pick: ids.length, ids },
    { pick: 2, topic: "Sums" },
  ];
  await api.post(`${BANK}/exams`, { slug: exam, sections });
  const candidates = [1, 2, 3].map((number) => `Candidate ${3 * round + number}`);
  const { data } = await api.post(`${BANK}/questionnaires`, { exam, candidates });
  for (const [shift, { code }] of data.entries()) await respond(api, code, shift);
  return data.map(({ code }) => code);
}

async function revise(api, round) {
  const histories = Object.entries(HISTORIES).map(([id, [, ...revisions]]) => [id, revisions]);
  for (const [id, revisions] of [...histories, ...Object.entries(REVISED_EXAMPLES)]) {
    if (!revisions[round - 1]) continue;
    const { remark, ...changes } = revisions[round - 1];
    await api.patch(`${BANK}/questions/${id}${remark === undefined ? "" : `?remark=${remark}`}`, changes);
  }
}

async function dropAndRetire(api) {
  const drop = (id, dropped) => api.post(`${BANK}/questions/${id}/drop`, { dropped });
  await drop("dropped", "remove");
  await drop("dropped-with-credit", "credit");
  await drop("dropped-and-restored", "remove");
  await api.patch(`${BANK}/questions/dropped-and-restored`, { retired: false });
  await drop("drop-taken-back", "credit");
  await drop("drop-taken-back", null);
  await api.patch(`${BANK}/questions/retired`, { retired: true });
}

export async function fillRevisedBank(api) {
  await api.post("/banks", { slug: "revised", title: "Revised questions" });
  const examples = readFileSync(join(PROJECT_FOLDER, "examples/all-types.json"), "utf8");
  await api.post(`${BANK}/imports?filename=all-types.json`, examples);
  await api.put(`${BANK}/images/shape.svg`, square("red"));
  for (const [id, [question]] of Object.entries(HISTORIES)) await api.post(`${BANK}/questions`, { id, ...question });
  for (let number = 1; number <= 6; number++) {
    const sum = single(`What is ${number} + ${number}?`, `*${2 * number}`, "0", "99");
    await api.post(`${BANK}/questions`, { ...sum, topic: "Sums" });
  }

  const sittings = [await holdSitting(api, 0)];
  await api.put(`${BANK}/images/shape.svg`, square("blue"));
  for (const round of [1, 2, 3]) {
    await revise(api, round);
    if (round === 3) await dropAndRetire(api);
    sittings.push(await holdSitting(api, round));
  }

  await api.put(`/questionnaires/${sittings[0][0]}/marks/resistance`, { points: 2.5 });
  await api.put(`/questionnaires/${sittings[0][1]}/marks/boiling`, { points: 0.5 });
  await api.put(`/questionnaires/${sittings[1][0]}/marks/key-changed-twice`, { points: 1 });
  await api.put(`/questionnaires/${sittings[1][1]}/marks/dropped`, { points: 1 });
  await api.put(`/questionnaires/${sittings[2][0]}/marks/resistance`, { points: 5 });
  await api.put(`/questionnaires/${sittings[2][0]}/marks/resistance`, { points: null });
}
