// Keys that are written out: on a line after the choices, in a list at the end, or in the question itself.
import { choiceLabel } from "../../questions/question.js";
import { quote } from "../../wording.js";
import type { TypedChoice } from "./choice-list.js";
import { parseLabelList } from "./fields.js";
import { foldLabel, isNumberLabel, normalizeLabel, parseLabel, positionInAlphabet } from "./labels.js";
import { sliceLine, sliceRuns, textOfRuns, type Line } from "./lines.js";
import type { Convention, Picked } from "./marks.js";
import { keyFields, type TypedQuestion } from "./typed-question.js";
import { parseTruth } from "./vocabulary.js";

/** How the keys of the whole document are written. This settles a key that could be read in two ways. */
interface Habits {
  /** Set if a number counts the choices, and is not the text of a choice. */
  firstNumber: number | undefined;
  numbersAreTexts: boolean;
  /** Whether some key is a letter of another alphabet that looks like no label, as "Б" among choices A to D. */
  countsInOwnAlphabet: boolean;
}

type Reading = { positions: number[]; explanation?: Line } | { error: string };

const simplify = (text: string) =>
  text
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\s"“”«»`]|[.。;]$/g, "");
const textOf = ({ lines }: TypedChoice) => lines.map(({ text }) => text).join(" ");
const namesOf = (choices: readonly TypedChoice[]) => choices.map(({ name }, position) => name || choiceLabel(position));

function findByText(text: string, choices: readonly TypedChoice[]): number[] {
  const matching = (test: (choice: string) => boolean) =>
    choices.flatMap((choice, position) => (test(textOf(choice)) ? position : []));
  const [exact, simple] = [matching((choice) => choice === text), simplify(text)];
  return exact.length > 0 ? exact : matching((choice) => simple !== "" && simplify(choice) === simple);
}

function findByLabel(name: string, choices: readonly TypedChoice[], habits: Habits): number {
  const names = namesOf(choices);
  if (names.includes(name)) return names.indexOf(name);
  const counted = isNumberLabel(name) ? Number(name) - (habits.firstNumber ?? Infinity) : positionInAlphabet(name);
  const alike = names.map(foldLabel).indexOf(foldLabel(name));
  const isOtherScript = /[A-Z]/.test(name) !== /[A-Z]/.test(names.at(-1)!) || isNumberLabel(name) || names[2] === "S";
  const own = isOtherScript && counted >= 0 && counted < names.length ? counted : -1;
  return own !== -1 && (habits.countsInOwnAlphabet || alike === -1) ? own : alike;
}

const LABEL_THEN_TEXT = /^(?:option |choice )?[([（]?(\p{L}|\d{1,2})(?:[.)\]）:,．、。]|(?=\s))\s*([-–—:(（]?)/iu;

function readKey(value: Line, choices: readonly TypedChoice[], habits: Habits): Reading {
  const { text } = value;
  const names = namesOf(choices);
  const kind = isNumberLabel(names[0]!) ? "number" : "letter";
  const invalid = {
    error: `the answer is ${quote(text)}, but must be a ${kind} from ${names[0]!} to ${names.at(-1)!}.`,
  };
  const byText = findByText(text, choices);
  const labels = parseLabelList(text)?.map((name) => findByLabel(name, choices, habits));
  if (labels && !labels.includes(-1)) {
    const isOpen = /^\d/.test(text) && habits.numbersAreTexts && byText.length === 1 && byText[0] !== labels[0];
    return isOpen
      ? { error: `the answer ${quote(text)} may be the number of a choice or its text. Write the choice's letter.` }
      : { positions: labels };
  }
  if (byText.length === 1) return { positions: byText };
  const byParts = text.split(", ", choices.length + 1).map((part) => findByText(part, choices));
  if (
    byParts.length > 1 &&
    byText.length === 0 &&
    byParts.every((found) => found.length === 1) &&
    new Set(byParts.flat()).size === byParts.length
  )
    return { positions: byParts.flat() };
  const truths = choices.map((choice) => parseTruth(textOf(choice)));
  if (choices.length === 2 && !truths.includes(undefined) && truths.includes(parseTruth(text)))
    return { positions: [truths.indexOf(parseTruth(text))] };

  const [withDash = "", letters = ""] = /^(\p{L}(?:, ?\p{L}){1,7}) [-–—] /u.exec(text) ?? [];
  const several = parseLabelList(letters)?.map((name) => findByLabel(name, choices, habits));
  if (several && !several.includes(-1)) return { positions: several, explanation: sliceLine(value, withDash.length) };

  const [whole = "", name = "", dash = ""] = LABEL_THEN_TEXT.exec(text) ?? [];
  const position =
    whole && !(isNumberLabel(name) && kind === "letter") ? findByLabel(normalizeLabel(name), choices, habits) : -1;
  if (position === -1 || (/^\S\s/.test(text) && !dash && findByText(text.slice(whole.length), choices).length === 0)) {
    // "Thursday. Ann tells the truth on…" is the text of a choice and then the reason.
    const sentence = /^[^.(,]{1,200}(?=[.,] | \()/.exec(text)?.[0] ?? "";
    const bySentence = findByText(sentence, choices);
    const namesAnother = text
      .slice(sentence.length, 400)
      .split(/[,.]| and /)
      .some((part) => findByText(part.trim(), choices).length > 0);
    return bySentence.length === 1 && !namesAnother ? { positions: bySentence, explanation: value } : invalid;
  }
  const rest = sliceLine(value, whole.length - (/[(（]/.test(dash) ? 1 : 0));
  const restText = rest.text.replace(/^\((.*)\)$/s, "$1").replace(/ ?[✓✔✅]$/u, "");
  const named = findByText(restText, choices);
  if (restText === "" || named.includes(position)) return { positions: [position] };
  const [own, given] = [simplify(textOf(choices[position]!)), simplify(restText)];
  const namesMore = /(?:^|[,;] ?|\s(?:and|or|&) )\(?[a-hа-е](?:[.)] |\)?$)/iu.test(restText) && !own.includes(given);
  const startsWithOther = choices.some((choice) => {
    const other = simplify(textOf(choice));
    return other.length > own.length !== given.startsWith(own)
      ? false
      : other !== own && given.startsWith(other) && /^[.(–—-]/.test(given.slice(other.length));
  });
  const isExplanation = dash !== "" || restText.length > 40 || given.startsWith(own);
  if (named.length === 0 && !namesMore && !startsWithOther) {
    if (own.includes(given)) return { positions: [position] };
    if (isExplanation) return { positions: [position], explanation: rest };
  }
  if (named.length === 0 && namesMore && restText.length > 80) return { positions: [position], explanation: rest };
  return {
    error: `the answer is ${quote(text)}, but choice ${names[position]!} is ${quote(textOf(choices[position]!))}. Correct the letter or the text.`,
  };
}

function findHabits(keys: readonly { text: string; choices: readonly TypedChoice[] }[]): Habits {
  const numbers = keys.filter(({ text }) => parseLabelList(text)?.every(isNumberLabel));
  const first = numbers.some(({ text, choices }) => text === "0" && findByText(text, choices).length === 0) ? 0 : 1;
  const counting = numbers.filter(({ text, choices }) =>
    parseLabelList(text)!.every((name) => Number(name) - first < choices.length),
  ).length;
  const asTexts = numbers.filter(({ text, choices }) => findByText(text, choices).length > 0).length;
  return {
    firstNumber: counting >= asTexts && numbers.length > keys.length / 2 ? first : undefined,
    numbersAreTexts: asTexts >= counting,
    countsInOwnAlphabet: keys.some(({ text, choices }) => {
      const name = normalizeLabel(text.slice(0, 2));
      const position = positionInAlphabet(name);
      return position > 0 && position < choices.length && !namesOf(choices).map(foldLabel).includes(foldLabel(name));
    }),
  };
}

function readAll(
  questions: readonly TypedQuestion[],
  valuesOf: (question: TypedQuestion) => Line[],
  explanations: Map<TypedQuestion, Line>,
): Picked[] {
  const values = questions.map((question) => (question.list ? valuesOf(question) : []));
  const habits = findHabits(
    values.flatMap((lines, at) => lines.map(({ text }) => ({ text, choices: questions[at]!.list!.choices }))),
  );
  return questions.map((question, at) => {
    const [reading, ...others] = values[at]!.map((value) => readKey(value, question.list!.choices, habits));
    if (!reading || "error" in reading) return reading;
    if (others.some((other) => "error" in other || other.positions.join() !== reading.positions.join()))
      return { error: "the question has several answer lines, and they do not agree. Keep one of them." };
    if (reading.explanation) explanations.set(question, reading.explanation);
    return reading.positions.sort((a, b) => a - b);
  });
}

/** The values of a question's answer lines. ExamView writes "ANS:" for the key, and "KEY:" for keywords. */
export function keyLinesOf(question: TypedQuestion): ReturnType<typeof keyFields> {
  // "Answers:" with nothing after it is only a title, if the key stands elsewhere.
  const hasValue = !!question.listedKey || keyFields(question).some(({ value }) => value.text !== "");
  const namesChoice = (line: Line | undefined) =>
    !!question.list && /^\p{L}$/u.test(parseLabel(line?.text ?? "")?.name ?? "");
  const fields = keyFields(question).filter(
    ({ value, more }) => value.text !== "" || !hasValue || namesChoice(more[0]),
  );
  return fields.some(({ name }) => name === "ans") ? fields.filter(({ name }) => name !== "key") : fields;
}

const withCodeAsText = (line: Line) =>
  line.isCode ? { ...line, text: textOfRuns(line.runs).trim(), isCode: false } : line;

const KEY_IN_BRACKETS =
  /[(（[]\s{0,9}([A-HА-Е](?:[ ,、，]{0,2}[A-H]){0,7})\s{0,9}[)）\]]|_{1,20} ?([A-H]) ?_{1,20}|(?<=[?？。)）] ?)([A-H]{1,6})$/g;

/** Finds "( B )" in the text of a question. */
function findKeyInStem({ stem }: TypedQuestion): { line: number; from: number; to: number; key: string } | undefined {
  const found = stem.flatMap(({ text }, line) =>
    Array.from(text.matchAll(KEY_IN_BRACKETS), (match) => ({
      line,
      from: match.index,
      to: match.index + match[0].length,
      key: match[1] ?? match[2] ?? match[3]!,
    })),
  );
  return found.length === 1 ? found[0] : found.length === 0 ? findColoredKey(stem) : undefined;
}

/** Finds a letter, "True" or "False" in a colour of its own after the last sentence of a question. */
function findColoredKey(stem: readonly Line[]): ReturnType<typeof findKeyInStem> {
  const { runs = [], text = "" } = stem.at(-1) ?? {};
  const [before, last] = runs.filter((run) => run.text.trim() !== "").slice(-2);
  if (!before || !last?.color || last.color === before.color || !/[.?:]$/.test(before.text.trim())) return undefined;
  const key = last.text.trim();
  const isKey = /^[A-H]$/.test(key) || parseTruth(key) !== undefined;
  return isKey ? { line: stem.length - 1, from: text.length - key.length, to: text.length, key } : undefined;
}

function blankKeyInStem(question: TypedQuestion): void {
  const found = findKeyInStem(question);
  if (!found) return;
  const line = question.stem[found.line]!;
  const runs = [
    ...sliceRuns(line.runs, 0, found.from),
    { text: found.to - found.from === found.key.length ? "" : "(   )" },
    ...sliceRuns(line.runs, found.to, line.text.length),
  ];
  question.stem[found.line] = { ...line, runs, text: textOfRuns(runs) };
}

/** `explanations` receives what an answer line says after its key. */
export function findWrittenConventions(
  questions: readonly TypedQuestion[],
  explanations: Map<TypedQuestion, Line>,
): Convention[] {
  const fields = questions.flatMap((question) => (question.list ? keyLinesOf(question) : []));
  const read = (valuesOf: (question: TypedQuestion) => Line[]) => readAll(questions, valuesOf, explanations);
  const asLine = ({ first }: TypedQuestion, text: string | undefined) =>
    text ? [{ ...first, text, runs: [{ text }] }] : [];
  return [
    {
      name: "answer-line",
      description: `lines such as ${quote(fields[0]?.line.text.slice(0, 30) ?? "")}`,
      // An unknown word before a number could as well give the points or the level.
      isSure: !fields.every(({ isLearned, value }) => isLearned && /^\d+$/.test(value.text)),
      picks: read((question) =>
        keyLinesOf(question).map(({ value, more }) => (value.text === "" && more[0] ? withCodeAsText(more[0]) : value)),
      ),
    },
    {
      name: "answer-list",
      description: "the list of answers",
      isSure: true,
      picks: read(({ listedKey }) => (listedKey ? [listedKey] : [])),
    },
    {
      name: "in-question",
      description: "the letter beside each question's number",
      isSure: true,
      picks: read((question) => asLine(question, question.start?.key)),
    },
    {
      name: "in-question",
      description: "the letter in the text of each question",
      isSure: false,
      picks: read((question) => asLine(question, findKeyInStem(question)?.key)),
      remove: () => questions.forEach(blankKeyInStem),
    },
  ];
}
