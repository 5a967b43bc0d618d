// Reads YAML as the JSON that it stands for.
import { createRequire } from "node:module";
import type * as Yaml from "yaml";
import { messageOf } from "../../errors.js";
import { UnreadableFile, type ParsedFile, type SourceFile } from "../conversion/reading.js";
import { readJson } from "./read.js";

/** The parser needs about a hundred times as much memory as the text. */
const MAX_YAML_CHARACTERS = 3_000_000;
const FIELD = /^[\p{L}\p{N}_"'][^:\n]{0,60}:(?: |$)/u;

/** A typed exam also has lines such as "Answer: B", so YAML must have indented fields and little else at the margin. */
export function looksLikeYaml(sample: string): boolean {
  const lines = sample.split("\n").filter((line) => !/^\s*(?:#|$)|^---/.test(line));
  const atMargin = lines.filter((line) => !line.startsWith(" "));
  const nestedFields = lines.filter((line) => /^ +(?:- +)?[\p{L}_]{2}[\p{L}\p{N}_-]{0,30}:(?: |$)/u.test(line));
  const opensBlock = lines.some((line) => /^ *- +\S{1,40}:(?: |$)|^ *-$|^\S{1,40}: *$/.test(line));
  return (
    opensBlock &&
    nestedFields.length >= Math.max(1, lines.length / 12) &&
    atMargin.slice(0, -1).every((line) => /^-(?: |$)/.test(line) || (FIELD.test(line) && !/^\d+[.)]/.test(line))) &&
    nestedFields.some((line) => /^[ -]+[^\p{Lu} -]/u.test(line) || line.trimEnd().endsWith(":"))
  );
}

export function readYaml(text: string, source: SourceFile): ParsedFile {
  const { file } = source;
  if (text.length > MAX_YAML_CHARACTERS)
    throw new UnreadableFile(
      { file },
      "unreadable",
      "the YAML file is larger than 3 MB. Split it, or save it as JSON.",
    );
  const { parseAllDocuments, visit } = createRequire(import.meta.url)("yaml") as typeof Yaml;
  const documents = parseAllDocuments(text, { prettyErrors: false, merge: true, logLevel: "silent" });
  const [error] = documents.flatMap(({ errors }) => errors);
  if (error)
    throw new UnreadableFile(
      { file, line: text.slice(0, error.pos[0]).split("\n").length },
      "unreadable",
      `this is not valid YAML: ${error.message.replace(/\.$/, "")}.`,
    );
  let json: string;
  try {
    const values = documents.map((document): unknown => {
      visit(document, {
        // The choices 1.10, 007 and null must stay as they were typed.
        Scalar(key, node) {
          const isFieldWithoutValue = node.value === null && key === "value";
          const isRewritten = node.value === null || JSON.stringify(node.value) !== node.source;
          if (key !== "key" && typeof node.value !== "string" && isRewritten && !isFieldWithoutValue)
            node.value = node.source;
        },
      });
      return document.toJS() as unknown;
    });
    json = JSON.stringify(values.length === 1 ? values[0] : values.filter((value) => value !== null));
  } catch (cause) {
    const reason = messageOf(cause).split("\n", 1)[0]!;
    throw new UnreadableFile({ file }, "unreadable", `this YAML cannot be read: ${reason}. Write it without aliases.`);
  }
  return { ...readJson(json, source), format: "yaml" };
}
