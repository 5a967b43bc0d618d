// The files of a QTI package, with the manifest that lists them.
import { createHash } from "node:crypto";
import { joinWithPauses } from "../../pause.js";
import { wholeQuestion } from "../conversion/extras.js";
import { encodePath, type ExportContents } from "../conversion/writing.js";
import { element, extrasNode, wrap, XML_DECLARATION, type Xml } from "../xml/write.js";
import { pathOfImage, type Member } from "../zip/write.js";
import { writeQti12 } from "./write-12.js";
import { fitsQti21, QTI_21, writeItem21 } from "./write-21.js";

export function imageMembers({ images }: ExportContents): Member[] {
  return Array.from(images, ([name, bytes]) => [pathOfImage(name), () => [bytes]]);
}

function resource(identifier: string, type: string, paths: readonly string[], more: Xml[] = []): Xml {
  const hrefs = paths.map(encodePath);
  return element(
    "resource",
    { identifier, type, href: hrefs[0] },
    hrefs.map((href) => element("file", { href })),
    more,
  );
}

function manifest(resources: readonly Xml[]): Member {
  const attributes = { xmlns: "http://www.imsglobal.org/xsd/imscp_v1p1", identifier: "manifest" };
  return [
    "imsmanifest.xml",
    () => [
      XML_DECLARATION,
      element("manifest", attributes, wrap("organizations"), wrap("resources", resources)).markup,
    ],
  ];
}

/** An LMS takes a quiz whose id it has seen for an update of that quiz, so the id comes from the title. */
function quizzesOf({ title, questions, quizzes = [{ title, questions }] }: ExportContents) {
  return quizzes.map((quiz) => ({
    ...quiz,
    id: `quiz_${createHash("sha256").update(quiz.title).digest("hex").slice(0, 16)}`,
  }));
}

export function packageQti12(contents: ExportContents): Member[] {
  const [quizzes, images] = [quizzesOf(contents), imageMembers(contents)];
  return [
    manifest([
      ...quizzes.map(({ id }, place) => resource(id, "imsqti_xmlv1p2", [`assessment${place + 1}.xml`])),
      ...images.map(([path], place) => resource(`image${place + 1}`, "webcontent", [path])),
    ]),
    ...quizzes.map((quiz, place): Member => [
      `assessment${place + 1}.xml`,
      () => joinWithPauses(writeQti12(quiz, quiz.id)),
    ]),
    ...images,
  ];
}

export function packageQti21(contents: ExportContents): Member[] {
  const [resources, members]: [Xml[], Member[]] = [[], []];
  const imagesOf = ({ images }: ExportContents["questions"][number]) =>
    images.flatMap(({ name }) => (contents.images.has(name) ? pathOfImage(name) : []));
  quizzesOf(contents).forEach(({ id, title, questions }, number) => {
    const all = questions.map((question, place) => ({
      question,
      identifier: `${id}_${place + 1}`,
      href: `item${number + 1}-${place + 1}.xml`,
    }));
    const items = all.filter(({ question }) => fitsQti21(question));
    const section = element(
      "assessmentSection",
      { identifier: "section", title, visible: false },
      all.map(({ question, identifier, href }) =>
        fitsQti21(question) ? element("assessmentItemRef", { identifier, href }) : extrasNode(wholeQuestion(question)),
      ),
    );
    const part = element(
      "testPart",
      { identifier: "part", navigationMode: "nonlinear", submissionMode: "simultaneous" },
      section,
    );
    const path = `test${number + 1}.xml`;
    resources.push(
      resource(
        id,
        "imsqti_test_xmlv2p1",
        [path],
        items.map(({ identifier }) => element("dependency", { identifierref: identifier })),
      ),
    );
    members.push([
      path,
      () => [XML_DECLARATION, element("assessmentTest", { xmlns: QTI_21, identifier: id, title }, part).markup],
    ]);
    for (const { question, identifier, href } of items) {
      resources.push(resource(identifier, "imsqti_item_xmlv2p1", [href, ...imagesOf(question)]));
      members.push([href, () => [writeItem21(question, identifier)]]);
    }
  });
  return [manifest(resources), ...members, ...imageMembers(contents)];
}
