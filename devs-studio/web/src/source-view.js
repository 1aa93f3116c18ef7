// The Source tab: each file as text.

import { html } from "../../../devs-page/web/src/dom.js";
import { icon, row, section } from "./controls.js";
import { excerptBinding } from "./editing.js";
import { currentProblems, dot, markedEditor } from "./problems.js";
import { currentModel } from "./project.js";
import { go, known, place } from "./state.js";

export function sourceView() {
  const { files } = known.project;
  const names = Object.keys(files);
  const file =
    [place.file, currentModel()?.source.file].find((it) => it && it in files) ?? names[0];
  /** @param {string} name */
  const item = (name) => {
    const problems = currentProblems().filter(({ at }) => at?.file === name);
    const content = [icon("file"), html("span", {}, name), dot(problems)];
    return row(content, name === file, () => go({ file: name }), { title: name });
  };
  const box = { key: file, label: file, isSettled: () => true };
  const binding = excerptBinding(box, () => known.project.files[file], false);
  const [editor, obstacle] = file ? markedEditor(binding, files[file]) : [];
  const advice = "What you type is saved as you go. Your own editor can change the file too.";
  return html(
    "main",
    { "data-key": "source" },
    html(
      "nav",
      { class: "side", "aria-label": "Project" },
      section("Files", null, names.map(item)),
    ),
    html(
      "div",
      { class: "stage file" },
      html("div", { class: "tools" }, html("b", {}, file), html("small", {}, advice)),
      obstacle,
      html("div", { class: "sheet", "data-key": file }, editor),
    ),
  );
}
