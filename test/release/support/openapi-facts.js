// Turns an OpenAPI document into facts, such as `createBank.body.slug is required`.

const REQUIRED = { request: "is required", response: "is always present" };

/** `createBank.body.slug is required` gives `createBank.body`. */
export const ownerOf = (fact) => fact.replace(/[. ][^. ]+ is (required|always present)$/, "");

/** A field of a union is required only if every variant that has the field's object requires it. */
function mergeVariants(variants) {
  const holdsEverywhere = (fact) =>
    variants.every((facts) => facts.includes(fact) || !facts.includes(`${ownerOf(fact)} is object`));
  return variants.flat().filter((fact) => ownerOf(fact) === fact || holdsEverywhere(fact));
}

/**
 * A named schema has its facts once, under its name. Those that `isNamed` refuses are spelt out where they are used,
 * so that giving a name to a schema that had none changes no fact.
 */
export function openApiFacts(document, isNamed) {
  const resolve = (node) =>
    node.$ref ? node.$ref.split("/").reduce((parent, key) => (key === "#" ? document : parent[key]), document) : node;
  const named = new Map();

  function schemaFacts(node, path, side) {
    const name = node.$ref?.split("/").at(-1);
    const schema = resolve(node);
    if (name && isNamed(name)) {
      const key = `${side} ${name}`;
      if (!named.has(key)) named.set(key, []).set(key, [`${name} is a schema`, ...schemaFacts(schema, name, side)]);
      return [`${path} is ${name}`];
    }
    const variants = (schema.anyOf ?? schema.oneOf ?? []).map((variant) => {
      const type =
        !(variant.$ref && isNamed(variant.$ref.split("/").at(-1))) && resolve(variant).properties?.type?.const;
      return schemaFacts(variant, type ? `${path}(${type})` : path, side);
    });
    const values = schema.enum ?? ("const" in schema ? [schema.const] : []);
    const { items, additionalProperties: others } = schema;
    return [
      ...[schema.type ?? []].flat().map((type) => `${path} is ${type}`),
      ...values.map((value) => `${path} may be ${JSON.stringify(value)}`),
      ...mergeVariants(variants),
      ...(schema.allOf ?? []).flatMap((part) => schemaFacts(part, path, side)),
      ...(items ? schemaFacts(items, `${path}[]`, side) : []),
      ...(typeof others === "object" ? schemaFacts(others, `${path}.*`, side) : []),
      ...Object.entries(schema.properties ?? {}).flatMap(([field, value]) =>
        fieldFacts(value, `${path}.${field}`, side, schema.required?.includes(field)),
      ),
    ];
  }

  function fieldFacts(schema, path, side, isRequired) {
    const facts = schemaFacts(schema, path, side);
    return [
      ...(facts.length > 0 ? facts : [`${path} is anything`]),
      ...(isRequired ? [`${path} ${REQUIRED[side]}`] : []),
    ];
  }

  const contentFacts = (content, path, side) =>
    Object.entries(content).flatMap(([type, { schema = {} }]) => [
      ...(type.endsWith("json") ? schemaFacts(schema, path, side) : []),
      ...(/^application\/(problem\+)?json$/.test(type) ? [] : [`${path} is ${type}`]),
    ]);

  function operationFacts(route, { operationId: id, parameters = [], requestBody, responses }) {
    const body = requestBody && resolve(requestBody);
    return [
      `${id} is ${route}`,
      ...parameters
        .map(resolve)
        .filter((parameter) => parameter.in !== "path")
        .flatMap(({ name, schema, required, in: place }) =>
          fieldFacts(schema, `${id}.${place}:${name}`, "request", required),
        ),
      ...(body ? contentFacts(body.content, `${id}.body`, "request") : []),
      ...(body?.required ? [`${id}.body is required`] : []),
      ...Object.entries(responses).flatMap(([status, response]) => {
        const { content } = resolve(response);
        return content ? contentFacts(content, `${id}.${status}`, "response") : [`${id}.${status} is empty`];
      }),
    ];
  }

  const operations = Object.entries(document.paths).flatMap(([path, methods]) =>
    Object.entries(methods).flatMap(([method, operation]) =>
      operationFacts(`${method.toUpperCase()} ${path}`, operation),
    ),
  );
  return [...operations, ...[...named.values()].flat()];
}
