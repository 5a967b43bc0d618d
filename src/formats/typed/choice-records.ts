// Exams that were written with a program in mind: choices named "A1." or "Answer2.text:", or followed by a line that
// says whether they are right.
import { choiceLabel } from "../../questions/question.js";
import { parseBareLabel, parseLabel } from "./labels.js";
import { sliceLine, textOfRuns, type Line } from "./lines.js";
import { parseStart } from "./question-starts.js";

const NUMBERED_NAME = /^(?:A|answer ?)([1-9])(?:\.(?:answer)?text)?(?:[:)]|\.(?!\w)|$)/i;
const NAMED_VERDICT = /^(?:\w{1,20}\.)?(?:is[ _]?)?(?:correct|right) ?[:=] ?(true|false|yes|no|[01])$/i;
const BARE_VERDICT = /^[01]$/;

/** Gives letters to choices named "A1", "A2". In "Q1 … A1 … Q2 … A2" these are answers, and stay as they are. */
export function letterNumberedChoices(lines: Line[]): Line[] {
  const names = lines.map(({ text }) => NUMBERED_NAME.exec(text));
  const order = lines.flatMap((line, at) => names[at]?.[1] ?? (parseStart(line) ? "start" : []));
  const lists = order.filter((name, at) => name === "1" && order[at + 1] === "2").length;
  const lettered = lines.filter(({ text }) => parseLabel(text)?.name === "B").length;
  if (lists < 2 || lettered >= lists / 2) return lines;
  return lines.map((line, at) => {
    const name = names[at];
    if (!name) return line;
    const rest = sliceLine(line, name[0].length);
    const label = `${choiceLabel(Number(name[1]) - 1)}.${rest.text ? " " : ""}`;
    const runs = [{ ...line.runs[0], text: label }, ...rest.runs];
    return { ...line, runs, text: textOfRuns(runs) };
  });
}

/** Moves a line such as "1" or "isCorrect: true" into the choice above it, if most choices have one. */
export function attachVerdicts(lines: Line[]): Line[] {
  const isChoice = lines.map(({ text }) => /^[A-H]$/.test((parseLabel(text) ?? parseBareLabel(text))?.name ?? ""));
  const values = lines.map(({ text }, at) =>
    isChoice[at - 1] ? (BARE_VERDICT.exec(text)?.[0] ?? NAMED_VERDICT.exec(text)?.[1]) : undefined,
  );
  const isRight = (value: string | undefined) => /^(?:1|true|yes)$/i.test(value ?? "");
  const found = values.filter((value, at) => value && (values[at - 2] ?? values[at + 2]));
  const rightCount = found.filter(isRight).length;
  // If most were 1, then 0 could be the mark of the right choice.
  const isHabit = found.length >= isChoice.filter(Boolean).length * 0.6 && rightCount <= found.length * 0.6;
  if (!isHabit || rightCount < 2) return lines;
  return lines.flatMap((line, at) => {
    if (values[at]) return [];
    if (!values[at + 1]) return line;
    return { ...line, verdict: { text: lines[at + 1]!.text, isRight: isRight(values[at + 1]) } };
  });
}
