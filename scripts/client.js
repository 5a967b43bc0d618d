// Writes quizmint/client's entry point and its types, from the OpenAPI document of the compiled service.
// openapi-typescript would do, but needs TypeScript 5.
import { writeFileSync } from "node:fs";
import { compile } from "json-schema-to-typescript";
import { describeApi } from "../dist/api/openapi.js";

const { paths, components } = describeApi();
const BYTES = { tsType: "Uint8Array" };

const objectOf = (members) => ({
  type: "object",
  additionalProperties: false,
  properties: Object.fromEntries(
    members.map(({ name, schema, description }) => [name, description ? { ...schema, description } : schema]),
  ),
  required: members.filter(({ required }) => required).map(({ name }) => name),
});

const jsonOf = ({ content }) => content?.["application/json"]?.schema;

function shapeOf({ parameters = [], requestBody, summary }, success) {
  const query = parameters.filter((parameter) => parameter.in === "query");
  const input = objectOf([
    ...parameters.filter((parameter) => parameter.in === "path"),
    ...(query.length > 0
      ? [{ name: "query", schema: objectOf(query), required: query.some(({ required }) => required) }]
      : []),
    ...(requestBody ? [{ name: "body", schema: jsonOf(requestBody) ?? BYTES, required: true }] : []),
  ]);
  const both = [
    { name: "input", schema: input },
    { name: "output", schema: jsonOf(success) ?? BYTES },
  ];
  return { ...objectOf(both.map((member) => ({ ...member, required: true }))), description: summary };
}

const operations = {};
const shapes = [];
for (const [path, methods] of Object.entries(paths)) {
  for (const [method, operation] of Object.entries(methods)) {
    const success = operation.responses[200] ?? operation.responses[201];
    const takesKey = operation.parameters?.some(({ name }) => name === "Idempotency-Key") ?? false;
    operations[operation.operationId] = {
      method: method.toUpperCase(),
      path,
      takesKey,
      answersJson: Boolean(jsonOf(success)),
    };
    shapes.push({ name: operation.operationId, schema: shapeOf(operation, success), required: true });
  }
}

const options = { bannerComment: "", ignoreMinAndMaxItems: true, format: false };
const types = await compile(JSON.parse(JSON.stringify({ ...objectOf(shapes), components })), "Operations", options);

writeFileSync(
  "dist/client/index.js",
  `import { bindClient } from "./create.js";
export { QuizmintApiError } from "./create.js";
const operations = ${JSON.stringify(operations, null, 2)};
export const createClient = (options) => bindClient(operations, options);
`,
);
writeFileSync(
  "dist/client/index.d.ts",
  `import type { ClientOf, ClientOptions } from "./create.js";
export { QuizmintApiError, type CallOptions, type ClientOptions } from "./create.js";
export type Client = ClientOf<{ [Name in keyof Operations]: Operations[Name] }>;
export declare function createClient(options: ClientOptions): Client;
${types}`,
);
