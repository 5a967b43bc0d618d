import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** The folder that contains package.json, both in a checkout and in an installed copy. */
export const packageRoot = fileURLToPath(new URL("..", import.meta.url));

export const { version } = JSON.parse(readFileSync(join(packageRoot, "package.json"), "utf8")) as { version: string };
