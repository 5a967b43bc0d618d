import { parse } from "parse5";

const descendantsOf = (node) => (node.childNodes ?? []).flatMap((child) => [child, ...descendantsOf(child)]);
const findTags = (names, root) => descendantsOf(root).filter(({ tagName }) => names.includes(tagName));
const attributesOf = ({ attrs }) => Object.fromEntries(attrs.map(({ name, value }) => [name, value]));
const textsIn = (root) => descendantsOf(root).flatMap(({ value }) => value ?? []);

function valuesOf(control): string[] {
  const { type, value = "", checked } = attributesOf(control);
  if (control.tagName === "textarea") return [textsIn(control).join("")];
  if (control.tagName === "input")
    return type === "file" || (type === "checkbox" && checked === undefined) ? [] : [value];
  const options = findTags(["option"], control).map(attributesOf);
  return [(options.find((option) => "selected" in option) ?? options[0]).value];
}

/** What a browser would post for each form of this name on a page, if the user changed nothing. */
export function formsOn({ html }, name): Record<string, string>[] {
  return findTags(["form"], parse(html))
    .map((form) =>
      Object.fromEntries(
        findTags(["input", "textarea", "select"], form).flatMap((control) =>
          valuesOf(control).map((value) => [attributesOf(control).name, value]),
        ),
      ),
    )
    .filter(({ form }) => form === name);
}

/** A page's text, with one space between the texts of its elements. */
export const textOf = ({ html }) => textsIn(parse(html)).join(" ").replace(/\s+/g, " ");

/** Posts a page's first form of this name, with these changes. An undefined value clears a checkbox. */
export function submit(visitor, path, page, name, changes = {}) {
  const [form] = formsOn(page, name);
  if (!form) throw new Error(`The page has no form "${name}": ${textOf(page)}`);
  const values = Object.entries({ ...form, ...changes }).filter(([, value]) => value !== undefined);
  return visitor.post(path, Object.fromEntries(values));
}
