// Module hooks that let Node 20 import the TypeScript of src/ and test/.
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { transformFileSync } from "@swc/core";

const SWC_OPTIONS = {
  jsc: { target: "es2023", transform: { react: { runtime: "automatic", importSource: "preact" } } },
  sourceMaps: "inline",
  inlineSourcesContent: false,
};

const isTypeScript = (url) => /\.tsx?$/.test(new URL(url).pathname);

/** TypeScript names an imported file by the extension that it has after the build. */
export function resolve(specifier, context, nextResolve) {
  const { parentURL } = context;
  const isLocal = specifier.startsWith(".") && specifier.endsWith(".js") && isTypeScript(parentURL);
  const source = (isLocal ? [".ts", ".tsx"] : [])
    .map((extension) => new URL(specifier.slice(0, -3) + extension, parentURL))
    .find((url) => existsSync(url));
  return source ? { url: source.href, shortCircuit: true } : nextResolve(specifier, context);
}

export function load(url, context, nextLoad) {
  if (!isTypeScript(url)) return nextLoad(url, context);
  return { format: "module", source: transformFileSync(fileURLToPath(url), SWC_OPTIONS).code, shortCircuit: true };
}
