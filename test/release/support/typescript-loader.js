// Lets record.js import the helpers in test/support, which Node 20 cannot read by itself.
import { fileURLToPath } from "node:url";
import { transformFile } from "@swc/core";

export async function load(url, context, nextLoad) {
  if (!url.endsWith(".ts")) return nextLoad(url, context);
  const { code } = await transformFile(fileURLToPath(url), { jsc: { target: "es2023" } });
  return { format: "module", source: code, shortCircuit: true };
}
