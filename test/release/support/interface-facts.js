// Lists what a build offers to the people and programs that use it, as one fact a line.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { openApiFacts, ownerOf } from "./openapi-facts.js";

/** A server cannot list these, so each is asked for. Add the pages of a new release before you record it. */
const ROUTES = `
  / /sign-in /account /template /check /imports/x /docs /openapi.json /metrics
  /admin /admin/user /admin/keys /admin/platforms /admin/platforms/1
  /banks/x /banks/x/batches/1 /banks/x/download /banks/x/settings /banks/x/export /banks/x/images/x
  /banks/x/questions /banks/x/questions/x /banks/x/exams /banks/x/exams/x /banks/x/ledger /banks/x/ledger.csv
  /banks/x/marks /banks/x/marks/essays /banks/x/gradebook /questionnaires/x /questionnaires/x/images/x /setup
  /lti/jwks /lti/login /lti/launch /lti/register/x /lti/linking/x /lti/student/x /lti/instructor/x`;

async function routeFacts(url) {
  const facts = [];
  for (const path of ROUTES.trim().split(/\s+/)) {
    for (const method of ["GET", "POST"]) {
      const request = { method, headers: { Accept: "application/json" }, redirect: "manual" };
      const response = await fetch(url + path, {
        ...request,
        body: method === "POST" ? new URLSearchParams() : undefined,
      });
      await response.arrayBuffer();
      // A route that is there may refuse in a page of its own. Any other path gets a problem as JSON.
      const isMissing = response.status === 404 && response.headers.get("Content-Type").includes("json");
      if (!isMissing) facts.push(`${method} ${path} is served`);
    }
  }
  return facts;
}

function commandFacts({ names, defaultCommand, args, options, commands }, parent = []) {
  const when = (condition, fact) => (condition ? [fact] : []);
  const choices = (subject, values = []) => values.map((value) => `${subject} may be "${value}"`);
  return names.flatMap((name) => {
    const path = [...parent, name].join(" ");
    return [
      `${path} is a command`,
      ...when(defaultCommand, `${path} runs ${defaultCommand} by default`),
      ...args.flatMap(({ required, variadic, argChoices }, place) => {
        const argument = `${path} <${place + 1}>`;
        return [
          `${argument} is an argument`,
          ...when(required, `${argument} is required`),
          ...when(variadic, `${argument} may be several`),
          ...choices(argument, argChoices),
        ];
      }),
      ...options.flatMap(({ long, short, required, optional, mandatory, variadic, argChoices }) => {
        const flag = `${path} ${long ?? short}`;
        return [
          ...when(required || optional, `${flag} takes a value`),
          ...when(!required, `${flag} stands alone`),
          ...when(long && short, `${flag} is also ${short}`),
          ...when(mandatory, `${flag} is required`),
          ...when(variadic, `${flag} may be several`),
          ...choices(flag, argChoices),
        ];
      }),
      ...commands.flatMap((command) => commandFacts(command, [...parent, name])),
    ];
  });
}

function readAll(folder, extension) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(extension));
  return names.map((name) => readFileSync(join(folder, name), "utf8")).join("\n");
}

/** A setting counts if the docs and the build both name it. Most also prove to be read, by refusing a wrong value. */
async function settingFacts(root, run) {
  const namesIn = (text) => new Set(text.match(/\b(QUIZMINT_[A-Z_]+|PORT|HOST|DATABASE_URL)\b/g));
  const built = namesIn(readAll(join(root, "dist"), ".js"));
  const names = [...namesIn(readAll(join(root, "docs"), ".md"))].filter((name) => built.has(name)).sort();
  const places = ["HOST", "DATABASE_URL", "QUIZMINT_DATA_DIR", "QUIZMINT_BROWSER"];
  const wrong = names.filter((name) => !places.includes(name)).map((name) => [name, "a wrong value"]);
  const refused = namesIn((await run(["banks", "list"], Object.fromEntries(wrong))).stderr);
  return names.flatMap((name) => [
    `${name} is a setting`,
    ...(refused.has(name) ? [`${name} refuses a wrong value`] : []),
  ]);
}

function exportedTypes(declarations) {
  const listed = [...declarations.matchAll(/^export (?:type )?\{([^}]*)\}/gm)].flatMap(([, list]) => list.split(","));
  const declared = [...declarations.matchAll(/^export (?:interface|type) (\w+)/gm)].map(([, name]) => name);
  return [...listed.flatMap((item) => /\w+(?=\s*$)/.exec(item) ?? []), ...declared];
}

async function exportFacts(root) {
  const { exports } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const facts = [];
  const modules = {};
  for (const name of ["sequences", "client"]) {
    const { default: code, types } = exports[`./${name}`];
    modules[name] = await import(pathToFileURL(join(root, code)).href);
    for (const [key, value] of Object.entries(modules[name])) {
      facts.push(`quizmint/${name} exports ${key}`);
      if (Array.isArray(value)) facts.push(...value.map((item) => `quizmint/${name} ${key} has "${item}"`));
    }
    const typeNames = exportedTypes(readFileSync(join(root, types), "utf8")).filter((key) => !(key in modules[name]));
    facts.push(...typeNames.map((key) => `quizmint/${name} exports the type ${key}`));
  }
  const client = modules.client.createClient({ url: "https://quizmint.invalid", key: "unused" });
  const lists = Object.keys(client.all).filter((key) => key.startsWith("list"));
  return [
    ...facts,
    ...Object.keys(modules.sequences.combinations(3, 2)).map((key) => `A sequence has ${key}`),
    ...Object.keys(client).map((key) => `A client has ${key}`),
    ...lists.map((key) => `A client has all.${key}`),
  ];
}

/** `root` is a built checkout, `url` is its running server, and `run(args, env)` runs its command. */
export async function interfaceFacts({ root, url, run }, isNamed = () => true) {
  const preload = { NODE_OPTIONS: `--import=${new URL("print-commands.js", import.meta.url)}` };
  const groups = await Promise.all([
    fetch(`${url}/openapi.json`).then(async (response) => openApiFacts(await response.json(), isNamed)),
    run([], preload).then(({ stdout }) => commandFacts(JSON.parse(stdout))),
    routeFacts(url),
    settingFacts(root, run),
    exportFacts(root),
  ]);
  return [...new Set(groups.flat())];
}

const isRequirement = (fact) => fact.endsWith(" is required");

/** A requirement is free to go. */
export function lostFacts(released, current) {
  const kept = new Set(current);
  return released.filter((fact) => !kept.has(fact) && !isRequirement(fact));
}

/**
 * A new operation, command or optional object may require what it likes. So may an object that is a new alternative to a
 * string, because `lostFacts` checks that the string is still accepted.
 */
export function newRequirements(released, current) {
  const known = new Set(released);
  const wasReleased = (subject) =>
    released.some((fact) => fact.startsWith(`${subject} is `) && fact !== `${subject} is string`);
  return current.filter((fact) => isRequirement(fact) && !known.has(fact) && wasReleased(ownerOf(fact)));
}
