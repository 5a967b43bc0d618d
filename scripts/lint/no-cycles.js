// An ESLint rule that refuses import cycles, between folders as well as between files. The usual rule, import/no-cycle,
// sees only files and leaves out imports of types.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import ts from "typescript";

const withoutExtension = (path) => path.replace(/\.(js|tsx?)$/, "");

/**
 * An import as an edge between two entries of the deepest folder that holds both files. An import of
 * "db/embedded/server" by "db/open" gives ["db/open", "db/embedded/"]. Every cycle shows as a cycle of such edges.
 */
function toEdge(root, file, specifier) {
  const [from, to] = [file, resolve(dirname(file), specifier)].map((path) =>
    withoutExtension(relative(root, path))
      .replaceAll(sep, "/")
      .split(/(?<=\/)/),
  );
  const depth = from.findIndex((part, index) => part !== to[index]) + 1;
  return [from, to].map((parts) => parts.slice(0, depth).join(""));
}

function readGraph(root, ignored) {
  const graph = new Map();
  for (const name of readdirSync(root, { recursive: true })) {
    if (!/\.tsx?$/.test(name) || ignored.some((folder) => name.startsWith(join(folder, sep)))) continue;
    const file = join(root, name);
    for (const { fileName } of ts.preProcessFile(readFileSync(file, "utf8")).importedFiles) {
      if (!fileName.startsWith(".")) continue;
      const [from, to] = toEdge(root, file, fileName);
      graph.set(from, (graph.get(from) ?? new Set()).add(to));
    }
  }
  return graph;
}

function findPath(graph, from, goal, visited = new Set()) {
  if (from === goal) return [goal];
  if (visited.has(from)) return undefined;
  visited.add(from);
  for (const next of graph.get(from) ?? []) {
    const rest = findPath(graph, next, goal, visited);
    if (rest) return [from, ...rest];
  }
  return undefined;
}

/** An editor lints again after each change, so a graph is kept only for a moment. */
const GRAPH_LIFETIME_MS = 5000;
let cached = { root: "", graph: new Map(), expiresAt: 0 };

export const noCycles = {
  meta: {
    type: "problem",
    messages: { cycle: "This import closes a cycle: {{cycle}}." },
    schema: [{ type: "object", properties: { root: { type: "string" }, ignored: { type: "array" } } }],
  },
  create(context) {
    const [{ root, ignored = [] }] = context.options;
    if (cached.root !== root || cached.expiresAt < Date.now())
      cached = { root, graph: readGraph(root, ignored), expiresAt: Date.now() + GRAPH_LIFETIME_MS };

    function check({ source }) {
      if (typeof source?.value !== "string" || !source.value.startsWith(".")) return;
      const [from, to] = toEdge(root, context.filename, source.value);
      const path = findPath(cached.graph, to, from);
      if (path) context.report({ node: source, messageId: "cycle", data: { cycle: [from, ...path].join(" → ") } });
    }
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
    };
  },
};
