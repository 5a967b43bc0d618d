// Walks through a document's numbers, lists and fields in order, and decides what the plain lines between them are.
import type { ChoiceList } from "./choice-list.js";
import { EMBEDDED } from "./document.js";
import type { FoundField } from "./field-lines.js";
import { parseField, parseLabelList } from "./fields.js";
import { isBold, isInCapitals, isNumberedHeading, isShortPhrase, isTypeHeading } from "./headings.js";
import { parseLabel } from "./labels.js";
import { hasBreakBefore, looksLikeQuestion, sliceLine, type Line } from "./lines.js";
import { findPassageStart } from "./passages.js";
import { parseStart, type Start } from "./question-starts.js";
import { keyFields, type TypedQuestion } from "./typed-question.js";
import { namesChoices } from "./vocabulary.js";

const MAX_FIELDS = 200;
/** A shorter line was not wrapped, so the next line does not continue it. */
const MIN_WRAPPED_LENGTH = 30;

interface DocumentTraits {
  isNumbered: boolean;
  hasLists: boolean;
  /** Whether most questions have this line, as with "Your answer is correct". */
  isRepeated: (line: Line) => boolean;
  /** Whether a short line that has no style could be a heading. */
  mayBeHeading: (line: Line) => boolean;
}

export class OutlineBuilder {
  readonly questions: TypedQuestion[] = [];
  readonly loose: Line[][] = [];
  /** Plain lines, which wait until the next number, field or list shows what they belong to. */
  readonly pending: Line[] = [];
  /** What stood before the first question, if that has no number. */
  preamble: Line[] = [];
  private current: TypedQuestion | undefined;
  private heading: Line | undefined;
  private isHeadingUsed = false;
  /** True if the text of the current question is known to be complete. */
  private isClosed = false;
  /** What stands directly before the next question. */
  private before: Pick<TypedQuestion, "passage" | "textBefore"> = {};
  /** Fields such as "Type: E", which stand before their question. */
  private readonly earlyFields: TypedQuestion["fields"] = [];

  constructor(private readonly traits: DocumentTraits) {}

  addStart(line: Line, at: number, start: Start): void {
    const { current, pending } = this;
    const rest = sliceLine(line, start.end);
    // "Question:" below "Question 1" names the text of that question.
    const isOnlyNumber = current?.number && !current.list && current.stem.every(({ text }) => text === "");
    if (isOnlyNumber && /^:\p{L}/u.test(start.shape) && pending.length === 0 && keyFields(current).length === 0) {
      current.stem = [rest];
      return;
    }
    this.settle(pending.splice(0), start);
    if (start.hasNotes && rest.text !== "") this.loose.push([rest]);
    // "Q1) Question: …" starts twice.
    const again = parseStart(rest);
    const textStart = start.hasNotes ? rest.text.length : /^:\p{L}{3}/u.test(again?.shape ?? "") ? again!.end : 0;
    this.open([sliceLine(rest, textStart)], at, line, start);
  }

  /** Adds a line without a number that is a whole question, unless it goes on from the line before it. */
  addStatement(line: Line, at: number): void {
    const before = this.pending.splice(0);
    const own = /^\p{Ll}/u.test(line.text) ? before.splice(-1) : [];
    for (const other of before) {
      const isHeading =
        other.heading !== undefined || isNumberedHeading(other) || (isShortPhrase(other) && isInCapitals(other));
      if (isHeading) this.settle([{ ...other, heading: 1 }]);
      else if (this.current && !this.current.list && other.text.endsWith(".")) this.open([other], at, other);
      else this.loose.push([other]);
    }
    this.open([...own, line], at, own[0] ?? line);
    this.isClosed = true;
  }

  addChoices(list: ChoiceList, lines: readonly Line[]): void {
    const { current, pending } = this;
    const line = lines[0]!;
    if (this.explainsChoices(list)) {
      const [value = line, ...more] = [...pending.splice(0), ...lines];
      current!.fields.push({ line: value, name: "", field: "feedback", value, more });
      return;
    }
    if (namesChoices(pending.at(-1)?.text ?? "")) pending.pop();
    const isOpen = current?.start && !current.list && (keyFields(current).length === 0 || pending.length === 0);
    if (isOpen && !pending.some((other) => other.heading ?? isTypeHeading(other))) {
      // What looked like a field between the question's number and its choices is part of its text.
      const inStem = current.fields.filter(({ field, line }) => field === "feedback" && line !== current.first);
      current.fields = current.fields.filter((field) => !inStem.includes(field));
      current.stem = [...current.stem, ...inStem.flatMap(({ line, more }) => [line, ...more]), ...pending.splice(0)];
    } else this.openWithPending(list.start, line);
    this.current!.list = list;
  }

  /** Whether a list goes through the choices of the current question again, to say why each is right or wrong. */
  private explainsChoices({ choices }: ChoiceList): boolean {
    const { current, pending } = this;
    const earlier = current?.list?.choices;
    const field = current?.fields.at(-1);
    if (!earlier || !field || pending.some(({ text, heading }) => heading ?? /[?？]/.test(text))) return false;
    const isRepeat = choices.every(({ lines }, at) => lines[0]!.text.startsWith(earlier[at]?.lines[0]!.text ?? "\n"));
    if (pending.length === 0) return isRepeat || field.field === "feedback";
    const isLonger = choices.every(
      ({ lines }, at) => lines.length > 1 || lines[0]!.text !== earlier[at]?.lines[0]!.text,
    );
    return this.traits.isNumbered && isRepeat && isLonger;
  }

  addField(field: FoundField, at: number, isBeforeStart: boolean): void {
    const { current, pending } = this;
    if (current && current.fields.length >= MAX_FIELDS) {
      this.loose.push([...pending.splice(0), field.line]);
      return;
    }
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
    const recent = pending.slice(-100);
    const asks = recent.some(({ text }) => looksLikeQuestion(text));
    if (isKey && isAnswered && !asks && pending.length === 1 && /^\(?a[.)] /i.test(pending[0]!.text)) {
      // A choice and an answer have no question. Each is reported.
      this.loose.push(pending.splice(0), [field.line]);
      return;
    }
    const isForOtherQuestion = isAnswered
      ? asks || !this.traits.isNumbered
      : !!current.list &&
        pending.length > 0 &&
        (asks || (recent.some(hasBreakBefore) && !parseLabelList(field.value.text)));
    if (isKey && pending.length > 0 && field.value.text !== "" && isForOtherQuestion)
      this.openWithPending(at - 1, field.line);
    else if (
      !current ||
      (!isKey && field.field !== "feedback" && pending.length > 0 && (isAnswered || !current.list))
    ) {
      pending.push(field.line);
      return;
    } else if (
      isKey &&
      current.list &&
      current.fields.length === 0 &&
      !pending.some((line) => hasBreakBefore(line) || this.traits.isRepeated(line))
    )
      current.list.choices.at(-1)!.lines.push(...pending.splice(0, 100));
    this.settle(pending.splice(0));
    if (this.current) this.current.fields.push({ ...field, more: [] });
    else pending.push(field.line);
  }

  private open(stem: Line[], at: number, first: Line, start?: Start): void {
    const fields = this.earlyFields.splice(0);
    this.current = {
      first,
      at,
      start,
      number: start?.number,
      heading: this.heading?.text,
      stem,
      fields,
      ...this.before,
    };
    this.before = {};
    this.isHeadingUsed = true;
    this.isClosed = false;
    this.questions.push(this.current);
  }

  /** Opens a question that has no number. Its text is the end of the waiting lines. */
  private openWithPending(at: number, next: Line): void {
    const lines = this.pending.splice(0);
    const lead = findPassageStart(lines);
    // The text of one question may start with "Read the passage" too.
    const isShared = lead !== -1 && /questions/i.test(lines[lead]!.text);
    const from = isShared ? Math.max(lead + 1, lines.findLastIndex(hasBreakBefore)) : this.findStemStart(lines);
    if (!this.current) this.preamble = lines.slice(0, from);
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
  settle(all: readonly Line[], next?: Partial<Start>): void {
    const lead = next ? findPassageStart(all) : -1;
    const lines = lead === -1 ? all : all.slice(0, lead);
    if (lead !== -1) this.before.passage = all.slice(lead);
    const startsPart = next !== undefined && (next.number === 1 || next.id?.endsWith("01") === true);
    const isHeading = (line: Line, at: number) => {
      if (line.heading !== undefined) return true;
      if (!next || line.continues) return false;
      if (isNumberedHeading(line)) return true;
      if (at < lines.length - 1) return false;
      if (next.id) return next.id.startsWith(`${line.text.split(" ", 1)[0]!}0`);
      const isAnswer = !this.traits.hasLists && !startsPart && !hasBreakBefore(line);
      const standsOut =
        isBold(line) ||
        isInCapitals(line) ||
        (!!this.current?.list && lines.length === 1 && this.traits.mayBeHeading(line));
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
    if (stretch.length > 0 && next) this.before.textBefore = stretch;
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
      return take(
        field.more,
        (line) => (field.value.text === "" && line === lines[0]) || (!!line.continues && !line.blanks),
      );
    if (field || this.isClosed) return 0;
    if (!choice) return take(current.stem, () => true);
    const isEmpty = choice.lines[0]!.text === "";
    // A picture that touches the last choice is the question's own, unless the choices are pictures.
    if (!isEmpty && lines[0]!.text === EMBEDDED && !lines[0]!.isCode && !hasBreakBefore(lines[0]!))
      return take(current.stem, (line) => line === lines[0]);
    const othersAreLong = current.list!.choices.some((other) => other.lines.length > 1);
    const othersHaveCode = current.list!.choices.some((other) => other.lines.some(({ isCode }) => isCode));
    return take(choice.lines, (line) => {
      if (line.text === EMBEDDED) return isEmpty || (!!line.isCode && othersHaveCode);
      if (parseLabel(line.text)?.name) return false;
      if (isEmpty && line === lines[0]) return true;
      if (!line.blanks && /[;{]$/.test(choice.lines.at(-1)!.text) && /^[^=(]*[=(].*;$|^\}$/.test(line.text))
        return true;
      // A remark after the last choice could give the answer away.
      const isRemark =
        !othersAreLong &&
        (choice.lines.at(-1)!.text.endsWith(".") ||
          choice.lines[0]!.text.length < MIN_WRAPPED_LENGTH ||
          !!parseField(line)?.line.text.includes(":"));
      return !isRemark && !line.blanks && (!!line.continues || /^\p{Ll}.* /u.test(line.text.slice(0, 80)));
    });
  }
}
