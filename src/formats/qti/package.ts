// Builds the files of a QTI package, and the manifest that lists them.
import { createHash } from "node:crypto";
import { joinInTimeSlices } from "../../time-slicing.js";
import { wholeQuestionExtras } from "../conversion/extras.js";
import { encodePath, type ExportContents } from "../conversion/writing.js";
import { element, extrasCommentNode, wrapIn, XML_DECLARATION, type Xml } from "../xml/write.js";
import { toImagePath, type ZipEntry } from "../zip/write.js";
import { writeQti12 } from "./write-12.js";
import { QTI_21_NAMESPACE, qti21Supports, writeItem21 } from "./write-21.js";

export function imageEntries({ images }: ExportContents): ZipEntry[] {
  return Array.from(images, ([name, bytes]) => [toImagePath(name), () => [bytes]]);
}

function resourceElement(identifier: string, type: string, paths: readonly string[], dependencies: Xml[] = []): Xml {
  const hrefs = paths.map(encodePath);
  return element(
    "resource",
    { identifier, type, href: hrefs[0] },
    hrefs.map((href) => element("file", { href })),
    dependencies,
  );
}

function manifestEntry(resources: readonly Xml[]): ZipEntry {
  const attributes = { xmlns: "http://www.imsglobal.org/xsd/imscp_v1p1", identifier: "manifest" };
  return [
    "imsmanifest.xml",
    () => [
      XML_DECLARATION,
      element("manifest", attributes, wrapIn("organizations"), wrapIn("resources", resources)).markup,
    ],
  ];
}

/**
 * An LMS treats a quiz whose id it already knows as an update of that quiz. The id is therefore made from the title.
 */
function listQuizzes({ title, questions, quizzes = [{ title, questions }] }: ExportContents) {
  return quizzes.map((quiz) => ({
    ...quiz,
    id: `quiz_${createHash("sha256").update(quiz.title).digest("hex").slice(0, 16)}`,
  }));
}

export function packageQti12(contents: ExportContents): ZipEntry[] {
  const [quizzes, images] = [listQuizzes(contents), imageEntries(contents)];
  return [
    manifestEntry([
      ...quizzes.map(({ id }, position) => resourceElement(id, "imsqti_xmlv1p2", [`assessment${position + 1}.xml`])),
      ...images.map(([path], position) => resourceElement(`image${position + 1}`, "webcontent", [path])),
    ]),
    ...quizzes.map((quiz, position): ZipEntry => [
      `assessment${position + 1}.xml`,
      () => joinInTimeSlices(writeQti12(quiz, quiz.id)),
    ]),
    ...images,
  ];
}

export function packageQti21(contents: ExportContents): ZipEntry[] {
  const [resources, entries]: [Xml[], ZipEntry[]] = [[], []];
  const imagePaths = ({ images }: ExportContents["questions"][number]) =>
    images.flatMap(({ name }) => (contents.images.has(name) ? toImagePath(name) : []));
  listQuizzes(contents).forEach(({ id, title, questions }, quizPosition) => {
    const allItems = questions.map((question, position) => ({
      question,
      identifier: `${id}_${position + 1}`,
      href: `item${quizPosition + 1}-${position + 1}.xml`,
    }));
    const supportedItems = allItems.filter(({ question }) => qti21Supports(question));
    const section = element(
      "assessmentSection",
      { identifier: "section", title, visible: false },
      allItems.map(({ question, identifier, href }) =>
        qti21Supports(question)
          ? element("assessmentItemRef", { identifier, href })
          : extrasCommentNode(wholeQuestionExtras(question)),
      ),
    );
    const testPart = element(
      "testPart",
      { identifier: "part", navigationMode: "nonlinear", submissionMode: "simultaneous" },
      section,
    );
    const path = `test${quizPosition + 1}.xml`;
    resources.push(
      resourceElement(
        id,
        "imsqti_test_xmlv2p1",
        [path],
        supportedItems.map(({ identifier }) => element("dependency", { identifierref: identifier })),
      ),
    );
    entries.push([
      path,
      () => [
        XML_DECLARATION,
        element("assessmentTest", { xmlns: QTI_21_NAMESPACE, identifier: id, title }, testPart).markup,
      ],
    ]);
    for (const { question, identifier, href } of supportedItems) {
      resources.push(resourceElement(identifier, "imsqti_item_xmlv2p1", [href, ...imagePaths(question)]));
      entries.push([href, () => [writeItem21(question, identifier)]]);
    }
  });
  return [manifestEntry(resources), ...entries, ...imageEntries(contents)];
}
