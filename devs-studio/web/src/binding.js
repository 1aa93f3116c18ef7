// Ties a text box to a value in a file: typing makes a draft, and saving hands it to the server.

import { html } from "../../../devs-page/web/src/dom.js";
import { withCode } from "../../../devs-page/web/src/text.js";
import { drafts, setDraft } from "./drafts.js";
import { reasonOf } from "./server.js";
import { redraw } from "./state.js";

/** @type {Map<string, string>} Why the latest save was refused. */
export const refusals = new Map();
/** @type {Map<string, Promise<void>>} */
const saving = new Map();

/** How the server ends a refusal that is about one spot of the text. */
const POSITION = / \(at (\d+):(\d+)\)$/;

/**
 * @param {Binding} binding
 * @returns {CodeMark[]}
 */
export function refusalMarks({ key }) {
  const [, line, column] = (POSITION.exec(refusals.get(key) ?? "") ?? []).map(Number);
  return line ? [{ line: line - 1, from: column - 1, to: column, level: "error" }] : [];
}

/** @param {Binding} binding */
export const textOf = ({ key, value }) => drafts.get(key)?.text ?? value;

/** @param {Binding} binding */
function hasConflict({ key, value }) {
  const draft = drafts.get(key);
  return draft !== undefined && !saving.has(key) && draft.base !== value && draft.text !== value;
}

/**
 * @param {Omit<Binding, "save">} binding
 * @param {string} text
 */
export function type({ key, label, value }, text) {
  const base = drafts.get(key)?.base ?? value;
  const isUnchanged = text === value && !saving.has(key);
  refusals.delete(key);
  setDraft(key, isUnchanged ? null : { label, text, base, at: Date.now() });
}

/** @param {string} key */
export function discard(key) {
  refusals.delete(key);
  setDraft(key, null);
}

/** Resolves once the saves that have begun are over. */
export async function saved() {
  while (saving.size > 0) await Promise.all(saving.values());
}

/** @param {Binding} binding */
export function save(binding) {
  const { key } = binding;
  if (!drafts.has(key) || hasConflict(binding)) return;
  const attempt = async () => {
    const draft = drafts.get(key);
    if (!draft) return;
    try {
      if (draft.text !== binding.value || draft.base !== binding.value)
        await binding.save(draft.text, draft.base);
      const latest = drafts.get(key);
      refusals.delete(key);
      setDraft(key, latest && latest.text !== draft.text ? { ...latest, base: draft.text } : null);
    } catch (error) {
      refusals.set(key, reasonOf(error));
    }
  };
  const done = (saving.get(key) ?? Promise.resolve()).then(attempt).then(() => {
    if (saving.get(key) === done) saving.delete(key);
    redraw();
  });
  saving.set(key, done);
}

/**
 * What stands between a draft and its file, if anything does.
 * @param {Binding} binding
 */
export function obstacle(binding) {
  const { key, value } = binding;
  const draft = drafts.get(key);
  if (draft && hasConflict(binding)) {
    const keep = () => {
      setDraft(key, { ...draft, base: value });
      save(binding);
    };
    return html(
      "div",
      { class: "message warning conflict", role: "alert" },
      "This changed in the file while you typed. The file now has:",
      html("pre", {}, value || "(nothing)"),
      html("button", { click: keep }, "Keep mine"),
      html("button", { click: () => discard(key) }, "Take the file’s"),
    );
  }
  const refusal = draft && refusals.get(key);
  return refusal
    ? html(
        "p",
        { class: "message error", role: "alert" },
        "Not saved: ",
        withCode(refusal.replace(POSITION, "")),
      )
    : null;
}
