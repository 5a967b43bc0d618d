// Divides the lines of a document into questions, headings and other text. It does not yet decide what is right.
import type { ChoiceList } from "./choice-list.js";
import { findChoiceLists } from "./find-choices.js";
import { EMBEDDED, type Block } from "./document.js";
import { findFields, type FoundField } from "./field-lines.js";
import { parseLabelList, splitFields } from "./fields.js";
import { isBold, isInCapitals, isNumberedHeading, isShortPhrase } from "./headings.js";
import { splitInlineChoices } from "./inline-choices.js";
import { assignListedKeys, extractKeyLists } from "./key-list.js";
import { parseLabel } from "./labels.js";
import { hasBreakBefore, looksLikeQuestion, sliceLine, toLines, type Line } from "./lines.js";
import { findStarts, type Start } from "./question-starts.js";
import { flattenTables } from "./tables.js";

export interface TypedQuestion {
  /** The question's first line, and its position among the lines. */
  first: Line;
  at: number;
  start?: Start;
  number?: number;
  heading?: string;
  stem: Line[];
  list?: ChoiceList;
  /** Each field has the lines that continue it. */
  fields: (FoundField & { more: Line[] })[];
  listedKey?: Line;
  /** True if the numbering starts again before the first question that has choices or an answer. */
  isInPreamble?: boolean;
}

export interface Outline {
  questions: TypedQuestion[];
  /** The stretches of text that belong to no question. */
  loose: Line[][];
  last: Line | undefined;
}

export const keyFields = ({ fields }: TypedQuestion) => fields.filter(({ field }) => field === "key");

export function outline(blocks: readonly Block[]): Outline {
  const { lines: whole, keys } = extractKeyLists(toLines(flattenTables(blocks)).flatMap(splitFields));
  const positions: number[] = [];
  const lines = splitInlineChoices(whole, positions);
  const lists = findChoiceLists(lines);
  const fields = findFields(lines, lists);
  const starts = findStarts(lines, lists, (at) => fields.get(at)?.field === "key");
  const builder = new OutlineBuilder(starts.size > lists.length / 2, lists.length === 0);
  for (let at = 0, next = 0; at < lines.length; at++) {
    const [line, start, field] = [lines[at]!, starts.get(at), fields.get(at)];
    if (at === lists[next]?.start) {
      builder.addChoices(lists[next]!, line);
      at = lists[next++]!.end - 1;
    } else if (start) builder.addStart(line, at, start);
    else if (field) builder.addField(field, at, starts.has(at + 1) || starts.has(at + 2) || starts.has(at + 3));
    else builder.pending.push(line);
  }
  builder.settle(builder.pending.splice(0));
  const { questions, loose } = builder;
  for (const question of questions) if (!question.list) findOtherChoices(question);
  const firstReal = questions.findIndex((question) => question.list ?? keyFields(question)[0]);
  const restart = questions.slice(0, firstReal + 1).findLastIndex(({ number }) => (number ?? 1) === 1);
  for (const question of questions.slice(0, Math.max(0, restart))) question.isInPreamble = true;
  const unused = assignListedKeys(
    questions.filter(({ isInPreamble }) => !isInPreamble),
    keys.map((key) => ({ ...key, at: positions[key.at] ?? lines.length })),
  );
  if (unused.length > 0)
    loose.push(unused.map(({ number, value }) => ({ ...value, text: `${number}. ${value.text}` })));
  return { questions, loose, last: lines.at(-1) };
}

/** One question may label its choices differently from the rest of the document. */
function findOtherChoices(question: TypedQuestion): void {
  const list = findChoiceLists(question.stem, { allowUnlabelled: false }).at(-1);
  const key = keyFields(question)[0];
  if (!list || list.start === 0 || list.end < question.stem.length || (key && !parseLabelList(key.value.text))) return;
  question.list = list;
  question.stem = question.stem.slice(0, list.start);
}

class OutlineBuilder {
  readonly questions: TypedQuestion[] = [];
  readonly loose: Line[][] = [];
  /** Plain lines, which wait until the next number, field or list shows what they belong to. */
  readonly pending: Line[] = [];
  private current: TypedQuestion | undefined;
  private heading: Line | undefined;
  private isHeadingUsed = false;
  /** Fields such as "Type: E", which stand before their question. */
  private readonly earlyFields: TypedQuestion["fields"] = [];

  constructor(
    private readonly isNumbered: boolean,
    private readonly hasNoLists: boolean,
  ) {}

  addStart(line: Line, at: number, start: Start): void {
    this.settle(this.pending.splice(0), start);
    this.open([sliceLine(line, start.end)], at, line, start);
  }

  addChoices(list: ChoiceList, line: Line): void {
    const { current, pending } = this;
    const isOpen = current?.start && !current.list && (keyFields(current).length === 0 || pending.length === 0);
    if (isOpen && !pending.some(({ heading }) => heading)) {
      // What looked like a field between the question's number and its choices is part of its text.
      const inStem = current.fields.filter(({ field, line }) => field === "feedback" && line !== current.first);
      current.fields = current.fields.filter((field) => !inStem.includes(field));
      current.stem = [...current.stem, ...inStem.flatMap(({ line, more }) => [line, ...more]), ...pending.splice(0)];
    } else this.openWithPending(list.start, line);
    this.current!.list = list;
  }

  addField(field: FoundField, at: number, isBeforeStart: boolean): void {
    const { current, pending } = this;
    const isKey = field.field === "key";
    const isEarly =
      isBeforeStart &&
      !isKey &&
      field.field !== "feedback" &&
      field.field !== "other" &&
      (!current ||
        hasBreakBefore(field.line) ||
        this.earlyFields.length > 0 ||
        (/^(?:type|title)$/.test(field.name) && keyFields(current).length === 0));
    if (isEarly) {
      this.settle(pending.splice(0));
      this.earlyFields.push({ ...field, more: [] });
      return;
    }
    const isAnswered = !current || keyFields(current).length > 0;
    const asks = pending.some(({ text }) => looksLikeQuestion(text));
    const isForOtherQuestion = isAnswered
      ? asks || !this.isNumbered
      : !!current.list &&
        pending.length > 0 &&
        (asks || (pending.some(hasBreakBefore) && !parseLabelList(field.value.text)));
    if (isKey && pending.length > 0 && field.value.text !== "" && isForOtherQuestion)
      this.openWithPending(at - 1, field.line);
    else if (
      !current ||
      (!isKey && field.field !== "feedback" && pending.length > 0 && (isAnswered || !current.list))
    ) {
      pending.push(field.line);
      return;
    } else if (isKey && current.list && current.fields.length === 0 && !pending.some(hasBreakBefore))
      current.list.choices.at(-1)!.lines.push(...pending.splice(0, 100));
    this.settle(pending.splice(0));
    if (this.current) this.current.fields.push({ ...field, more: [] });
    else pending.push(field.line);
  }

  private open(stem: Line[], at: number, first: Line, start?: Start): void {
    const fields = this.earlyFields.splice(0);
    this.current = { first, at, start, number: start?.number, heading: this.heading?.text, stem, fields };
    this.isHeadingUsed = true;
    this.questions.push(this.current);
  }

  /** Opens a question that has no number. Its text is the end of the waiting lines. */
  private openWithPending(at: number, next: Line): void {
    const lines = this.pending.splice(0);
    const from = this.findStemStart(lines);
    this.settle(lines.slice(0, from), {});
    this.open(lines.slice(from), at, lines[from] ?? next);
  }

  private findStemStart(lines: readonly Line[]): number {
    const last = lines.length - 1;
    const lastBreak = Math.max(0, lines.findLastIndex(hasBreakBefore));
    let from = Math.max(
      0,
      lines.findLastIndex(({ rule }) => rule !== undefined),
    );
    const heading = lines.findLastIndex((line) => line.heading);
    if (heading >= from) return heading === last || looksLikeQuestion(lines[heading]!.text) ? heading : heading + 1;
    if (from === 0 && this.current) {
      // Lines that touch the previous question, and have a blank line after them, are the end of that question.
      const firstBreak = lines.findIndex(hasBreakBefore);
      const field = this.current.fields.at(-1);
      const mayContinue =
        field?.field !== "key" || (firstBreak > 0 && looksLikeQuestion(lines[last]!.text) && lastBreak === firstBreak);
      if (mayContinue && firstBreak > 0) from = firstBreak;
      else while (from < last && lines[from]!.continues && field?.field === "feedback") from++;
    } else if (
      from === 0 &&
      lines.slice(lastBreak).some(({ text }) => looksLikeQuestion(text) || text.endsWith(":")) &&
      !lines[lastBreak - 1]?.text.match(/[:?\ufffc]$/)
    ) {
      from = lastBreak;
    }
    // An earlier paragraph that asks something of its own is a question that has lost its choices.
    if (lastBreak > from && [lastBreak - 1, last].every((at) => /[?？]$/.test(lines[at]!.text))) return lastBreak;
    const isTitle = (at: number) =>
      isNumberedHeading(lines[at]!) ||
      (isShortPhrase(lines[at]!) &&
        !lines[at]!.text.endsWith(":") &&
        (hasBreakBefore(lines[at + 1]!)
          ? isInCapitals(lines[at]!) || !this.current
          : isBold(lines[at]!) && !isBold(lines[last]!) && !this.current));
    while (from < last && isTitle(from)) from++;
    return from;
  }

  /** Gives plain lines to the current question, as far as they continue it. `next` is the question that follows. */
  settle(lines: readonly Line[], next?: Partial<Start>): void {
    const startsPart = next !== undefined && (next.number === 1 || next.id?.endsWith("01") === true);
    const isHeading = (line: Line, at: number) => {
      if (line.heading !== undefined) return true;
      if (!next || line.continues) return false;
      if (isNumberedHeading(line)) return true;
      if (at < lines.length - 1) return false;
      if (next.id) return next.id.startsWith(`${line.text.split(" ", 1)[0]!}0`);
      const isAnswer = this.hasNoLists && !startsPart && !hasBreakBefore(line);
      const standsOut = isBold(line) || isInCapitals(line);
      const isAfterQuestion = !!this.current && (startsPart || !!this.current.list || hasBreakBefore(line));
      return (
        isShortPhrase(line) &&
        !parseLabel(line.text)?.sign &&
        !isAnswer &&
        isAfterQuestion &&
        (standsOut || (startsPart && !/^\p{Ll}/u.test(line.text)))
      );
    };
    const firstHeading = lines.findIndex(isHeading);
    let stretch: Line[] = [];
    for (
      let at = this.continueQuestion(firstHeading === -1 ? lines : lines.slice(0, firstHeading));
      at < lines.length;
      at++
    ) {
      const line = lines[at]!;
      if (!isHeading(line, at)) stretch.push(line);
      else {
        if (this.heading && !this.isHeadingUsed) stretch.push(this.heading);
        [this.heading, this.isHeadingUsed] = [line, false];
        if (stretch.length > 0) this.loose.push(stretch);
        stretch = [];
      }
    }
    if (stretch.length > 0) this.loose.push(stretch);
  }

  /** Returns how many of the lines belong to the current question. */
  private continueQuestion(lines: readonly Line[]): number {
    const { current } = this;
    if (!current || lines.length === 0) return 0;
    const field = current.fields.findLast(
      ({ line }) => (line.place.line ?? Infinity) >= (current.first.place.line ?? 0),
    );
    const choice = current.list?.choices.at(-1);
    const take = (target: Line[], accepts: (line: Line) => boolean) => {
      const end = lines.findIndex((line) => line.rule !== undefined || !accepts(line));
      for (const line of end === -1 ? lines : lines.slice(0, end)) target.push(line);
      return end === -1 ? lines.length : end;
    };
    if (field?.field === "feedback") return take(field.more, () => true);
    if (field?.field === "key" && !choice)
      return take(field.more, (line) => field.value.text === "" || !hasBreakBefore(line));
    if (field?.field === "key")
      return take(field.more, (line) =>
        field.value.text === "" ? line === lines[0] : !!line.continues && !line.blanks,
      );
    if (field) return 0;
    if (!choice) return take(current.stem, () => true);
    const isEmpty = choice.lines[0]!.text === "";
    const othersHaveCode = current.list!.choices.some((other) => other.lines.some(({ isCode }) => isCode));
    return take(choice.lines, (line) => {
      if (line.text === EMBEDDED) return isEmpty || (!!line.isCode && othersHaveCode);
      if (parseLabel(line.text)?.name) return false;
      return (
        (isEmpty && line === lines[0]) ||
        (!line.blanks && (!!line.continues || /^\p{Ll}.* /u.test(line.text.slice(0, 80))))
      );
    });
  }
}
