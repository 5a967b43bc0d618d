// The files of a QTI package, with the manifest that lists them.
import { joinWithPauses } from "../../pause.js";
import { wholeQuestion } from "../extras.js";
import { encodePath, type Contents } from "../writing.js";
import { element, extrasNode, wrap, XML_DECLARATION, type Xml } from "../xml-writer.js";
import { pathOfImage, type Member } from "../zip-writer.js";
import { writeQti12 } from "./write-12.js";
import { fitsQti21, QTI_21, writeItem21 } from "./write-21.js";

export function imageMembers({ images }: Contents): Member[] {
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

export function packageQti12(contents: Contents): Member[] {
  const images = imageMembers(contents);
  return [
    manifest([
      resource("assessment", "imsqti_xmlv1p2", ["assessment.xml"]),
      ...images.map(([path], place) => resource(`image${place + 1}`, "webcontent", [path])),
    ]),
    ["assessment.xml", () => joinWithPauses(writeQti12(contents))],
    ...images,
  ];
}

export function packageQti21(contents: Contents): Member[] {
  const all = contents.questions.map((question, place) => ({
    question,
    identifier: `item${place + 1}`,
    href: `item${place + 1}.xml`,
  }));
  const items = all.filter(({ question }) => fitsQti21(question));
  const section = element(
    "assessmentSection",
    { identifier: "section", title: contents.title, visible: false },
    all.map(({ question, identifier, href }) =>
      fitsQti21(question) ? element("assessmentItemRef", { identifier, href }) : extrasNode(wholeQuestion(question)),
    ),
  );
  const part = element(
    "testPart",
    { identifier: "part", navigationMode: "nonlinear", submissionMode: "simultaneous" },
    section,
  );
  const test = element("assessmentTest", { xmlns: QTI_21, identifier: "test", title: contents.title }, part);
  const imagesOf = ({ images }: Contents["questions"][number]) =>
    images.flatMap(({ name }) => (contents.images.has(name) ? pathOfImage(name) : []));
  return [
    manifest([
      resource(
        "test",
        "imsqti_test_xmlv2p1",
        ["test.xml"],
        items.map(({ identifier }) => element("dependency", { identifierref: identifier })),
      ),
      ...items.map(({ question, identifier, href }) =>
        resource(identifier, "imsqti_item_xmlv2p1", [href, ...imagesOf(question)]),
      ),
    ]),
    ["test.xml", () => [XML_DECLARATION, test.markup]],
    ...items.map(({ question, identifier, href }): Member => [href, () => [writeItem21(question, identifier)]]),
    ...imageMembers(contents),
  ];
}
