import { fileURLToPath } from "node:url";
import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import regexp from "eslint-plugin-regexp";
import globals from "globals";
import tseslint from "typescript-eslint";
import { noCycles } from "./scripts/lint/no-cycles.js";

/** A folder may import only from the rows above its own. */
const LAYERS = [
  ["sequences", "client"],
  ["questions"],
  ["scoring", "requests"],
  ["assembly"],
  ["formats"],
  ["db"],
  ["banks"],
  ["access"],
  ["ledger"],
  ["exams"],
  ["issuing"],
  ["marks"],
  ["printing"],
  ["lti", "editing", "upgrades"],
  ["http"],
  ["api", "web", "cli"],
  ["server"],
];
const PURE = ["questions", "scoring", "requests", "assembly", "formats"];
const WAYS_IN = ["http", "api", "web", "cli", "server"];

const DRIVERS = "pg$|@prisma/";
const SIDE_EFFECTS = "(node:)?(fs|net|https?|child_process|os)(/|$)|express$";

/** `exception` names a folder that may be imported although it is not above. */
function importRules(folder, exception) {
  const rule = (regex, message) => ({ regex, message });
  const depth = LAYERS.findIndex((row) => row.includes(folder));
  const notAbove = LAYERS.slice(depth)
    .flat()
    .filter((other) => other !== folder && other !== exception);
  const patterns = [];
  if (depth === 0) patterns.push(rule("^(?!\\./)", `${folder}/ imports nothing from outside itself.`));
  else if (notAbove.length > 0)
    patterns.push(rule(`^(\\.\\./)+(${notAbove.join("|")})/`, `${folder}/ imports only from the layers above it.`));
  if (PURE.includes(folder)) patterns.push(rule(`^(${SIDE_EFFECTS}|${DRIVERS})`, `${folder}/ is pure.`));
  if (WAYS_IN.includes(folder)) patterns.push(rule(`^(${DRIVERS})|/generated/`, `${folder}/ holds no queries.`));
  return { "no-restricted-imports": ["error", { patterns }] };
}

const layerRules = [
  ...LAYERS.flat().map((folder) => ({ files: [`src/${folder}/**`], rules: importRules(folder) })),
  { files: ["src/cli/commands/serve.ts"], rules: importRules("cli", "server") },
];

export default defineConfig(
  { ignores: ["dist", "src/db/generated"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ["src/**/*.{ts,tsx}"],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { quizmint: { rules: { "no-cycles": noCycles } } },
    rules: {
      "quizmint/no-cycles": [
        "error",
        { root: fileURLToPath(new URL("src", import.meta.url)), ignored: ["db/generated"] },
      ],
      // With noUncheckedIndexedAccess, `!` marks the look-ups that are in range by construction.
      "@typescript-eslint/no-non-null-assertion": "off",
      "@typescript-eslint/no-confusing-void-expression": ["error", { ignoreArrowShorthand: true }],
      "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true, argsIgnorePattern: "^_" }],
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
    },
  },
  {
    // Any pattern may meet a user's text, so each must run in linear time.
    files: ["src/**/*.{ts,tsx}", "assets/*.js"],
    plugins: { regexp },
    rules: {
      "regexp/no-super-linear-backtracking": ["error", { report: "potential" }],
      "regexp/no-super-linear-move": ["error", { report: "potential", ignorePartial: false }],
    },
  },
  { files: ["test/**"], extends: [tseslint.configs.recommended], languageOptions: { globals: globals.jest } },
  { files: ["assets/**", "test/browser/**"], languageOptions: { globals: globals.browser } },
  layerRules,
  {
    files: ["src/*.ts"],
    rules: {
      "no-restricted-imports": [
        "error",
        { patterns: [{ regex: "^\\./.+/", message: "Shared files import no layer." }] },
      ],
    },
  },
  {
    files: WAYS_IN.map((folder) => `src/${folder}/**`),
    rules: {
      "no-restricted-syntax": [
        "error",
        { selector: "MemberExpression[object.name=/^(db|tx)$/]", message: "Call a function of the product instead." },
      ],
    },
  },
);
