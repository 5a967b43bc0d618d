import { z } from "zod";
import { QuizmintError } from "./errors.js";
import { formatNumber, quoteList } from "./wording.js";

/** A schema for a string that PostgreSQL can store unchanged. */
export function storableText(maxLength: number) {
  return z
    .string()
    .max(maxLength)
    .refine((text) => !text.includes("\0") && text.isWellFormed(), "holds a NUL or a broken Unicode character");
}

/** A schema for text that is trimmed and must not be empty. */
export function requiredText(maxLength: number) {
  return storableText(maxLength).trim().min(1);
}

/** A schema for a name or a label, which is one line of text. */
export const labelSchema = requiredText(200)
  .normalize()
  .refine((text) => !/\p{Cc}/u.test(text), "must be one line, without control characters");

export const slugSchema = z
  .string()
  .regex(
    /^[a-z0-9][a-z0-9_-]{0,63}$/,
    "must be 1 to 64 lower-case letters, digits, hyphens or underscores, and must start with a letter or a digit",
  );

export const decimalSchema = z.string().regex(/^\d+$/, "must be a whole number in decimal digits");

export interface FieldError {
  /** The path of the field, such as "sections[0].pick". It is empty if the error is about the whole value. */
  field: string;
  message: string;
}

const TYPE_NAMES: Partial<Record<string, string>> = { int: "a whole number", number: "a number" };

/** Describes a zod issue in words that can follow the field's name, as in "points must be at least 0". */
function describeIssue(issue: z.core.$ZodRawIssue): string | undefined {
  const unit = (origin: string) => ({ string: " characters", array: " items" })[origin] ?? "";
  switch (issue.code) {
    case "invalid_type":
      if (issue.input === undefined) return "is required";
      return `must be ${TYPE_NAMES[issue.expected] ?? `of type ${issue.expected}`}`;
    case "too_big":
      return `must ${unit(issue.origin) ? "have" : "be"} at most ${formatNumber(issue.maximum)}${unit(issue.origin)}`;
    case "too_small":
      if (unit(issue.origin) && issue.minimum === 1) return "must not be empty";
      return `must ${unit(issue.origin) ? "have" : "be"} at least ${formatNumber(issue.minimum)}${unit(issue.origin)}`;
    case "invalid_value":
      return `must be one of ${quoteList(issue.values.map(String), 12)}`;
    case "unrecognized_keys":
      return `has no field ${quoteList(issue.keys)}`;
    default:
      return undefined;
  }
}

/** Returns the parsed value, or everything that is wrong with the input. */
export function validate<T>(schema: z.ZodType<T>, input: unknown): { value: T } | { errors: FieldError[] } {
  const result = schema.safeParse(input, { error: describeIssue });
  if (result.success) return { value: result.data };
  return { errors: result.error.issues.map(({ path, message }) => ({ field: z.core.toDotPath(path), message })) };
}

/**
 * Joins errors into one sentence, such as "text is required; points must be at least 0." `subject` is used for an error
 * that has no field name.
 */
export function describeFieldErrors(errors: readonly FieldError[], subject: string): string {
  const shown = errors.slice(0, 10).map(({ field, message }) => `${field || subject} ${message}`);
  return `${shown.join("; ")}${errors.length > 10 ? "; and more" : ""}.`;
}

export function invalidFieldsError(errors: readonly FieldError[], subject: string): QuizmintError {
  return new QuizmintError("invalid-request", describeFieldErrors(errors, subject), { errors: errors.slice(0, 100) });
}

/** Returns the parsed value, or throws an `invalid-request` error that names each wrong field. */
export function parse<T>(schema: z.ZodType<T>, input: unknown, subject = "the request"): T {
  const result = validate(schema, input);
  if ("value" in result) return result.value;
  throw invalidFieldsError(result.errors, subject);
}

/** A schema for a yes or no in a URL's query. A name without a value, as in `?dryRun`, means yes. */
export const flagSchema = z.stringbool({
  truthy: ["true", "1", "yes", ""],
  falsy: ["false", "0", "no"],
  error: "must be true or false",
});
