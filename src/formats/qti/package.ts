// Builds the files of a QTI package, and the manifest that lists them.
import { createHash } from "node:crypto";
import { joinIntoChunks } from "../../time-slicing.js";
import { wholeQuestionExtras } from "../conversion/extras.js";
import { encodePath, readQuizItems, type ExportContents } from "../conversion/writing.js";
import { element, extrasCommentNode, GAP, wrapIn, writeAroundGap, Xml } from "../xml/write.js";
import { toImagePath, type ZipEntry } from "../zip/write.js";
import { writeQti12 } from "./write-12.js";
import { QTI_21_NAMESPACE, qti21Supports, writeItem21, writePassage21 } from "./write-21.js";

export function imageEntries({ images }: ExportContents): ZipEntry[] {
  return Array.from(images, ([name, readImage]) => [
    toImagePath(name),
    async function* () {
      yield await readImage();
    },
  ]);
}

function resourceElement(identifier: string, type: string, paths: readonly string[], ...dependencies: Xml[]): Xml {
  const hrefs = paths.map(encodePath);
  return element(
    "resource",
    { identifier, type, href: hrefs[0] },
    hrefs.map((href) => element("file", { href })),
    dependencies,
  );
}

/** The manifest is the last file, because the questions are read only once. */
function manifestEntry(resources: Iterable<Xml>): ZipEntry {
  const attributes = { xmlns: "http://www.imsglobal.org/xsd/imscp_v1p1", identifier: "manifest" };
  const root = element("manifest", attributes, wrapIn("organizations"), wrapIn("resources", GAP));
  return ["imsmanifest.xml", () => joinIntoChunks(writeAroundGap(root, resources))];
}

/**
 * An LMS treats a quiz whose id it already knows as an update of that quiz. The id is therefore made from the title.
 */
const toQuizId = (title: string) => `quiz_${createHash("sha256").update(title).digest("hex").slice(0, 16)}`;

export async function* packageQti12(contents: ExportContents): AsyncGenerator<ZipEntry> {
  const resources: Xml[] = [];
  for await (const quiz of contents.readQuizzes()) {
    const [id, path] = [toQuizId(quiz.title), `assessment${resources.length + 1}.xml`];
    resources.push(resourceElement(id, "imsqti_xmlv1p2", [path]));
    yield [path, () => joinIntoChunks(writeQti12(quiz, id))];
  }
  const images = imageEntries(contents);
  yield* images;
  yield manifestEntry(
    resources.concat(images.map(([path], position) => resourceElement(`image${position + 1}`, "webcontent", [path]))),
  );
}

/** What is kept of a quiz after its questions are written. */
interface Test {
  id: string;
  number: number;
  /** For each question, the paths of its images, or undefined if the format cannot hold it. */
  imagePaths: (string[] | undefined)[];
}

const testPath = ({ number }: Test) => `test${number}.xml`;
const nameItem = ({ id, number }: Test, position: number) => ({
  identifier: `${id}_${position + 1}`,
  href: `item${number}-${position + 1}.xml`,
});

/** `comments` holds, by position, the questions that the format cannot hold. */
function testEntry(test: Test, title: string, comments: ReadonlyMap<number, Xml>): ZipEntry {
  function* references() {
    for (const position of test.imagePaths.keys())
      yield comments.get(position) ?? element("assessmentItemRef", nameItem(test, position));
  }
  const testPart = element(
    "testPart",
    { identifier: "part", navigationMode: "nonlinear", submissionMode: "simultaneous" },
    element("assessmentSection", { identifier: "section", title, visible: false }, GAP),
  );
  const root = element("assessmentTest", { xmlns: QTI_21_NAMESPACE, identifier: test.id, title }, testPart);
  return [testPath(test), () => joinIntoChunks(writeAroundGap(root, references()))];
}

function* listResources(tests: readonly Test[]): Generator<Xml> {
  for (const test of tests) {
    const [start, end] = resourceElement(test.id, "imsqti_test_xmlv2p1", [testPath(test)], GAP).markup.split(
      GAP.markup,
    );
    yield new Xml(start!);
    for (const [position, paths] of test.imagePaths.entries())
      if (paths) yield element("dependency", { identifierref: nameItem(test, position).identifier });
    yield new Xml(end!);
    for (const [position, paths] of test.imagePaths.entries()) {
      const { identifier, href } = nameItem(test, position);
      if (paths) yield resourceElement(identifier, "imsqti_item_xmlv2p1", [href, ...paths]);
    }
  }
}

export async function* packageQti21(contents: ExportContents): AsyncGenerator<ZipEntry> {
  const tests: Test[] = [];
  for await (const quiz of contents.readQuizzes()) {
    const { title } = quiz;
    const test: Test = { id: toQuizId(title), number: tests.length + 1, imagePaths: [] };
    const comments = new Map<number, Xml>();
    const listImagePaths = ({ images }: { images: { name: string }[] }) =>
      images.flatMap(({ name }) => (contents.images.has(name) ? toImagePath(name) : []));
    for await (const [question, passage] of readQuizItems(quiz)) {
      if (passage) {
        const { identifier, href } = nameItem(test, test.imagePaths.length);
        test.imagePaths.push(listImagePaths(passage));
        yield [href, () => [writePassage21(passage, identifier)]];
      }
      const position = test.imagePaths.length;
      if (qti21Supports(question)) {
        const { identifier, href } = nameItem(test, position);
        test.imagePaths.push(listImagePaths(question));
        yield [href, () => [writeItem21(question, identifier)]];
      } else {
        test.imagePaths.push(undefined);
        comments.set(position, extrasCommentNode(wholeQuestionExtras(question)));
      }
    }
    tests.push(test);
    yield testEntry(test, title, comments);
  }
  yield* imageEntries(contents);
  yield manifestEntry(listResources(tests));
}
