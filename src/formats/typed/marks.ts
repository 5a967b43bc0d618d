// Marks on the right choice: a style such as bold, or a sign such as "*". What counts as a mark is decided from the
// whole document. A mark sets some of a question's choices apart from the others, and does so again and again.
import type { KeyMark } from "../conversion/read-options.js";
import type { TypedChoice } from "./choice-list.js";
import type { Run } from "./document.js";
import { countBy, mostCommon, sliceLine } from "./lines.js";
import { saysRight, saysWrong } from "./vocabulary.js";

/** The positions of the right choices, or why the key cannot be read. Undefined means that the question has no key. */
export type Picked = number[] | { error: string } | undefined;

export interface Convention {
  name: KeyMark;
  /** Completes "The right answers were read from …". */
  description: string;
  /** True if it can hardly be anything but a key, even when only one question has it. */
  isSure: boolean;
  /** By question. */
  picks: Picked[];
  /** Takes the marks out of the questions' texts. */
  remove?: () => void;
}

type Lists = readonly (readonly TypedChoice[])[];

const positionsOf = <Item>(items: readonly Item[], test: (item: Item) => boolean) =>
  items.flatMap((item, position) => (test(item) ? position : []));

/** The values that are usually on a minority of a question's choices, with the number of questions that they mark. */
function findMinorityValues(values: readonly (readonly string[])[]): Map<string, number> {
  const totals = new Map<string, { picks: number; share: number; count: number }>();
  for (const row of values)
    for (const [value, count] of countBy(row, (value) => value || undefined)) {
      const total = totals.get(value) ?? { picks: 0, share: 0, count: 0 };
      if (count < row.length) [total.picks, total.share] = [total.picks + 1, total.share + count / row.length];
      totals.set(value, { ...total, count: total.count + 1 });
    }
  return new Map(
    [...totals].flatMap(([value, { picks, share, count }]) =>
      share <= picks * 0.6 && picks > count / 3 ? [[value, picks]] : [],
    ),
  );
}

const STYLES = {
  bold: "the choices in bold",
  highlight: "the highlighted choices",
  color: "the choices in another colour",
  underline: "the underlined choices",
  italic: "the choices in italics",
} as const;

/** Pasted text is often dark grey on light grey, which nobody sees as a colour. */
function styleValue(run: Run, style: keyof typeof STYLES): string {
  const value = run[style];
  if (typeof value !== "string") return value ? "on" : "";
  const channels = /^[\da-f]{6}$/i.test(value)
    ? [0, 2, 4].map((at) => parseInt(value.slice(at, at + 2), 16))
    : undefined;
  if (!channels) return value;
  const [low, high] = [Math.min(...channels), Math.max(...channels)];
  return (style === "color" ? high - low < 40 && high < 130 : high - low < 12 && low > 235) ? "" : value;
}

/** The commonest value of a style in some runs, and the share of their letters that have it. */
function measureStyle(runs: readonly Run[], style: keyof typeof STYLES): { value: string; share: number } {
  if (!runs.some((run) => run[style])) return { value: "", share: 0 };
  const lengths = new Map<string, number>();
  let total = 0;
  for (const run of runs) {
    const [value, length] = [styleValue(run, style), run.text.replace(/[\s.,;\ufffc]/g, "").length];
    if (value) lengths.set(value, (lengths.get(value) ?? 0) + length);
    total += length;
  }
  const [value = "", length] = mostCommon(lengths);
  return { value, share: length / (total || 1) };
}

function styleValues(choices: readonly TypedChoice[], style: keyof typeof STYLES): string[] {
  const texts = choices.map(({ lines }) =>
    measureStyle(
      lines.flatMap(({ runs, isCode }) => (isCode ? [] : runs)),
      style,
    ),
  );
  const whole = texts.map(({ value, share }) => (share >= 0.7 ? value : ""));
  const labels = choices.map(({ labelRuns }) => measureStyle(labelRuns, style).value);
  const differs = (values: string[]) => new Set(values).size > 1;
  // A style on a part of each choice, as in a question on pronunciation, is not a mark.
  const isEverywhere = texts.every(({ value }) => value !== "" && value === texts[0]!.value);
  const partial = texts.map(({ value, share }) => (share >= (style === "highlight" ? 0.05 : 0.3) ? value : ""));
  if (differs(whole) && !isEverywhere) return partial;
  if (differs(labels)) return labels;
  return differs(partial) && !isEverywhere ? partial : whole;
}

export function findStyleConventions(lists: Lists): Convention[] {
  return (Object.keys(STYLES) as (keyof typeof STYLES)[]).map((style) => {
    const values = lists.map((choices) => styleValues(choices, style));
    const marks = findMinorityValues(values);
    const [usual] = mostCommon(marks);
    const picks = values.map((row): Picked => {
      const marked = positionsOf(row, (value) => marks.has(value));
      if (new Set(marked.map((position) => row[position])).size > 1)
        return { error: "its choices are marked in different colours, so it is not clear which of them is right." };
      if (marked.length === 0 || marked.length === row.length) return undefined;
      // A rare colour may just as well mark a wrong answer.
      return marks.get(row[marked[0]!]!)! >= marks.get(usual!)! / 10 || style !== "color" ? marked : undefined;
    });
    return { name: style, description: STYLES[style], isSure: false, picks };
  });
}

const TICK = /^(?:\[[xXхХ✓✔*+]\]|\([*+✓]\)|[☑☒✓✔✅]\ufe0f?|<variantright>)$/u;
const CROSS = /^(?:\[[ -]?\]|\( ?\)|[-–—~•○◯☐❌✗✘]\ufe0f?|<variant>)$/u;
const isTick = (mark: string) => TICK.test(mark) || (/^[^\p{L}]/u.test(mark) && saysRight(mark));
const isCross = (mark: string) => CROSS.test(mark) || (/^[^\p{L}]/u.test(mark) && saysWrong(mark));

const LEADING = /^(?:\[[ xX]?\]|[([][\p{L} ]{4,20}[)\]]|[*+#=@!√☑☒☐✓✔✅❌✗✘-]\ufe0f?)/u;
const TRAILING =
  /(?:[☑✓✔✅❌✗✘]\ufe0f? ?)?[([（][\p{L}\p{M} *+✓✔!']{1,24}[)\]）]$|(?:[☑✓✔✅] ?|[-–—←] |<-{1,3} ?)(?:correct|right)(?: answer)?$|(?:[\p{S}*#@!]\ufe0f?){1,6}$|(?<=\s)\p{Lu}{1,2}$/u;

/** As in "Mars -> correct". But "p -> true" is logic, and "left -> right" is a direction. */
const ARROW_AND_WORD = /(?:[-=]{1,3}>|<[-=]{1,3}|[→←⇒]) ?\p{L}[\p{L} ]{2,24}$/u;

/** Where a sign may stand. Each finds the sign of a choice, and can remove it. */
const PLACES: { find: (choice: TypedChoice) => string; remove: (choice: TypedChoice, mark: string) => void }[] = [
  { find: ({ sign }) => sign, remove: () => undefined },
  {
    find({ lines: [line] }) {
      const mark = LEADING.exec(line!.text)?.[0] ?? "";
      return mark === line!.text ? "" : mark;
    },
    remove: ({ lines }, mark) => (lines[0] = sliceLine(lines[0]!, mark.length)),
  },
  {
    find({ lines }) {
      const { text } = lines.at(-1)!;
      const end = text.slice(-40).replace(/(?<=[)*+✓✔])[.;]$/u, "");
      const [arrow = ""] = ARROW_AND_WORD.exec(end) ?? [];
      if (saysRight(arrow) && !/(?:true|wahr|right|верно)$/i.test(arrow) && arrow !== text) return arrow;
      const [mark = ""] = TRAILING.exec(end) ?? TRAILING.exec(end.toLowerCase()) ?? [];
      return mark.length === text.length || mark.includes("\ufffc") ? "" : mark;
    },
    remove(choice, mark) {
      const line = choice.lines.pop()!;
      choice.lines.push(sliceLine(line, 0, line.text.length - mark.length - Number(/[.;]$/.test(line.text))));
    },
  },
];

/** A line such as "1" or "isCorrect: true" below each choice. */
export function findVerdictConvention(lists: Lists): Convention {
  const verdicts = lists.map((choices) => choices.map(({ lines }) => lines[0]!.verdict));
  const example = verdicts.flat().find((verdict) => verdict?.isRight)?.text;
  const picks = verdicts.map((row): Picked => {
    const right = positionsOf(row, (verdict) => !!verdict?.isRight);
    if (right.length === 0) return undefined;
    return row.includes(undefined)
      ? { error: "only some of the choices have a line that says whether they are right. Give each choice one." }
      : right;
  });
  const description = `lines such as ${JSON.stringify(example ?? "")} below the right choices`;
  return { name: "sign", description, isSure: true, picks };
}

export function findSignConventions(lists: Lists): Convention[] {
  const asked = lists.filter((choices) => choices.length > 0).length;
  return PLACES.flatMap(({ find, remove }, place) => {
    const values = lists.map((choices) => choices.map(find));
    const present = [...countBy(values.flat(), (value) => value || undefined).keys()];
    const minority = findMinorityValues(values);
    const sure = present.filter(
      (value) => isTick(value) || (place === 0 && (value === "+" || (/^[*√●→]$/.test(value) && minority.has(value)))),
    );
    // Any other sign could be part of the text, as in "C++" or "char *", unless most questions have it.
    const [common, count] = mostCommon(
      new Map([...minority].filter(([value]) => !isCross(value) && !sure.includes(value))),
    );
    const places = new Set(values.map((row) => row.indexOf(common ?? "\0")).filter((position) => position !== -1));
    const isHabit =
      count >= asked / 2 &&
      (/^[*+#=]+$/.test(common ?? "") ? count > 1 || common === "*" : count > 2 && places.size > 1);
    const groups = [sure, isHabit && (place > 0 || sure.length === 0) ? [common!] : []];
    return groups.flatMap((marks): Convention[] => {
      if (marks.length === 0) return [];
      const isSure = marks === sure;
      const isMark = (value: string) => marks.includes(value);
      // "C++*" ends in the mark "*".
      const markOf = (value: string) =>
        isMark(value)
          ? value
          : (!isSure && place === 2 && !/\p{L}/u.test(value) && value.endsWith(marks[0]!) && marks[0]) || "";
      const picks = values.map((row) => {
        const marked = positionsOf(row, (value) => markOf(value) !== "");
        return marked.length > 0 && (marked.length < row.length || (isSure && row[0]!.length > 1)) ? marked : undefined;
      });
      const removeAll = () =>
        lists.forEach((choices, question) => {
          const row = values[question]!;
          const allHaveOne = picks[question] && row.every((value) => markOf(value) || isCross(value));
          choices.forEach((choice, position) => {
            const value = row[position]!;
            const mark =
              (picks[question] && markOf(value)) ||
              (isCross(value) && (allHaveOne || !/^[-~]/.test(value)) ? value : "");
            if (mark && find(choice) === value) remove(choice, mark);
          });
        });
      const description = `the choices marked with ${JSON.stringify(marks[0])}`;
      return [{ name: "sign", description, isSure, picks, remove: removeAll }];
    });
  });
}
