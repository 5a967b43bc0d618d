// A sequence and its elements as JSON or as a command's arguments give them.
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
  error: "must be a whole number, or its decimal digits as a text",
});

export const sequenceRequestSchema = z.strictObject({
  kind: z.enum(SEQUENCE_KINDS),
  n: z.int().min(0).optional().describe("The items are 0 to n − 1. Give this or items."),
  items: z.array(itemSchema).optional().describe("Items of your own. For permutations, their order is the base."),
  k: z.int().min(0).optional().describe("For combinations and partial permutations."),
  order: z.enum(SEQUENCE_ORDERS).optional().describe("lexicographic, if unset."),
  radixes: z.array(bigNumberSchema).optional().describe("For ranges. One given as a text has its digit as a text."),
});

export type SequenceRequest = z.output<typeof sequenceRequestSchema>;
type Item = z.output<typeof itemSchema>;

const FIELDS = {
  ranges: [["radixes"]],
  combinations: [["n", "items"], ["k"]],
  permutations: [["n", "items"]],
  "partial-permutations": [["n", "items"], ["k"]],
} satisfies Record<SequenceRequest["kind"], (keyof SequenceRequest)[][]>;

function checkFields(request: SequenceRequest): void {
  const needed: (keyof SequenceRequest)[][] = FIELDS[request.kind];
  const given = (["n", "items", "k", "radixes"] as const).filter((field) => request[field] !== undefined);
  const fits =
    given.length === needed.length && needed.every((fields) => given.some((field) => fields.includes(field)));
  if (!fits) {
    const wanted = needed.map((fields) => fields.join(" or ")).join(", and ");
    throw new QuizmintError(
      "invalid-request",
      `For ${request.kind}, give ${wanted}. You gave ${given.join(", ") || "none"}.`,
    );
  }
  if (request.kind === "ranges" && (request.order ?? "lexicographic") !== "lexicographic") {
    throw new QuizmintError("invalid-request", "Ranges have only the lexicographic order.");
  }
}

function build({ kind, n, items, k = 0, order, radixes = [] }: SequenceRequest): Sequence<(Item | bigint)[]> {
  const source = items ?? n ?? 0;
  const sequence: unknown = {
    ranges: () => ranges(radixes.map((radix) => (typeof radix === "string" ? BigInt(radix) : radix))),
    combinations: () => combinations(source, k, { order: order as CombinationOrder }),
    permutations: () => permutations(source, { order: order as PermutationOrder }),
    "partial-permutations": () => partialPermutations(source, k, { order: order as PartialPermutationOrder }),
  }[kind]();
  return sequence as Sequence<(Item | bigint)[]>;
}

/** The library's own errors say what was expected and what came; here they are the user's fault. */
function asRefusal<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof RangeError || error instanceof TypeError
      ? new QuizmintError("invalid-request", error.message)
      : error;
  }
}

/** The sequence that a request names, taking and giving what JSON can hold. */
export function openSequence(request: SequenceRequest) {
  checkFields(request);
  const { count, at, indexOf, slice } = asRefusal(() => build(request));
  const toJson = (element: (Item | bigint)[]) =>
    element.map((item) => (typeof item === "bigint" ? String(item) : item));
  const fromJson = (item: Item, place: number) => {
    if (request.items || typeof item === "number" || !/^\d+$/.test(item)) return item;
    return typeof request.radixes?.[place] === "string" ? BigInt(item) : Number(item);
  };
  return {
    count,
    at: (index: Item) => toJson(asRefusal(() => at(BigInt(index)))),
    indexOf: (element: readonly Item[]) => String(asRefusal(() => indexOf(element.map(fromJson)))),
    *slice(start: Item = 0, end: Item | bigint = count): Generator<Item[]> {
      for (const element of asRefusal(() => slice(BigInt(start), BigInt(end)))) yield toJson(element);
    },
  };
}
