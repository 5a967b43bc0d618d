import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";

/** A folder may import from its own row and from the rows above it. */
const LAYERS = [
  ["sequences", "client"],
  ["questions"],
  ["assembly"],
  ["formats"],
  ["db"],
  ["banks", "ledger", "access", "papers", "marks", "lms"],
  ["api", "cli", "web", "lti"],
];
const PURE = ["questions", "assembly", "formats"];
const WAYS_IN = LAYERS.at(-1);

const DRIVERS = "pg$|@prisma/";
const SIDE_EFFECTS = "(node:)?(fs|net|https?|child_process|os)(/|$)|express$";

function forbiddenImports(folder, below) {
  const rule = (regex, message) => ({ regex, message });
  if (LAYERS[0].includes(folder)) return [rule("^(?!\\./)", `${folder}/ imports nothing from outside itself.`)];
  const rules = [];
  if (below.length > 0) rules.push(rule(`^(\\.\\./)+(${below.join("|")})/`, `${folder}/ is above that layer.`));
  if (PURE.includes(folder)) rules.push(rule(`^(${SIDE_EFFECTS}|${DRIVERS})`, `${folder}/ is pure.`));
  if (WAYS_IN.includes(folder)) rules.push(rule(`^(${DRIVERS})|/generated/`, `${folder}/ holds no queries.`));
  return rules;
}

const layerRules = LAYERS.flatMap((row, depth) =>
  row.map((folder) => ({
    files: [`src/${folder}/**`],
    rules: {
      "no-restricted-imports": ["error", { patterns: forbiddenImports(folder, LAYERS.slice(depth + 1).flat()) }],
    },
  })),
);

export default defineConfig(
  { ignores: ["dist", "src/db/generated"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ["src/**/*.{ts,tsx}"],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      // With noUncheckedIndexedAccess, `!` marks the look-ups that are in range by construction.
      "@typescript-eslint/no-non-null-assertion": "off",
      "@typescript-eslint/no-confusing-void-expression": ["error", { ignoreArrowShorthand: true }],
      "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true, argsIgnorePattern: "^_" }],
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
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
