import { z } from "zod";
import { QuizmintError } from "../../errors.js";
import { linesWithPauses } from "../../pause.js";
import {
  bigNumberSchema,
  itemSchema,
  openSequence,
  sequenceRequestSchema,
  type SequenceRequest,
} from "../../requests/sequence.js";
import { decimalSchema } from "../../validation.js";
import { formatNumber, plural } from "../../wording.js";
import { route } from "../route.js";

/** At these sizes one element takes about a tenth of a second at worst, which is as long as others must wait. */
const MOST = { n: 1_000_000, length: 1000, digits: 10_000, itemLength: 200, listedItems: 1_000_000 };

const shortTexts = (most: number) =>
  [
    (value: string | number) => String(value).length <= most,
    `must have at most ${formatNumber(most)} characters`,
  ] as const;
const indexSchema = bigNumberSchema.refine(...shortTexts(MOST.digits));
const elementSchema = z.array(itemSchema.refine(...shortTexts(MOST.digits))).max(MOST.length);

const { shape } = sequenceRequestSchema;
const requestSchema = sequenceRequestSchema.extend({
  n: z.int().min(0).max(MOST.n).optional().describe(shape.n.description!),
  items: z
    .array(itemSchema.refine(...shortTexts(MOST.itemLength)))
    .max(10_000)
    .optional()
    .describe(shape.items.description!),
});

const lengthOf = ({ k, n, items, radixes }: SequenceRequest) => k ?? n ?? (items ?? radixes)?.length ?? 0;

function tooLarge(what: string): QuizmintError {
  return new QuizmintError("limit-exceeded", `${what}. The command line and the library have no such limit.`);
}

function openLimited(request: SequenceRequest) {
  if (lengthOf(request) > MOST.length) throw tooLarge(`An element may have at most ${plural(MOST.length, "item")}`);
  if ((request.radixes ?? []).join("").length > MOST.digits) {
    throw tooLarge(`The radixes may have at most ${plural(MOST.digits, "digit")} in all`);
  }
  return openSequence(request);
}

const common = { method: "post", permission: "use" } as const;
const example = (more: object) => ({ examples: [{ kind: "combinations", n: 5, k: 3, ...more }] });

export const sequenceRoutes = [
  route({
    name: "countSequence",
    summary: "Count the elements of a sequence",
    path: "/sequences/count",
    ...common,
    body: requestSchema.meta(example({})),
    refusals: ["limit-exceeded"],
    answer: z.object({ count: decimalSchema }),
    handle: ({ body }) => ({ count: String(openLimited(body).count) }),
  }),
  route({
    name: "unrank",
    summary: "The element at an index",
    path: "/sequences/at",
    ...common,
    body: requestSchema.extend({ index: indexSchema }).meta(example({ index: "8" })),
    refusals: ["limit-exceeded"],
    answer: z.object({ element: z.array(itemSchema) }),
    handle: ({ body }) => ({ element: openLimited(body).at(body.index) }),
  }),
  route({
    name: "rank",
    summary: "The index of an element",
    path: "/sequences/index-of",
    ...common,
    body: requestSchema.extend({ element: elementSchema }).meta(example({ element: [1, 3, 4] })),
    refusals: ["limit-exceeded"],
    answer: z.object({ index: decimalSchema }),
    handle: ({ body }) => ({ index: openLimited(body).indexOf(body.element) }),
  }),
  route({
    name: "listSequence",
    summary: "Stream elements, one JSON array a line",
    description: `From start up to but not including end, and at most ${plural(MOST.listedItems, "item")} in all.`,
    path: "/sequences/list",
    ...common,
    body: requestSchema.extend({ start: indexSchema.optional(), end: indexSchema.optional() }).meta(example({})),
    refusals: ["limit-exceeded"],
    mediaTypes: ["application/x-ndjson"],
    handle({ body }) {
      const sequence = openLimited(body);
      const most = Math.floor(MOST.listedItems / Math.max(1, lengthOf(body)));
      if (BigInt(body.end ?? sequence.count) - BigInt(body.start ?? 0) > most) {
        throw tooLarge(`One request may list ${formatNumber(most)} of these elements: set start and end`);
      }
      const content = linesWithPauses(sequence.slice(body.start, body.end), (element) => JSON.stringify(element));
      return { mediaType: "application/x-ndjson", content };
    },
  }),
];
