// A reader can be wrong and still give valid questions. These checks look at the result for what a misread leaves behind.
import { problemAt, warningAt, type FileLocation, type Problem } from "../../formats/conversion/reading.js";
import { phrase, setOption } from "../../messages.js";
import { fullCreditAnswers } from "../../questions/fingerprint.js";
import { htmlToText } from "../../questions/html.js";
import { choiceLabel, type Question } from "../../questions/question.js";
import { formatNumber, quote } from "../../wording.js";
import type { ImportOptions } from "./options.js";

interface ReadQuestion {
  place: FileLocation;
  id?: string;
  question: Question;
}

/** In these formats, only the layout says what is a choice and what is a key. The others mark each part up. */
const LAYOUT_FORMATS = /^(?!moodle|qti|h5p)/;
/** These formats say of each choice whether it is right, so their authors often type the right one first. */
const FORMATS_WITH_FLAGGED_CHOICES = /^(?:moodle|qti|h5p|gift|blackboard|brightspace|zip)/;

const KEY_WORD =
  "(?:correct|right) answer|answer|ans|respuesta(?: correcta)?|resposta(?: correta)?|gabarito|(?:bonne )?réponse|" +
  "antwort|lösung|risposta(?: corretta)?|(?:правильный )?ответ|відповідь|(?:kunci )?jawaban|đáp án|cevap|(?:正确)?答案|정답|الإجابة";
const KEY_LINE = new RegExp(String.raw`(?:\n|[ \t]{2}|\t)(?:${KEY_WORD}|feedback|explanation) ?[:：] ?\S`, "iu");
const KEY_LETTER_AT_END = new RegExp(String.raw`(?<!\p{L})(?:${KEY_WORD}) ?[:：] ?\(?[a-eа-д][.)]?$`, "iu");
const NUMBERED_LINE = /^\d{1,4}[.)] \S/m;
/** The first letters of the Latin, Cyrillic, Greek and Arabic alphabets. */
const CHOICE_LETTER = /^\(?[a-fа-еα-εأابجد][.)]?$/iu;
const MIN_LETTER_KEYS = 2;
/** The keys of a file are suspect if chance would put them all in one place less often than this. */
const MAX_CHANCE_OF_ONE_PLACE = 1e-4;

const hasLabelledChoices = (text: string) => /^\(?a[.)] /im.test(text) && /^\(?b[.)] /im.test(text);

/** Describes a key line or a second question that has ended up inside a question. */
function findSwallowedText({ text, choices, format }: Question): string | undefined {
  const toText = (value: string) => (format === "html" ? htmlToText(value) : value).trim();
  for (const choice of choices.map((each) => toText(each.text))) {
    if (KEY_LINE.test(choice) || KEY_LETTER_AT_END.test(choice))
      return `the choice ${quote(choice)} seems to hold an answer or feedback, which a paper would show.`;
    if (NUMBERED_LINE.test(choice) && hasLabelledChoices(choice))
      return `the choice ${quote(choice)} seems to hold another question.`;
  }
  const end = toText(text).slice(-60);
  return KEY_LETTER_AT_END.test(end)
    ? `the question ends with ${quote(end.slice(end.search(KEY_LETTER_AT_END)))}, which seems to be its answer.`
    : undefined;
}

/** Returns the short-answer questions whose choices seem to be lost, because nearly all of them have a letter as key. */
function findLetterKeys(rows: readonly ReadQuestion[]): ReadQuestion[] {
  const typed = rows.filter(({ question }) => question.type === "short-answer");
  const lettered = typed.filter(({ question }) => fullCreditAnswers(question).every((key) => CHOICE_LETTER.test(key)));
  const isCommon = lettered.length >= MIN_LETTER_KEYS && lettered.length >= 0.8 * typed.length;
  return isCommon ? lettered : lettered.filter(({ question }) => hasLabelledChoices(question.text));
}

function warnOfKeysInOnePlace(rows: readonly ReadQuestion[]): Problem[] {
  const singles = rows.filter(({ question }) => question.type === "single");
  const places = new Set(singles.map(({ question }) => question.choices.findIndex(({ correct }) => correct)));
  const chance = singles.slice(1).reduce((product, { question }) => product / question.choices.length, 1);
  if (places.size !== 1 || chance > MAX_CHANCE_OF_ONE_PLACE) return [];
  const [{ place, question }] = singles as [ReadQuestion];
  const message =
    `in all ${formatNumber(singles.length)} single-choice questions, the right answer was read as choice ` +
    `${choiceLabel([...places][0]!)}. Check that this is what the file means. For example, is ` +
    `${quote(fullCreditAnswers(question)[0]!)} the answer to ${quote(question.text)}?`;
  return [warningAt({ file: place.file }, "doubtful", message)];
}

/** Returns the questions that may be stored, and the problems. A question that shows a sign needs `acceptDoubtful`. */
export function checkForMisreading<Row extends ReadQuestion>(
  rows: Row[],
  format: string,
  { answerAs, acceptDoubtful }: Pick<ImportOptions, "answerAs" | "acceptDoubtful">,
): { accepted: Row[]; problems: Problem[] } {
  const signs = new Map<ReadQuestion, string>();
  for (const row of rows) {
    const sign = findSwallowedText(row.question);
    if (sign) signs.set(row, sign);
  }
  for (const row of findLetterKeys(rows)) {
    const key = quote(fullCreditAnswers(row.question)[0]!.toUpperCase());
    signs.set(row, `the answer is the letter ${key}, but no choices were found for the question.`);
  }
  const refuses = !acceptDoubtful && LAYOUT_FORMATS.test(format);
  const remedy = setOption("acceptDoubtful", { goal: "If the question is meant to be like this" });
  const problems = Array.from(signs, ([{ place, id }, sign]) =>
    refuses
      ? problemAt(place, "doubtful", phrase`${sign} Correct the file.${remedy}`, { id, option: "acceptDoubtful" })
      : warningAt(place, "doubtful", sign, { id }),
  );
  if (answerAs !== "first" && !FORMATS_WITH_FLAGGED_CHOICES.test(format)) problems.push(...warnOfKeysInOnePlace(rows));
  return { accepted: refuses && signs.size > 0 ? rows.filter((row) => !signs.has(row)) : rows, problems };
}
