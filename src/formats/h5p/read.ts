// Reads the content.json of an H5P file. Its questions may stand at any depth: in a question set, a book or a video.
import type { QuestionFields } from "../../questions/edit.js";
import { plural, quote } from "../../wording.js";
import { toParsedItem } from "../conversion/parsed-item.js";
import {
  toTitle,
  UnsupportedType,
  warningAt,
  type ParsedItem,
  type SourceFile,
  type Warn,
} from "../conversion/reading.js";
import { toPlainText, Html } from "../conversion/rich-text.js";
import { parseJson } from "../json/read.js";
import { isRecord, type JsonRecord } from "../json/record.js";
import { listAt, QUESTION_READERS, SET_READERS, stringAt, valueAt } from "./questions.js";

/** The libraries that only show something. */
const DISPLAY_LIBRARY =
  /^(?:(?:Advanced|Continuous)?Text|Image|Video|Audio|Table|Link|Shape|Nil|Accordion|Collage|GoToQuestion|IFrameEmbed)$/;
/** The libraries that only arrange other content. */
const CONTAINER_LIBRARY =
  /^(?:QuestionSet|Column|Row|RowColumn|InteractiveBook|InteractiveVideo|CoursePresentation|BranchingScenario|GameMap)$/;

const H5P_KEY = /"library"\s*:\s*"H5P\.|"(?:tipsAndFeedback|subContentId|enableSolutionsButton)"\s*:/;

export const looksLikeH5p = (file: string, json: string) =>
  file.endsWith("/content/content.json") || H5P_KEY.test(json);

/** "H5P.MultiChoice 1.16" gives "MultiChoice". */
const toLibraryName = (library: string) => library.split(" ", 1)[0]!.replace(/^H5P\./, "");

/** The outermost library is named only in h5p.json. Without that file, the parameters show which it is. */
function findMainLibrary(params: JsonRecord, { file, findFile }: SourceFile): string {
  const manifest = findFile("../h5p.json");
  const named =
    manifest &&
    stringAt(
      parseJson(file.replace("content/content.json", "h5p.json"), new TextDecoder().decode(manifest)),
      "mainLibrary",
    );
  if (named) return toLibraryName(named);
  if ("question" in params) return "answers" in params ? "MultiChoice" : "correct" in params ? "TrueFalse" : "unknown";
  if ("choices" in params) return "SingleChoiceSet";
  if ("summaries" in params) return "Summary";
  if (typeof listAt(params, "questions")[0] === "string") return "Blanks";
  // "Mark the words" has the same two texts, but nothing to drop.
  if ("textField" in params) return "dropZoneIndex" in params || "distractors" in params ? "DragText" : "MarkTheWords";
  return "keywords" in params && "taskDescription" in params ? "Essay" : "Column";
}

function readMedia(params: JsonRecord, warn: Warn): QuestionFields {
  // Older versions have no "type" between the media and its library.
  const media = valueAt(params, "media", "type") ?? params.media;
  const name = stringAt(media, "params", "file", "path");
  if (["sources", "files"].some((key) => listAt(valueAt(media, "params"), key).length > 0))
    warn("a bank cannot hold this question's video or audio, so it was left out.");
  const alt = toPlainText(new Html(stringAt(media, "params", "alt"))) || undefined;
  return { images: name ? [{ name: name.replace(/#tmp$/, ""), alt }] : [] };
}

export function readH5p(text: string, source: SourceFile): ParsedItem[] {
  const entries: ParsedItem[] = [];
  let displayCount = 0;

  function add(read: (warn: Warn) => QuestionFields): void {
    entries.push(toParsedItem(source, { place: { file: source.file, item: entries.length + 1 } }, read));
  }

  function readContent(library: string, params: JsonRecord, name: string): void {
    const [readQuestion, readSet] = [QUESTION_READERS.get(library), SET_READERS.get(library)];
    const title = /^Untitled\b/.test(name) ? undefined : toTitle(name);
    if (readQuestion) add((warn) => ({ title, ...readMedia(params, warn), ...readQuestion(params, warn) }));
    else if (readSet) readSet(params).forEach(add);
    else if (DISPLAY_LIBRARY.test(library)) displayCount++;
    else {
      const countBefore = entries.length;
      visit(params);
      if (entries.length > countBefore || CONTAINER_LIBRARY.test(library)) return;
      add(() => {
        throw new UnsupportedType(`H5P content of the type ${quote(library)}`, title);
      });
    }
  }

  function visit(value: unknown): void {
    if (isRecord(value) && typeof value.library === "string" && isRecord(value.params))
      readContent(toLibraryName(value.library), value.params, stringAt(value, "metadata", "title"));
    else if (typeof value === "object" && value !== null) Object.values(value).forEach(visit);
  }

  const root = parseJson(source.file, text);
  if (isRecord(root) && root.library === undefined) readContent(findMainLibrary(root, source), root, "");
  else visit(root);
  if (displayCount > 0)
    source.problems.push(
      warningAt(
        { file: source.file },
        "ignored",
        `the file has ${plural(displayCount, "block")} of text, images or video outside its questions, which a bank cannot hold. Check that no question depends on one.`,
      ),
    );
  return entries;
}
