// Questions that take the whole page until they are answered.

import { html } from "../../../devs-page/web/src/dom.js";
import { withCode } from "../../../devs-page/web/src/text.js";
import { discard, type } from "./binding.js";
import { button, iconButton, labelled, menu, tick } from "./controls.js";
import { drafts } from "./drafts.js";
import { reasonOf } from "./server.js";
import { passing, redraw } from "./state.js";

/** @type {Dialog | null} */
let focused = null;

/** @param {Dialog} dialog */
export function open(dialog) {
  passing.dialog = dialog;
  redraw();
}

export function close() {
  passing.dialog?.closed?.();
  passing.dialog = null;
  // Closing it before it is removed hands the focus back.
  document.querySelector("dialog")?.close();
  redraw();
}

export function dialogView() {
  const { dialog } = passing;
  if (!dialog) return null;
  /** @param {{ target: HTMLDialogElement }} event */
  const drawn = ({ target }) => {
    if (!target.open) target.showModal();
    // One question may follow another in the same dialog.
    const first = target.querySelector("[autofocus]");
    if (first instanceof HTMLElement && dialog !== focused) first.focus();
    focused = dialog;
  };
  /** @param {Event} event */
  const cancel = (event) => {
    event.preventDefault();
    close();
  };
  return html(
    "dialog",
    {
      "aria-label": dialog.title,
      class: dialog.size ?? "",
      drawn,
      cancel,
    },
    html(
      "div",
      { class: "heading" },
      html("h2", {}, dialog.title),
      iconButton("close", "Close", close),
    ),
    dialog.content(),
  );
}

/**
 * A form. What is typed in it is a draft until the form is sent or closed.
 * @param {Question} question
 */
export function ask({ title, about = "", note, warning, fields, verb, answer, remove }) {
  let refusal = "";
  const bindings = fields.map(({ name, label, value = "" }) => ({
    key: `${about}/${title}/${name}`,
    label: `${title}: ${label}`,
    value,
  }));
  /** @param {number} at */
  const valueAt = (at) => drafts.get(bindings[at].key)?.text ?? bindings[at].value;

  /** @param {() => Promise<unknown>} action */
  const finish = async (action) => {
    try {
      await action();
      close();
    } catch (error) {
      refusal = reasonOf(error);
      redraw();
    }
  };
  /** @param {Event} event */
  const submit = (event) => {
    event.preventDefault();
    const values = fields.map(({ name }, at) => [name, valueAt(at).trim()]);
    finish(() => answer(Object.fromEntries(values)));
  };
  const content = () => [
    html(
      "form",
      { submit },
      note && html("p", { class: "hint" }, withCode(note)),
      fields.map((field, at) =>
        control(field, valueAt(at), at === 0, (text) => type(bindings[at], text)),
      ),
      warning && html("p", { class: "message warning" }, withCode(warning)),
      refusal && html("p", { class: "message error", role: "alert" }, withCode(refusal)),
      html(
        "div",
        { class: "actions" },
        remove && button("Delete", () => finish(remove), { class: "danger" }),
        button("Cancel", close),
        html("button", { class: "primary", autofocus: fields.length === 0 }, verb),
      ),
    ),
  ];
  open({ title, content, closed: () => bindings.forEach(({ key }) => discard(key)) });
}

/**
 * @param {QuestionField} field
 * @param {string} value
 * @param {boolean} autofocus
 * @param {(text: string) => void} change
 */
function control(field, value, autofocus, change) {
  const { name, label, options, suggestions, example = "", help, isOptional, isFlag } = field;
  if (isFlag) return tick(label, value !== "", (checked) => change(checked ? "yes" : ""));
  if (options) return labelled(label, menu(options, value, change, { autofocus }), help);
  const box = html("input", {
    value,
    autofocus,
    placeholder: example,
    required: !isOptional,
    spellcheck: "false",
    autocomplete: "off",
    list: suggestions ? `${name}-suggestions` : null,
    input: (event) => change(event.target.value),
    focus: (event) => event.target.select(),
  });
  const items = suggestions?.map((it) => html("option", { value: it }));
  const list = items && html("datalist", { id: `${name}-suggestions` }, items);
  const caption = [label, isOptional && html("small", {}, " optional")];
  return labelled(caption, [box, list], help && withCode(help));
}
