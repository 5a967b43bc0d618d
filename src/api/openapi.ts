import { STATUS_CODES } from "node:http";
import { z } from "zod";
import { PERMISSIONS } from "../access/roles.js";
import { IDEMPOTENCY_DAYS } from "../db/idempotency.js";
import type { ErrorCode } from "../errors.js";
import { problemDetailsSchema, STATUS_BY_CODE } from "../http/problems.js";
import { version } from "../package-root.js";
import { uploadSchema, type Route } from "./route.js";
import { routesByTag } from "./routes/index.js";

type JsonSchema = z.core.JSONSchema.JSONSchema;
type Convert = (schema: z.ZodType, io: "input" | "output") => JsonSchema;

const COMMON_REFUSALS: ErrorCode[] = ["invalid-request", "unauthenticated", "forbidden", "rate-limited", "unavailable"];

const PATH_PARAMETERS: Record<string, string> = {
  bank: "The bank's slug.",
  exam: "The exam's slug.",
  code: "The questionnaire's code, in any case, with or without dashes.",
  index: "The set's index, in decimal digits.",
  name: "The image's name, as questions give it.",
};

const IDEMPOTENCY_KEY = {
  name: "Idempotency-Key",
  in: "header",
  description: `A repeat within ${IDEMPOTENCY_DAYS} days gets the first answer, with \`Idempotent-Replayed: true\`.`,
  schema: { type: "string", maxLength: 255 },
};

/** The OpenAPI 3.1 document of every route. */
export function describeApi(): object {
  const schemas: Record<string, unknown> = {};
  const convert: Convert = (schema, io) => {
    // A field with a default is optional going in and certain coming out, so each direction has its own components.
    const suffix = io === "input" ? "Input" : "";
    const json = JSON.stringify(z.toJSONSchema(z.object({ root: schema }), { io }));
    const relinked = json.replace(/"#\/\$defs\/(\w+)"/g, `"#/components/schemas/$1${suffix}"`);
    const { $defs = {}, properties } = JSON.parse(relinked) as JsonSchema;
    for (const [name, { id, ...definition }] of Object.entries($defs)) schemas[name + suffix] = definition;
    return properties!.root as JsonSchema;
  };

  const paths: Record<string, Record<string, object>> = {};
  for (const [tag, routes] of Object.entries(routesByTag)) {
    for (const route of routes) (paths[`/v1${route.path}`] ??= {})[route.method] = describeRoute(route, tag, convert);
  }
  paths["/healthz"] = {
    get: {
      operationId: "checkHealth",
      summary: "Whether the service can issue",
      tags: ["Service"],
      security: [],
      responses: { 200: { description: "It can." }, ...describeRefusals(["unavailable"], convert) },
    },
  };
  return {
    openapi: "3.1.0",
    info: {
      title: "Quizmint",
      version,
      description: "Issues exam questionnaires from a question bank, and never the same set of questions twice.",
      license: { name: "MIT", identifier: "MIT" },
    },
    security: [{ apiKey: [] }],
    paths,
    components: { schemas, securitySchemes: { apiKey: { type: "http", scheme: "bearer" } } },
  };
}

function describeRoute(route: Route, tag: string, convert: Convert): object {
  const access = `Roles: ${PERMISSIONS[route.permission].join(", ")}${route.allBanks ? ", with a key for all banks" : ""}.`;
  const refusals: (ErrorCode | false | undefined)[] = [
    ...COMMON_REFUSALS,
    ...(route.refusals ?? []),
    route.path.includes("{") && "not-found",
    route.path.includes("{code}") && "invalid-code",
    route.body && "too-large",
    route.idempotent && "idempotency-key-reused",
  ];
  const status = route.status ?? 200;
  const content =
    "mediaTypes" in route
      ? Object.fromEntries(route.mediaTypes.map((mediaType) => [mediaType.replace(/;.*/, ""), {}]))
      : { "application/json": { schema: convert(route.answer, "output") } };
  return {
    operationId: route.name,
    summary: route.summary,
    description: [route.description, access].filter(Boolean).join("\n\n"),
    tags: [tag],
    parameters: [...describeParameters(route, convert), ...(route.idempotent ? [IDEMPOTENCY_KEY] : [])],
    requestBody: route.body && describeBody(route.body, convert),
    responses: {
      [status]: { description: STATUS_CODES[status], content },
      ...describeRefusals(
        refusals.filter((code) => typeof code === "string"),
        convert,
      ),
    },
  };
}

function describeParameters({ path, query }: Route, convert: Convert): object[] {
  const inPath = Array.from(path.matchAll(/\{(\w+)\}/g), ([, name]) => ({
    name,
    in: "path",
    required: true,
    description: PATH_PARAMETERS[name!],
    schema: { type: "string" },
  }));
  if (!query) return inPath;
  // Everything in a URL is text, so it is the parsed side that tells a number from a flag.
  const { properties = {} } = convert(query, "output");
  const { required = [] } = convert(query, "input");
  const inQuery = Object.entries(properties as Record<string, JsonSchema>).map(
    ([name, { description, ...schema }]) => ({
      name,
      in: "query",
      required: required.includes(name),
      description,
      schema,
    }),
  );
  return [...inPath, ...inQuery];
}

function describeBody(body: z.ZodType, convert: Convert): object {
  const content =
    body === uploadSchema
      ? { "application/octet-stream": { schema: { type: "string", format: "binary" } } }
      : { "application/json": { schema: convert(body, "input") } };
  return { required: true, content };
}

function describeRefusals(codes: readonly ErrorCode[], convert: Convert): Record<number, object> {
  const content = { "application/problem+json": { schema: convert(problemDetailsSchema, "output") } };
  const named = (status: number) =>
    codes.filter((code) => STATUS_BY_CODE[code] === status).map((code) => `\`${code}\``);
  return Object.fromEntries(
    codes.map((code) => [STATUS_BY_CODE[code], { description: named(STATUS_BY_CODE[code]).join(", "), content }]),
  );
}
