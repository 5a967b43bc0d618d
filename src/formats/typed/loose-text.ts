// Accounts for the text that became no part of a question.
import { plural, quote } from "../../wording.js";
import { problemAt, warningAt, type Problem, type SourceFile } from "../conversion/reading.js";
import { EMBEDDED } from "./document.js";
import { parseField } from "./fields.js";
import { isNumberLabel, parseLabel } from "./labels.js";
import { type Line } from "./lines.js";

const MAX_WARNINGS = 20;
const MAX_LISTED_PLACES = 200;

function describeFault(line: Line): string | undefined {
  if (line.isKnownLabel) return undefined;
  const [field, label] = [parseField(line), parseLabel(line.text)];
  if (field?.field === "key" && field.value.text !== "")
    return "there is an answer here, but no question before it. Add the question, or delete this line.";
  if (label?.name && !isNumberLabel(label.name) && /^[A-HА-Е]$/.test(label.name) && /[.)]/.test(label.form))
    return "there is a choice here, but no question before it. Add the question, or delete this line.";
  if (/[?？؟]$/.test(line.text) && !line.heading)
    return `${quote(line.text)} looks like a question, but has no choices and no answer. Add them, or delete this line.`;
  return undefined;
}

function describeLines(lines: readonly Line[]): string {
  const numbers = lines.flatMap(({ place }) => place.line ?? []).sort((a, b) => a - b);
  return numbers[0] === numbers.at(-1) ? String(numbers[0] ?? "") : `${numbers[0]!} to ${numbers.at(-1)!}`;
}

/** Adds warnings to `source`, and returns an error for each stretch that looks like a part of a question. */
export function reportLooseText(stretches: readonly Line[][], source: SourceFile): Problem[] {
  const errors: Problem[] = [];
  const ignored: Line[][] = [];
  for (const lines of stretches) {
    const faulty = lines.find(describeFault);
    if (faulty) errors.push(problemAt(faulty.place, "invalid-question", describeFault(faulty)!));
    if (!faulty || lines.length > 1) ignored.push(lines);
  }
  ignored.sort((a, b) => (a[0]!.place.line ?? 0) - (b[0]!.place.line ?? 0));
  for (const lines of ignored.slice(0, MAX_WARNINGS)) {
    const { text, place } = lines[0]!;
    const what = text === EMBEDDED ? "a picture, a table or a block of code" : quote(text.replaceAll(EMBEDDED, "…"));
    const extent = lines.length > 1 ? ` The same goes for the text after it (lines ${describeLines(lines)}).` : "";
    source.problems.push(
      warningAt(place, "ignored", `${what} is not part of a question, so it was left out.${extent}`),
    );
  }
  const rest = ignored.slice(MAX_WARNINGS);
  if (rest.length > 0) {
    const places = rest.slice(0, MAX_LISTED_PLACES).map(describeLines).join(", ");
    const message = `text in ${plural(rest.length, "more place")} is not part of a question, so it was left out: lines ${places}${rest.length > MAX_LISTED_PLACES ? " and later ones" : ""}.`;
    source.problems.push(warningAt(rest[0]![0]!.place, "ignored", message));
  }
  return errors;
}
