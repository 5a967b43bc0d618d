// Converts a request, from JSON or from a command's arguments, into a sequence of the combinatorics library.
import { z } from "zod";
import { QuizmintError } from "../errors.js";
import {
  COMBINATION_ORDERS,
  combinations,
  PARTIAL_PERMUTATION_ORDERS,
  partialPermutations,
  PERMUTATION_ORDERS,
  permutations,
  ranges,
  type CombinationOrder,
  type PartialPermutationOrder,
  type PermutationOrder,
  type Sequence,
} from "../sequences/index.js";
import { decimalSchema } from "../validation.js";

export const SEQUENCE_KINDS = ["ranges", "combinations", "permutations", "partial-permutations"] as const;
export const SEQUENCE_ORDERS = [
  ...new Set([...COMBINATION_ORDERS, ...PERMUTATION_ORDERS, ...PARTIAL_PERMUTATION_ORDERS]),
];

export const itemSchema = z.union([z.number(), z.string()], { error: "must be a number or a text" });
export const bigNumberSchema = z.union([decimalSchema, z.int().min(0)], {
  error: "must be a whole number, or a text that contains only digits",
});

export const sequenceRequestSchema = z.strictObject({
  kind: z.enum(SEQUENCE_KINDS),
  n: z
    .int()
    .min(0)
    .optional()
    .describe("The number of items. The items are then the numbers 0 to n − 1. Give either n or items."),
  items: z
    .array(itemSchema)
    .optional()
    .describe(
      "Your own items, to use instead of n. For permutations, the order in which you list them is the starting order.",
    ),
  k: z
    .int()
    .min(0)
    .optional()
    .describe("How many items each element has. Only for combinations and partial permutations."),
  order: z
    .enum(SEQUENCE_ORDERS)
    .optional()
    .describe("The order in which the elements are numbered. The default is lexicographic."),
  radixes: z
    .array(bigNumberSchema)
    .optional()
    .describe(
      "How many values each position can have. Only for ranges. If you give a radix as a string, the value at that position is also returned as a string.",
    ),
});

export type SequenceRequest = z.output<typeof sequenceRequestSchema>;
type Item = z.output<typeof itemSchema>;

/** For each kind of sequence, a request must have exactly one field from each inner list. */
const REQUIRED_FIELDS = {
  ranges: [["radixes"]],
  combinations: [["n", "items"], ["k"]],
  permutations: [["n", "items"]],
  "partial-permutations": [["n", "items"], ["k"]],
} satisfies Record<SequenceRequest["kind"], (keyof SequenceRequest)[][]>;

function checkFields(request: SequenceRequest): void {
  const required: (keyof SequenceRequest)[][] = REQUIRED_FIELDS[request.kind];
  const given = (["n", "items", "k", "radixes"] as const).filter((field) => request[field] !== undefined);
  const isValid =
    given.length === required.length && required.every((fields) => given.some((field) => fields.includes(field)));
  if (!isValid) {
    const expected = required.map((fields) => fields.join(" or ")).join(", and ");
    throw new QuizmintError(
      "invalid-request",
      `For ${request.kind}, give ${expected}. You gave ${given.join(", ") || "none"}.`,
    );
  }
  if (request.kind === "ranges" && (request.order ?? "lexicographic") !== "lexicographic") {
    throw new QuizmintError(
      "invalid-request",
      "Ranges can only be listed in lexicographic order. Leave out the order.",
    );
  }
}

function buildSequence({ kind, n, items, k = 0, order, radixes = [] }: SequenceRequest): Sequence<(Item | bigint)[]> {
  const source = items ?? n ?? 0;
  const sequence: unknown = {
    ranges: () => ranges(radixes.map((radix) => (typeof radix === "string" ? BigInt(radix) : radix))),
    combinations: () => combinations(source, k, { order: order as CombinationOrder }),
    permutations: () => permutations(source, { order: order as PermutationOrder }),
    "partial-permutations": () => partialPermutations(source, k, { order: order as PartialPermutationOrder }),
  }[kind]();
  return sequence as Sequence<(Item | bigint)[]>;
}

/**
 * Reports the library's errors as an invalid request. Their messages already give the expected and the actual value.
 */
function withRequestErrors<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof RangeError || error instanceof TypeError
      ? new QuizmintError("invalid-request", error.message)
      : error;
  }
}

/** Returns the sequence that a request describes. Its methods take and return JSON values, with bigints as strings. */
export function openSequence(request: SequenceRequest) {
  checkFields(request);
  const { count, at, indexOf, slice } = withRequestErrors(() => buildSequence(request));
  const toJson = (element: (Item | bigint)[]) =>
    element.map((item) => (typeof item === "bigint" ? String(item) : item));
  const fromJson = (item: Item, position: number) => {
    if (request.items || typeof item === "number" || !/^\d+$/.test(item)) return item;
    return typeof request.radixes?.[position] === "string" ? BigInt(item) : Number(item);
  };
  return {
    count,
    at: (index: Item) => toJson(withRequestErrors(() => at(BigInt(index)))),
    indexOf: (element: readonly Item[]) => String(withRequestErrors(() => indexOf(element.map(fromJson)))),
    *slice(start: Item = 0, end: Item | bigint = count): Generator<Item[]> {
      for (const element of withRequestErrors(() => slice(BigInt(start), BigInt(end)))) yield toJson(element);
    },
  };
}
