// Fields that keep what was typed, and show their own errors, when their form comes back refused.
import { createContext, type ComponentChildren } from "preact";
import { useContext, useId } from "preact/hooks";
import { makeToken } from "../../tokens.js";
import type { FieldError } from "../../validation.js";
import { RenderContext, type RenderState } from "../render-context.js";
import { wordForPage } from "../wording.js";

const PostedContext = createContext<RenderState["posted"]>(undefined);

interface FormProps {
  /** The page's action. */
  name: string;
  /** Tells apart several forms of one action. */
  about?: string;
  /** The page to post to, if not this one. */
  to?: string;
  /** Shown with a progress bar if the answer takes a while. */
  busy?: string;
  /** An action that the script posts on each change, to refresh the page's live parts. */
  live?: string;
  upload?: boolean;
  class?: string;
  children: ComponentChildren;
}

export function Form({ name, about = "", to, busy, live, upload, children, class: style }: FormProps) {
  const { csrf, posted } = useContext(RenderContext);
  const isPosted = posted?.form.raw("form") === name && posted.form.raw("about") === about;
  return (
    <form
      method="post"
      action={to}
      class={style}
      enctype={upload ? "multipart/form-data" : undefined}
      data-busy={busy}
      data-live={live}
    >
      <Hidden values={{ csrf, form: name, about, once: makeToken() }} />
      <PostedContext.Provider value={isPosted ? posted : undefined}>{children}</PostedContext.Provider>
    </form>
  );
}

export function Hidden({ values }: { values: Record<string, string | undefined> }) {
  return (
    <>{Object.entries(values).map(([name, value]) => value && <input type="hidden" name={name} value={value} />)}</>
  );
}

interface FieldProps {
  name: string;
  label: string;
  hint?: ComponentChildren;
  /** For a field whose meaning is plain from its place. */
  hidesLabel?: boolean;
  /** One that the view found, where no action was refused. */
  error?: string;
}

function useError(name: string, label: string): string | undefined {
  const refusal = useContext(PostedContext)?.refusal;
  const { placed } = useContext(RenderContext);
  const { errors = [], field } = (refusal?.details ?? {}) as { errors?: FieldError[]; field?: string };
  const error = errors.find((one) => one.field === name || /^(.*)(?:\[\d+\])$/.exec(one.field)?.[1] === name);
  if (field !== name && !error) return undefined;
  placed.add(error?.field ?? name);
  return error ? `${label} ${error.message}.` : wordForPage(refusal!);
}

/** For an error about a list as a whole. */
export function ListError({ name, label }: { name: string; label: string }) {
  const error = useError(name, label);
  return error ? <p class="error">{error}</p> : null;
}

function Field({
  name,
  label,
  hint,
  hidesLabel,
  control,
  error: found,
}: FieldProps & { control: (attributes: object) => ComponentChildren }) {
  const [id, error] = [useId(), useError(name, label) ?? found];
  const note = error ?? hint;
  return (
    <div class="field">
      <label for={id} class={hidesLabel ? "unseen" : undefined}>
        {label}
      </label>
      {control({ id, name, "aria-invalid": error && "true", "aria-describedby": note && `${id}-note` })}
      {note && <small id={`${id}-note`}>{note}</small>}
    </div>
  );
}

function useTyped(name: string, initial: string | number | null | undefined): string {
  const form = useContext(PostedContext)?.form;
  return form?.values.has(name) ? form.raw(name) : String(initial ?? "");
}

type Valued = FieldProps & { value?: string | number | null; placeholder?: string; required?: boolean };

export function Input({
  value,
  placeholder,
  required,
  type = "text",
  autocomplete = "off",
  ...field
}: Valued & { type?: "text" | "number" | "password" | "date" | "search"; autocomplete?: string }) {
  const typed = useTyped(field.name, value);
  // A number is typed as text, so that what is wrong with it comes back as our own message.
  const kind = type === "number" ? { type: "text", inputmode: "decimal" } : { type };
  const own = { ...kind, placeholder, required, autocomplete, value: type === "password" ? undefined : typed };
  return <Field {...field} control={(attributes) => <input dir="auto" {...attributes} {...(own as object)} />} />;
}

export function TextArea({ value, placeholder, required, rows = 3, ...field }: Valued & { rows?: number }) {
  const typed = useTyped(field.name, value);
  // A browser drops a line break that follows the opening tag.
  return (
    <Field
      {...field}
      control={(attributes) => (
        <textarea dir="auto" {...attributes} {...{ placeholder, required, rows }}>{`\n${typed}`}</textarea>
      )}
    />
  );
}

export type Options = readonly (string | readonly [value: string, text: string])[];

export function Select({ value, options, ...field }: Valued & { options: Options }) {
  const typed = useTyped(field.name, value);
  const pairs = options.map((option) => (typeof option === "string" ? [option, option] : option));
  return (
    <Field
      {...field}
      control={(attributes) => (
        <select {...attributes}>
          {pairs.map(([one, text]) => (
            <option value={one} selected={one === typed}>
              {text}
            </option>
          ))}
        </select>
      )}
    />
  );
}

export function Checkbox({
  name,
  label,
  hint,
  hidesLabel,
  checked = false,
  value = "true",
}: FieldProps & { checked?: boolean; value?: string }) {
  const form = useContext(PostedContext)?.form;
  return (
    <label class="check">
      <input type="checkbox" name={name} value={value} checked={form ? form.all(name).includes(value) : checked} />
      <span class={hidesLabel ? "unseen" : undefined}>
        {label}
        {hint && <small>{hint}</small>}
      </span>
    </label>
  );
}

/** With `sendsAtOnce`, choosing or dropping a file sends the form. */
export function FileDrop({
  sendsAtOnce,
  multiple,
  ...field
}: FieldProps & { sendsAtOnce?: boolean; multiple?: boolean }) {
  return (
    <div class="drop">
      <Field
        {...field}
        control={(attributes) => (
          <input type="file" required multiple={multiple} data-sends={sendsAtOnce} {...attributes} />
        )}
      />
    </div>
  );
}

/** A form that is nothing but its button. */
export function ActionButton({ quiet = true, children, ...form }: FormProps & { quiet?: boolean }) {
  return (
    <Form {...form} class="alone">
      <button class={quiet ? "outline secondary" : undefined}>{children}</button>
    </Form>
  );
}
