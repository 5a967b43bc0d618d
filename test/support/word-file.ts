// Builds small Word files from pieces of their XML.
import { zipOf } from "./reading.js";

export const run = (text, format = "") => `<w:r><w:rPr>${format}</w:rPr><w:t xml:space="preserve">${text}</w:t></w:r>`;

/** `content` is XML, or a plain text. */
export const paragraph = (content, format = "") =>
  `<w:p><w:pPr>${format}</w:pPr>${content.startsWith("<") ? content : run(content)}</w:p>`;

export const cell = (content, format = "") => `<w:tc><w:tcPr>${format}</w:tcPr>${paragraph(content)}</w:tc>`;

export const table = (rows, format = "") =>
  `<w:tbl><w:tblPr>${format}</w:tblPr>${rows.map((cells) => `<w:tr>${cells.join("")}</w:tr>`).join("")}</w:tbl>`;

export const picture = (id, { placement = "inline", alt = "", fill = "" } = {}) =>
  `<w:r><w:drawing><wp:${placement}><wp:extent cx="952500" cy="476250"/><wp:docPr descr="${alt}"/><a:graphic><a:graphicData>` +
  `<pic:pic><pic:blipFill><a:blip r:embed="${id}"/>${fill}</pic:blipFill></pic:pic></a:graphicData></a:graphic></wp:${placement}></w:drawing></w:r>`;

/** `parts` has the content of "styles", "numbering" and so on. The id of a picture in `media` is its name. */
export function wordFile(body, parts = {}, media = {}) {
  const targets = [
    ...Object.keys(parts).map((type) => [type, `${type}.xml`, type]),
    ...Object.keys(media).map((name) => [name, `media/${name}`, "image"]),
  ];
  const relationships = targets.map(
    ([id, path, type]) => `<Relationship Id="${id}" Target="${path}" Type="r/${type}"/>`,
  );
  return zipOf({
    "word/document.xml": `<?xml version="1.0"?><w:document><w:body>${[body].flat().join("")}</w:body></w:document>`,
    "word/_rels/document.xml.rels": `<Relationships>${relationships.join("")}</Relationships>`,
    ...Object.fromEntries(
      Object.entries(parts).map(([type, xml]) => [`word/${type}.xml`, `<w:${type}>${xml}</w:${type}>`]),
    ),
    ...Object.fromEntries(Object.entries(media).map(([name, bytes]) => [`word/media/${name}`, bytes])),
  });
}
