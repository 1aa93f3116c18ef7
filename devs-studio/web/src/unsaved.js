// A list of all typed text that is in no file, so that none is lost when its place has gone.

import { hint, html } from "../../../devs-page/web/src/dom.js";
import { discard, refusals } from "./binding.js";
import { button } from "./controls.js";
import { open } from "./dialog.js";
import { drafts } from "./drafts.js";
import { attempt } from "./server.js";
import { notify, passing } from "./state.js";

/** Text that is being typed is no news. */
function leftBehind() {
  const focused = document.activeElement?.getAttribute("data-focus");
  return [...drafts.keys()].filter((key) => key !== focused || refusals.has(key));
}

function content() {
  const items = [...drafts].map(([key, { label, text }]) => {
    const copy = () => attempt(navigator.clipboard.writeText(text).then(() => notify("Copied.")));
    return html(
      "section",
      { "data-key": key },
      html(
        "div",
        { class: "heading" },
        html("b", {}, label),
        button("Copy", copy),
        button("Discard", () => discard(key), { class: "danger" }),
      ),
      html("pre", { class: "console" }, text),
    );
  });
  const note =
    "This text is not in the source, so runs do not use it. It also waits where you typed it: go there and press Enter, or Ctrl+S in code.";
  return [
    hint(items.length ? note : "Everything is saved."),
    html("div", { class: "palette" }, items),
  ];
}

export function unsavedButton() {
  const count = passing.dialog ? 0 : leftBehind().length;
  const show = () => open({ title: "Unsaved text", size: "wide", content });
  return count > 0 && button(`Unsaved text (${count})`, show, { class: "unsaved" });
}
