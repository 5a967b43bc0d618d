// The fields for how papers look. An exam stores them, and a download can override them.
import type { Appearance } from "../../assembly/appearance.js";
import type { Bank } from "../../banks/banks.js";
import { listImages } from "../../banks/images.js";
import type { Db } from "../../db/client.js";
import { LANGUAGES } from "../../questions/words/languages.js";
import type { FormFields } from "../form-fields.js";
import { Input, Select } from "./form.js";

const LANGUAGE_NAMES = new Intl.DisplayNames("en", { type: "language" });

const MAX_LOGO_OPTIONS = 200;

/** The images to offer as a logo. Those with "logo" in their name come first, because a bank can have thousands. */
export async function listLogoOptions(db: Db, bank: Bank): Promise<string[]> {
  const names = (await listImages(db, bank)).map(({ name }) => name);
  return [...new Set([...names.filter((name) => /logo/i.test(name)), ...names])].slice(0, MAX_LOGO_OPTIONS);
}

/** `unset` is the label of an option that is left out. `images` has the names of the bank's images. */
export function AppearanceInputs(props: { appearance?: Appearance; images: readonly string[]; unset: string }) {
  const { appearance: { language, school, logo, fontSize, columns } = {}, images, unset } = props;
  const including = (values: readonly string[], current: string | undefined) => [
    ...new Set([...values, current ?? []].flat()),
  ];
  const languages = including(
    LANGUAGES.map(({ tag }) => tag),
    language,
  );
  return (
    <>
      <div class="row">
        <Input name="school" label="School" value={school} />
        <Select
          name="logo"
          label="Logo"
          value={logo}
          options={[["", unset], ...including(images, logo)]}
          hint="Upload it as an image in the bank's settings."
        />
      </div>
      <Select
        name="language"
        label="Language around the questions"
        value={language}
        options={[["", unset], ...languages.map((tag) => [tag, LANGUAGE_NAMES.of(tag) ?? tag] as const)]}
        hint="The translations were made by a language model. Read a paper before you hand it out."
      />
      <div class="row">
        <Input
          name="fontSize"
          label="Font size"
          type="number"
          value={fontSize}
          hint="From 8 to 36. The usual size is 10."
        />
        <Select
          name="columns"
          label="Columns"
          value={columns}
          options={[
            ["", unset],
            ["1", "One"],
            ["2", "Two, to save paper"],
          ]}
        />
      </div>
    </>
  );
}

/** Reads the fields as a change to an exam, in which null removes a setting. */
export const readAppearance = (form: FormFields) => ({
  language: form.text("language") ?? null,
  school: form.text("school") ?? null,
  logo: form.text("logo") ?? null,
  fontSize: form.number("fontSize") ?? null,
  columns: form.number("columns") ?? null,
});
