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
type SchemaConverter = (schema: z.ZodType, io: "input" | "output") => JsonSchema;

const COMMON_ERROR_CODES: ErrorCode[] = [
  "invalid-request",
  "unauthenticated",
  "forbidden",
  "rate-limited",
  "unavailable",
];

const PATH_PARAMETERS: Record<string, string> = {
  bank: "The bank's slug.",
  exam: "The exam's slug.",
  code: "The questionnaire's code. It may be in upper or lower case, with or without dashes.",
  index: "The set's index, in decimal digits.",
  name: "The image's name, as it is written in the questions that use it.",
};

const IDEMPOTENCY_KEY = {
  name: "Idempotency-Key",
  in: "header",
  description:
    "A unique value that makes the request safe to retry. If you repeat the request with the same key within " +
    `${IDEMPOTENCY_DAYS} days, it is not run again. You get the first reply, with the header ` +
    "`Idempotent-Replayed: true`.",
  schema: { type: "string", maxLength: 255 },
};

/** Builds the OpenAPI 3.1 document for all routes. */
export function describeApi(): object {
  const schemas: Record<string, unknown> = {};
  const convert: SchemaConverter = (schema, io) => {
    // A field with a default is optional in a request but always present in a reply, so each direction has its own
    // components.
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
      summary: "Check whether the service is ready to issue questionnaires",
      tags: ["Service"],
      security: [],
      responses: {
        200: { description: "The service is running and can reach its database." },
        ...describeErrors(["unavailable"], convert),
      },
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

function describeRoute(route: Route, tag: string, convert: SchemaConverter): object {
  const keyScope = route.allBanks ? " The API key must have access to all banks." : "";
  const access = `Allowed roles: ${PERMISSIONS[route.permission].join(", ")}.${keyScope}`;
  const errorCodes: (ErrorCode | false | undefined)[] = [
    ...COMMON_ERROR_CODES,
    ...(route.errorCodes ?? []),
    route.path.includes("{") && "not-found",
    route.path.includes("{code}") && "invalid-code",
    route.body && "too-large",
    route.idempotent && "idempotency-key-reused",
  ];
  const status = route.status ?? 200;
  const content =
    "mediaTypes" in route
      ? Object.fromEntries(route.mediaTypes.map((mediaType) => [mediaType.replace(/;.*/, ""), {}]))
      : { "application/json": { schema: convert(route.reply, "output") } };
  return {
    operationId: route.name,
    summary: route.summary,
    description: [route.description, access].filter(Boolean).join("\n\n"),
    tags: [tag],
    parameters: [...describeParameters(route, convert), ...(route.idempotent ? [IDEMPOTENCY_KEY] : [])],
    requestBody: route.body && describeBody(route.body, convert),
    responses: {
      [status]: { description: STATUS_CODES[status], content },
      ...describeErrors(
        errorCodes.filter((code) => typeof code === "string"),
        convert,
      ),
    },
  };
}

function describeParameters({ path, query }: Route, convert: SchemaConverter): object[] {
  const inPath = Array.from(path.matchAll(/\{(\w+)\}/g), ([, name]) => ({
    name,
    in: "path",
    required: true,
    description: PATH_PARAMETERS[name!],
    schema: { type: "string" },
  }));
  if (!query) return inPath;
  // Every query parameter arrives as text, so only the output schema shows whether it is a number or a boolean.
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

function describeBody(body: z.ZodType, convert: SchemaConverter): object {
  const content =
    body === uploadSchema
      ? { "application/octet-stream": { schema: { type: "string", format: "binary" } } }
      : { "application/json": { schema: convert(body, "input") } };
  return { required: true, content };
}

function describeErrors(codes: readonly ErrorCode[], convert: SchemaConverter): Record<number, object> {
  const content = { "application/problem+json": { schema: convert(problemDetailsSchema, "output") } };
  const codesWithStatus = (status: number) =>
    codes.filter((code) => STATUS_BY_CODE[code] === status).map((code) => `\`${code}\``);
  return Object.fromEntries(
    codes.map((code) => [
      STATUS_BY_CODE[code],
      { description: codesWithStatus(STATUS_BY_CODE[code]).join(", "), content },
    ]),
  );
}
