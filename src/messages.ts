// Some parts of a message must be worded differently by the API, the pages and the command line. For example, the API's
// `maxOverlap` is "the overlap limit" on a page. A message keeps such parts as data until it is shown.
import { z } from "zod";

const remedySchema = z.object({
  option: z.string().describe("The option that you can set in the request to solve the problem."),
  value: z.string().optional().describe("The value to give the option, or the values to choose from."),
  goal: z
    .string()
    .optional()
    .describe(
      'What setting the option achieves, written as the start of a sentence, such as "To store the good rows".',
    ),
});

export const messagePartSchema = z
  .union([
    z.string(),
    z.object({ field: z.string().describe("The name of a field of the API, such as maxOverlap.") }),
    z.object({ time: z.iso.datetime() }),
    z.object({ remedy: remedySchema }),
  ])
  .meta({ id: "MessagePart" });

export type Remedy = z.output<typeof remedySchema>;
export type MessagePart = z.output<typeof messagePartSchema>;
export type Message = string | readonly MessagePart[];

/** How one interface (the API, the pages or the command line) turns each kind of part into text. */
export interface Wording {
  field: (name: string) => string;
  time: (iso: string) => string;
  /**
   * Returns the instruction, such as "set the option replace". If it returns undefined, the whole sentence is left out.
   */
  instruction: (remedy: Remedy) => string | undefined;
}

export const API_WORDING: Wording = {
  field: (name) => name,
  time: (iso) => iso,
  instruction: ({ option, value }) => `set the option ${option}${value === undefined ? "" : ` to ${value}`}`,
};

/** Builds a message from a template, as in phrase`Raise ${{ field: "maxOverlap" }} above ${3}.` */
export function phrase(texts: TemplateStringsArray, ...values: (Message | MessagePart | number)[]): MessagePart[] {
  return texts
    .flatMap((text, position) => [text, values[position] ?? ""].flat())
    .map((part) => (typeof part === "number" ? String(part) : part))
    .filter((part) => part !== "");
}

/** A sentence that tells the user to set an option. When it is rendered, it starts with a space. */
export const setOption = (option: string, details: Omit<Remedy, "option"> = {}): MessagePart => ({
  remedy: { option, ...details },
});

export function renderMessage(message: Message, wording = API_WORDING): string {
  return typeof message === "string" ? message : message.map((part) => renderPart(part, wording)).join("");
}

function renderPart(part: MessagePart, wording: Wording): string {
  if (typeof part === "string") return part;
  if ("field" in part) return wording.field(part.field);
  if ("time" in part) return wording.time(part.time);
  const instruction = wording.instruction(part.remedy);
  if (instruction === undefined) return "";
  const { goal } = part.remedy;
  return goal ? ` ${goal}, ${instruction}.` : ` ${instruction.charAt(0).toUpperCase()}${instruction.slice(1)}.`;
}

/**
 * An error or a problem, with `message` in the API's words. It has `parts` only if the pages or the command line would
 * word the message differently.
 */
export interface Worded {
  message: string;
  parts?: MessagePart[];
}

export function toWorded(message: Message): Worded {
  const isPlain = typeof message === "string" || message.every((part) => typeof part === "string");
  return { message: renderMessage(message), ...(!isPlain && { parts: [...message] }) };
}

export const partsOf = ({ message, parts }: Worded): Message => parts ?? message;
