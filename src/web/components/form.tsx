// Form components. When a form is rejected, its fields keep the typed values and show their own errors.
import { createContext, type ComponentChildren } from "preact";
import { useContext, useId } from "preact/hooks";
import { makeToken } from "../../tokens.js";
import type { FieldError } from "../../validation.js";
import { RenderContext, type RenderState } from "../render-context.js";
import { wordForPage } from "../wording.js";

const PostedContext = createContext<RenderState["posted"]>(undefined);

interface FormProps {
  /** The name of the page's action that handles this form. */
  name: string;
  /** What the form is about, such as a question's id. It distinguishes several forms that have the same action. */
  about?: string;
  /** The path to post to. The default is the current page. */
  to?: string;
  /** The text to show with a progress bar if the server is slow to respond. */
  progressLabel?: string;
  /** An action that app.js posts after each change, to refresh the elements that have `data-live-region`. */
  liveAction?: string;
  upload?: boolean;
  class?: string;
  children: ComponentChildren;
}

export function Form({
  name,
  about = "",
  to,
  progressLabel,
  liveAction,
  upload,
  children,
  class: className,
}: FormProps) {
  const { csrf, posted } = useContext(RenderContext);
  const isPosted = posted?.form.raw("form") === name && posted.form.raw("about") === about;
  return (
    <form
      method="post"
      action={to}
      class={className}
      enctype={upload ? "multipart/form-data" : undefined}
      data-progress-label={progressLabel}
      data-live={liveAction}
    >
      <HiddenFields values={{ csrf, form: name, about, once: makeToken() }} />
      <PostedContext.Provider value={isPosted ? posted : undefined}>{children}</PostedContext.Provider>
    </form>
  );
}

export function HiddenFields({ values }: { values: Record<string, string | undefined> }) {
  return (
    <>{Object.entries(values).map(([name, value]) => value && <input type="hidden" name={name} value={value} />)}</>
  );
}

interface FieldProps {
  name: string;
  label: string;
  hint?: ComponentChildren;
  /** Keeps the label for screen readers only. Use it when the field's position makes its meaning clear. */
  hideLabel?: boolean;
  /** An error that the view found. Errors from an action are shown automatically. */
  error?: string;
}

function useFieldError(name: string, label: string): string | undefined {
  const error = useContext(PostedContext)?.error;
  const { fieldsShowingErrors } = useContext(RenderContext);
  const { errors = [], field } = (error?.details ?? {}) as { errors?: FieldError[]; field?: string };
  // An error about one item of a list, such as "tags[2]", belongs to the field "tags".
  const fieldError = errors.find((item) => item.field === name || /^(.*)(?:\[\d+\])$/.exec(item.field)?.[1] === name);
  if (field !== name && !fieldError) return undefined;
  fieldsShowingErrors.add(fieldError?.field ?? name);
  return fieldError ? `${label} ${fieldError.message}.` : wordForPage(error!);
}

/** Shows an error about a whole list, such as the choices of a question. */
export function ListError({ name, label }: { name: string; label: string }) {
  const error = useFieldError(name, label);
  return error ? <p class="error">{error}</p> : null;
}

function Field({
  name,
  label,
  hint,
  hideLabel,
  control,
  error: viewError,
}: FieldProps & { control: (attributes: object) => ComponentChildren }) {
  const [id, error] = [useId(), useFieldError(name, label) ?? viewError];
  const note = error ?? hint;
  return (
    <div class="field">
      <label for={id} class={hideLabel ? "visually-hidden" : undefined}>
        {label}
      </label>
      {control({ id, name, "aria-invalid": error && "true", "aria-describedby": note && `${id}-note` })}
      {note && <small id={`${id}-note`}>{note}</small>}
    </div>
  );
}

function useFieldValue(name: string, initial: string | number | null | undefined): string {
  const form = useContext(PostedContext)?.form;
  return form?.values.has(name) ? form.raw(name) : String(initial ?? "");
}

type ValueFieldProps = FieldProps & { value?: string | number | null; placeholder?: string; required?: boolean };

export function Input({
  value,
  placeholder,
  required,
  type = "text",
  autocomplete = "off",
  ...field
}: ValueFieldProps & { type?: "text" | "number" | "password" | "date" | "search"; autocomplete?: string }) {
  const currentValue = useFieldValue(field.name, value);
  // A number uses a text input, so that the user sees Quizmint's error message instead of the browser's.
  const typeAttributes = type === "number" ? { type: "text", inputmode: "decimal" } : { type };
  const inputAttributes = {
    ...typeAttributes,
    placeholder,
    required,
    autocomplete,
    value: type === "password" ? undefined : currentValue,
  };
  return (
    <Field {...field} control={(attributes) => <input dir="auto" {...attributes} {...(inputAttributes as object)} />} />
  );
}

export function TextArea({ value, placeholder, required, rows = 3, ...field }: ValueFieldProps & { rows?: number }) {
  const currentValue = useFieldValue(field.name, value);
  // A browser drops the first line break in a textarea, so one is added to protect a value that starts with one.
  return (
    <Field
      {...field}
      control={(attributes) => (
        <textarea dir="auto" {...attributes} {...{ placeholder, required, rows }}>{`\n${currentValue}`}</textarea>
      )}
    />
  );
}

export type SelectOptions = readonly (string | readonly [value: string, text: string])[];

export function Select({ value, options, ...field }: ValueFieldProps & { options: SelectOptions }) {
  const currentValue = useFieldValue(field.name, value);
  const pairs = options.map((option) => (typeof option === "string" ? [option, option] : option));
  return (
    <Field
      {...field}
      control={(attributes) => (
        <select {...attributes}>
          {pairs.map(([item, text]) => (
            <option value={item} selected={item === currentValue}>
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
  hideLabel,
  checked = false,
  value = "true",
}: FieldProps & { checked?: boolean; value?: string }) {
  const form = useContext(PostedContext)?.form;
  return (
    <label class="check">
      <input type="checkbox" name={name} value={value} checked={form ? form.all(name).includes(value) : checked} />
      <span class={hideLabel ? "visually-hidden" : undefined}>
        {label}
        {hint && <small>{hint}</small>}
      </span>
    </label>
  );
}

/** A file input with a drop zone. With `autoSubmit`, choosing or dropping a file submits the form. */
export function FileDrop({
  autoSubmit,
  multiple,
  optional,
  ...field
}: FieldProps & { autoSubmit?: boolean; multiple?: boolean; optional?: boolean }) {
  return (
    <div class="drop">
      <Field
        {...field}
        control={(attributes) => (
          <input type="file" required={!optional} multiple={multiple} data-auto-submit={autoSubmit} {...attributes} />
        )}
      />
    </div>
  );
}

/** A form that contains only a button. */
export function ActionButton({ isSecondary = true, children, ...form }: FormProps & { isSecondary?: boolean }) {
  return (
    <Form {...form} class="button-form">
      <button class={isSecondary ? "outline secondary" : undefined}>{children}</button>
    </Form>
  );
}
