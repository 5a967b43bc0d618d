// Reads an exam that was typed for people to read, from Word, Markdown or plain text.
import { phrase, setOption } from "../../messages.js";
import type { QuestionFields } from "../../questions/edit.js";
import { choiceLabel } from "../../questions/question.js";
import { plural, quote } from "../../wording.js";
import { toParsedItem } from "../conversion/parsed-item.js";
import { requireRoomForQuestions } from "../conversion/question-limit.js";
import {
  problemAt,
  toTitle,
  warningAt,
  type ParsedItem,
  type Problem,
  type SourceFile,
} from "../conversion/reading.js";
import { isEmpty } from "../conversion/rich-text.js";
import { splitAndTrim } from "../table/values.js";
import { parseDifficultyLevel } from "../table/vocabulary.js";
import { chooseKeys, type Key } from "./choose-keys.js";
import type { Block } from "./document.js";
import { attachFigures, outlineWithFigures, type Figures } from "./figures.js";
import { looksLikeQuestion, type Line } from "./lines.js";
import { describeLost, REPLACE_LOST } from "./lost-content.js";
import { reportLooseText } from "./loose-text.js";
import { readMatching } from "./matching.js";
import {
  findDeclaredType,
  readDeclaredType,
  readOpenQuestion,
  splitStyledAnswer,
  splitTruthAnswer,
} from "./open-questions.js";
import { readPassageBefore, takeUnannouncedPassages } from "./passages.js";
import type { TypedQuestion } from "./typed-question.js";
import { render } from "./render.js";
import { warnOfStems } from "./stem-warnings.js";
import { namesEssays, parseTruth } from "./vocabulary.js";
import { proposeWithoutKey, splitAnswerBelow } from "./without-key.js";
import { keyLinesOf } from "./written-keys.js";

const VERDICT = /\S ?(?:[([](?:in)?correct(?: answer)?[)\].:!]|[✅❌]|[-–—] (?:Inc|C)orrect[.:!,])/i;

interface Context {
  source: SourceFile;
  isAiken: boolean;
  /** Receives the lines that are not used. */
  loose: Line[][];
  figures: Figures;
  /** Describes how most questions show their key. */
  usualKey: string | undefined;
  /** Receives the questions that have neither choices nor an answer, with their errors. */
  unanswered: Map<TypedQuestion, Problem>;
}

export function readTyped(blocks: readonly Block[], source: SourceFile, { isAiken = false } = {}): ParsedItem[] {
  const { questions, loose, last, figures } = outlineWithFigures(blocks);
  requireRoomForQuestions(source, questions.length);
  const { keys, used } = chooseKeys(questions, source.options.keyMark);
  const context: Context = { source, isAiken, loose, figures, usualKey: used[0]?.description, unanswered: new Map() };
  if (used.some(({ name }) => !isAiken || name !== "answer-line")) {
    const message = phrase`the right answers were read from ${used.map(({ description }) => description).join(", and from ")}.${setOption("keyMark", { goal: "If the document shows them in another way" })}`;
    source.problems.push(warningAt({ file: source.file }, "assumed", message, { option: "keyMark" }));
  }
  warnOfUnusualKeys(questions, keys, source);
  takeUnannouncedPassages(questions, loose);
  const entries = questions.flatMap((question, at) =>
    readPassageBefore(question, source, loose).concat(
      readQuestion(question, keys[at]!, questions[at + 1]?.first ?? last!, context) ?? [],
    ),
  );
  for (const warning of warnOfStems(questions)) source.problems.push(warning);
  const suggestions = proposeWithoutKey([...context.unanswered.keys()]);
  for (const problem of context.unanswered.values()) problem.suggestions = suggestions;
  return [...entries, ...reportLooseText(loose, source)];
}

function readQuestion(question: TypedQuestion, key: Key, next: Line, context: Context): ParsedItem | undefined {
  const { source } = context;
  const { first, stem, list } = question;
  const lost = describeLost(question);
  const toItem = (read: () => QuestionFields, explanation?: Line) =>
    toParsedItem(source, { place: first.place, id: question.start?.id }, (warn) => {
      if (lost)
        warn(
          `the question has ${lost}, which cannot be kept. It is imported as retired, so that it is on no paper until you complete it. ${REPLACE_LOST}`,
        );
      const fields = { ...readDetails(question, explanation, context), ...read(), ...(lost && { retired: true }) };
      return attachFigures(fields, question, context.figures, source);
    });
  if (
    lost &&
    list &&
    new Set(list.choices.map(({ lines }) => JSON.stringify(render(lines)))).size < list.choices.length
  )
    return problemAt(
      first.place,
      "invalid-question",
      `the question has ${lost}, which cannot be kept, and its choices cannot be told apart without it. ${REPLACE_LOST}`,
    );
  if (question.items) return toItem(() => readMatching(question));
  const declared = key.kind === "missing" ? findDeclaredType(question) : undefined;
  if (declared) return toItem(() => readDeclaredType(question, declared));
  if (!list) {
    const open = findOpenAnswer(question, source);
    return open ? toItem(() => readOpenQuestion(...open)) : reportUnanswered(question, context);
  }
  if (stem.every(({ text }) => text === ""))
    return problemAt(
      first.place,
      "invalid-question",
      "there are choices here, but no question before them. Add the question, or delete the choices.",
    );
  const asking = stem.filter(({ text }, at) => /[?？]$/.test(text) && !looksLikeQuestion(stem[at + 1]?.text ?? ""));
  if (asking.length > 1 && stem.length > 3)
    source.problems.push(
      warningAt(
        first.place,
        "doubtful",
        `${quote(asking[0]!.text)} and ${quote(asking.at(-1)!.text)} were read as one question. If they are two, give each its choices.`,
      ),
    );
  if (list.error) return problemAt(first.place, "invalid-question", list.error);
  if (list.choices.every(({ lines }) => lines.every(({ text }) => text === "")))
    return problemAt(
      first.place,
      "invalid-question",
      "the choices have labels, but no text. Add the text or the picture of each choice.",
    );
  const telling = list.choices.flatMap(({ lines }) => lines).find(({ text }) => VERDICT.test(text));
  if (telling && key.kind === "found")
    return problemAt(
      telling.place,
      "invalid-question",
      `the choice ${quote(telling.text)} says whether it is right, so a paper would give the answer away. Move that remark to a line that starts with "Feedback:".`,
    );
  if (key.kind !== "found") return reportKey(question, key, next, context);
  return toItem(() => {
    const lastChoice = list.choices.at(-1)!;
    const choices = list.choices.map((choice, position) => {
      const feedback = choice === lastChoice ? lastChoiceFeedback(question) : choice.feedback;
      const correct = key.positions.includes(position);
      return {
        text: render(choice.lines, key.removed),
        correct,
        ...(feedback.length > 0 && { feedback: render(feedback) }),
      };
    });
    const truths = list.choices.map(({ lines: [line] }) =>
      line!.text.length > 1 ? parseTruth(line!.text) : undefined,
    );
    const isTrueFalse = truths.length === 2 && truths.includes(true) && truths.includes(false);
    return {
      type: key.positions.length > 1 ? "multiple" : isTrueFalse ? "true-false" : "single",
      text: render(stem),
      choices,
    };
  }, key.explanation);
}

/** Feedback directly after the last choice is that choice's own if other choices have theirs. */
function lastChoiceFeedback({ list, fields }: TypedQuestion): Line[] {
  const isOwn = fields[0]?.field === "feedback" && list?.choices.some(({ feedback }) => feedback.length > 0);
  return isOwn ? [fields[0]!.value, ...fields[0]!.more] : [];
}

function findOpenAnswer(
  question: TypedQuestion,
  { options, problems }: SourceFile,
): Parameters<typeof readOpenQuestion> | undefined {
  const { stem, listedKey, heading = "", fields } = question;
  const isEssay = namesEssays(heading) || fields.some(({ field, value }) => field === "type" && /^e/i.test(value.text));
  const written = keyLinesOf(question).flatMap(({ value, more }) => [value, ...more]);
  if (written.length > 0 || listedKey)
    return [stem, listedKey && written.length === 0 ? [listedKey] : written, isEssay];
  const truth = splitTruthAnswer(stem);
  if (truth) return [...truth, false];
  const styled = splitStyledAnswer(stem);
  if (styled) {
    problems.push(
      warningAt(
        question.first.place,
        "assumed",
        `${quote(styled[1][0]!.text)} was read as the answer, because its style differs from the question's.`,
      ),
    );
    return [...styled, isEssay];
  }
  if (options.withoutKey === "answer-below" && stem.length > 1) {
    const below = splitAnswerBelow(stem);
    for (const value of below.pictures) fields.push({ line: value, name: "", field: "feedback", value, more: [] });
    const barred = below.answer.find(({ text }) => text.includes("|"));
    if (barred)
      problems.push(
        warningAt(
          barred.place,
          "doubtful",
          `the "|" in ${quote(barred.text)} may be read as a separator of accepted answers. Check the answers of this question.`,
        ),
      );
    return [below.stem, below.answer, isEssay];
  }
  return isEssay || options.withoutKey === "essay" ? [stem, [], true] : undefined;
}

function reportUnanswered(question: TypedQuestion, { loose, unanswered }: Context): Problem | undefined {
  const { first, stem, fields } = question;
  // Numbered instructions stand before the first real question.
  if (question.isInPreamble && !stem.some(({ text }) => looksLikeQuestion(text))) {
    loose.push([first, ...stem.slice(1), ...fields.flatMap(({ line, more }) => [line, ...more])]);
    return undefined;
  }
  const message = phrase`${quote(stem.find(({ text }) => text)?.text ?? first.text)} has no choices and no answer. Add its choices, or a line such as "Answer: Paris".${setOption("withoutKey", { value: "essay", goal: "To import such questions as essays" })}`;
  unanswered.set(question, problemAt(first.place, "invalid-question", message, { option: "withoutKey" }));
  return unanswered.get(question);
}

function reportKey(
  question: TypedQuestion,
  key: Exclude<Key, { kind: "found" }>,
  next: Line,
  { isAiken, usualKey }: Context,
): Problem {
  const { first, list, stem } = question;
  const hasAlternatives = key.alternatives.length > 0;
  const details = hasAlternatives
    ? { option: "keyMark", candidates: key.alternatives, suggestions: key.alternatives.map((keyMark) => ({ keyMark })) }
    : {};
  const remedy = hasAlternatives
    ? setOption("keyMark", { value: key.alternatives.join(" or "), goal: "To say what shows the right answer" })
    : "";
  const code = hasAlternatives ? "unclear-key" : "invalid-question";
  if (key.kind === "invalid") {
    const place = (key.by.name === "answer-line" ? keyLinesOf(question)[0]?.line : undefined)?.place ?? first.place;
    return problemAt(place, code, phrase`${key.error}${remedy}`, details);
  }
  if (key.kind === "conflict") {
    const [one, other] = key.between.map(
      ({ by, positions }) =>
        `${positions.map((at) => list!.choices[at]!.name || choiceLabel(at)).join(", ")} according to ${by.description}`,
    );
    return problemAt(
      first.place,
      code,
      phrase`the right answer is ${one!}, but ${other!}. Correct one of them.${remedy}`,
      details,
    );
  }
  if (isAiken && !hasAlternatives)
    return problemAt(next.place, code, `the question that starts on line ${first.place.line!} has no line "ANSWER:".`);
  const usual = usualKey ? ` In other questions, it was read from ${usualKey}.` : "";
  const message = phrase`nothing shows the right answer to ${quote(stem.find(({ text }) => text)!.text)}.${usual} Put * before the right choice, or add a line such as "Answer: B".${remedy}`;
  const isOnlyKeyMissing = !hasAlternatives && list!.kind !== "unlabelled";
  return problemAt(first.place, isOnlyKeyMissing ? "missing-key" : code, message, details);
}

/** Only what the document gives is set, so that importing it again keeps what was added in the bank. */
function readDetails(
  question: TypedQuestion,
  explanation: Line | undefined,
  { loose, source }: Context,
): QuestionFields {
  const details: Record<string, unknown> = question.heading ? { topic: toTitle(question.heading) } : {};
  const feedback = explanation ? [explanation] : [];
  const hasFeedbackIfCorrect = question.fields.some(({ name }) => name === "~");
  const keyLines = keyLinesOf(question);
  for (const entry of question.fields.slice(lastChoiceFeedback(question).length > 0 ? 1 : 0)) {
    const { field, name, line, value, more } = entry;
    const points = /^\d{1,6}(?:[.,]\d{1,3})?$/.test(value.text) ? Number(value.text.replace(",", ".")) : undefined;
    if (keyLines.includes(entry)) feedback.push(...(question.list ? more.slice(value.text === "" ? 1 : 0) : []));
    else if (hasFeedbackIfCorrect && /^[~@]$/.test(name))
      details[name === "~" ? "feedbackIfCorrect" : "feedbackIfWrong"] = render([value, ...more]);
    else if (field === "feedback") for (const part of [value, ...more]) feedback.push(part);
    else if (field === "points" && points !== undefined) details.points = points;
    else if (field === "difficulty" && parseDifficultyLevel(value.text))
      details.difficulty = parseDifficultyLevel(value.text);
    else if (field === "topic" || field === "title") details[field] = toTitle(value.text);
    else if (/^[^\s:]{1,190}\.(?:png|jpe?g|gif|webp|svg)$/i.test(value.text)) details.images = [{ name: value.text }];
    else if (name === "key" && value.text !== "") details.tags = splitAndTrim(value.text, /[|,]/);
    else if (field !== "type" && value.text !== "") loose.push([line, ...more]);
    else if (more.length > 0) loose.push(more);
  }
  const lost = feedback.find((line) => line.lost?.length);
  if (lost)
    source.problems.push(
      warningAt(lost.place, "left-out", `the explanation has ${lost.lost![0]!}, which cannot be kept.`),
    );
  const rendered = render(feedback);
  return isEmpty(rendered) ? details : { ...details, feedback: rendered };
}

/** A stray mark makes a second right choice. That is worth a look where nearly every question has only one. */
function warnOfUnusualKeys(questions: readonly TypedQuestion[], keys: readonly Key[], { problems }: SourceFile): void {
  const several = keys.flatMap((key, at) =>
    key.kind === "found" && !key.by.isSure && key.positions.length > 1 ? { at, count: key.positions.length } : [],
  );
  if (several.length > keys.length / 5) return;
  for (const { at, count } of several)
    problems.push(
      warningAt(
        questions[at]!.first.place,
        "doubtful",
        `${plural(count, "choice")} are marked as right here, but most questions have one. Check that this is meant.`,
      ),
    );
}
