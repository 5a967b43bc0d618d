import { z } from "zod";
import { QuizmintError } from "../../errors.js";
import {
  bigNumberSchema,
  itemSchema,
  openSequence,
  sequenceRequestSchema,
  type SequenceRequest,
} from "../../requests/sequence.js";
import { linesInTimeSlices } from "../../time-slicing.js";
import { decimalSchema } from "../../validation.js";
import { formatNumber, plural } from "../../wording.js";
import { route } from "../route.js";

/** Within these limits, computing one element takes at most about 0.1 s. Other requests must wait for that long. */
const MAX = { n: 1_000_000, length: 1000, digits: 10_000, itemLength: 200, listedItems: 1_000_000 };

const maxLengthRule = (limit: number) =>
  [
    (value: string | number) => String(value).length <= limit,
    `must have at most ${formatNumber(limit)} characters`,
  ] as const;
const indexSchema = bigNumberSchema.refine(...maxLengthRule(MAX.digits));
const elementSchema = z.array(itemSchema.refine(...maxLengthRule(MAX.digits))).max(MAX.length);

const { shape } = sequenceRequestSchema;
const requestSchema = sequenceRequestSchema.extend({
  n: z.int().min(0).max(MAX.n).optional().describe(shape.n.description!),
  items: z
    .array(itemSchema.refine(...maxLengthRule(MAX.itemLength)))
    .max(10_000)
    .optional()
    .describe(shape.items.description!),
});

const elementLength = ({ k, n, items, radixes }: SequenceRequest) => k ?? n ?? (items ?? radixes)?.length ?? 0;

function limitError(message: string): QuizmintError {
  return new QuizmintError("limit-exceeded", `${message}. The command line and the library have no such limit.`);
}

function openWithinLimits(request: SequenceRequest) {
  if (elementLength(request) > MAX.length)
    throw limitError(`An element may have at most ${plural(MAX.length, "item")}`);
  if ((request.radixes ?? []).join("").length > MAX.digits) {
    throw limitError(`The radixes may have at most ${plural(MAX.digits, "digit")} in all`);
  }
  return openSequence(request);
}

const sharedRouteFields = { method: "post", permission: "use" } as const;
const example = (fields: object) => ({ examples: [{ kind: "combinations", n: 5, k: 3, ...fields }] });

export const sequenceRoutes = [
  route({
    name: "countSequence",
    summary: "Count the elements of a sequence",
    path: "/sequences/count",
    ...sharedRouteFields,
    body: requestSchema.meta(example({})),
    errorCodes: ["limit-exceeded"],
    reply: z.object({ count: decimalSchema }),
    handle: ({ body }) => ({ count: String(openWithinLimits(body).count) }),
  }),
  route({
    name: "unrank",
    summary: "Get the element at an index of a sequence",
    path: "/sequences/at",
    ...sharedRouteFields,
    body: requestSchema.extend({ index: indexSchema }).meta(example({ index: "8" })),
    errorCodes: ["limit-exceeded"],
    reply: z.object({ element: z.array(itemSchema) }),
    handle: ({ body }) => ({ element: openWithinLimits(body).at(body.index) }),
  }),
  route({
    name: "rank",
    summary: "Get the index of an element in a sequence",
    path: "/sequences/index-of",
    ...sharedRouteFields,
    body: requestSchema.extend({ element: elementSchema }).meta(example({ element: [1, 3, 4] })),
    errorCodes: ["limit-exceeded"],
    reply: z.object({ index: decimalSchema }),
    handle: ({ body }) => ({ index: openWithinLimits(body).indexOf(body.element) }),
  }),
  route({
    name: "listSequence",
    summary: "Stream the elements of a sequence, as one JSON array on each line",
    description:
      "Lists the elements from the index start up to, but not including, the index end. Together they may have " +
      `at most ${plural(MAX.listedItems, "item")}.`,
    path: "/sequences/list",
    ...sharedRouteFields,
    body: requestSchema.extend({ start: indexSchema.optional(), end: indexSchema.optional() }).meta(example({})),
    errorCodes: ["limit-exceeded"],
    mediaTypes: ["application/x-ndjson"],
    handle({ body }) {
      const sequence = openWithinLimits(body);
      const limit = Math.floor(MAX.listedItems / Math.max(1, elementLength(body)));
      if (BigInt(body.end ?? sequence.count) - BigInt(body.start ?? 0) > limit) {
        throw limitError(
          `One request may list ${formatNumber(limit)} of these elements at most, so set start and end to a smaller ` +
            "range",
        );
      }
      const content = linesInTimeSlices(sequence.slice(body.start, body.end), (element) => JSON.stringify(element));
      return { mediaType: "application/x-ndjson", content };
    },
  }),
];
