// Choosing a model, to add as a component or to swap in.

import { hint, html } from "../../../devs-page/web/src/dom.js";
import { withCode } from "../../../devs-page/web/src/text.js";
import { button, icon, section } from "./controls.js";
import { ask, open } from "./dialog.js";
import { edit } from "./editing.js";
import { freeName, picture, summary } from "./project.js";
import { go, redraw, reveal } from "./state.js";

/** @param {SourceModel} model */
function groupOf({ id }) {
  const module = id.split("::").at(-2) ?? "";
  return module === "blocks" ? "Ready-made blocks" : `More blocks: ${module}`;
}

/**
 * @param {string} title
 * @param {SourceModel} holder
 * @param {(model: SourceModel) => void} choose
 */
function openPalette(title, holder, choose) {
  let search = "";
  /** @param {SourceModel} model */
  const card = (model) => {
    const [inputs, outputs] = [model.inputs, model.outputs].map((ports) =>
      ports.map(({ name }) => name).join(", "),
    );
    const content = [
      html("b", {}, icon(model.coupled ? "coupled" : "atomic"), model.name),
      html("span", {}, withCode(summary(model.doc))),
      html(
        "small",
        {},
        [inputs && `in: ${inputs}`, outputs && `out: ${outputs}`].join("  ").trim(),
      ),
    ];
    return button(content, () => choose(model), { class: "choice", "aria-label": model.name });
  };
  const content = () => {
    /** @type {(text: string) => boolean} */
    const matches = (text) => text.toLowerCase().includes(search.trim().toLowerCase());
    /** @param {SourceModel[]} models */
    const found = (models) =>
      models.filter((it) => it !== holder && matches(it.name + summary(it.doc)));
    const [own, blocks] = [found(picture().models), found(picture().blocks)];
    const groups = new Map([["This project", own], ...Map.groupBy(blocks, groupOf)]);
    const all = [...own, ...blocks];
    const best = all.find(({ name }) => name.toLowerCase() === search.trim().toLowerCase());
    const box = html("input", {
      type: "search",
      value: search,
      autofocus: true,
      placeholder: "Search, and press Enter for the best match",
      "aria-label": "Search",
      input: ({ target }) => {
        search = target.value;
        redraw();
      },
      keydown: (event) => {
        if (event.key !== "Enter" || all.length === 0) return;
        event.preventDefault();
        choose(best ?? all.find(({ name }) => matches(name)) ?? all[0]);
      },
    });
    const sections = [...groups].map(
      ([name, models]) =>
        models.length > 0 &&
        section(name, null, html("div", { class: "choices" }, models.map(card))),
    );
    return [
      box,
      html("div", { class: "palette" }, sections, !all.length && hint("Nothing matches.")),
    ];
  };
  open({ title, size: "wide", content });
}

/**
 * @param {SourceModel} model
 * @returns {QuestionField[]}
 */
function genericsFields({ name, generics }) {
  const [first] = generics;
  if (!first || first.default === "Nanos") return [];
  if (name === "Pool") {
    const suggestions = picture().models.map((model) => model.name);
    return [{ name: "generics", label: "The model of its members", suggestions }];
  }
  const names = generics.map(({ name }) => name).join(", ");
  /** @type {Record<string, string>} By the default of the first generic. */
  const helps = {
    "()": "Leave it empty, unless each job carries data of a type of your own.",
    Job: "Leave it empty for numbered jobs, or give the type of its messages, such as `u64`.",
  };
  const usual = first.default
    ? ` If it is left empty, \`${first.name}\` is \`${first.default}\`.`
    : "";
  const help = helps[first.default ?? ""] ?? `The types in \`${name}<${names}>\`.${usual}`;
  return [{ name: "generics", label: "Of type", help, isOptional: first.default !== null }];
}

/** @param {SourceModel} holder */
export function askNewComponent(holder) {
  openPalette("Add a component", holder, (model) =>
    ask({
      title: `Add ${model.name} to ${holder.name}`,
      note: summary(model.doc),
      fields: [
        { name: "name", label: "Name", value: freeName(holder, model.name) },
        ...genericsFields(model),
        { name: "count", label: "How many", isOptional: true, help: "For an array of them." },
      ],
      verb: "Add",
      answer: async (values) => {
        const request = { edit: "add_component", model: holder.id, of: model.id, ...values };
        await edit(`add ${values.name}`, request);
        go({ part: `component:${values.name}` });
        reveal("canvas");
      },
    }),
  );
}

/**
 * @param {SourceModel} holder
 * @param {string} component
 */
export function askSwap(holder, component) {
  openPalette(`Swap the model of ${component}`, holder, (model) =>
    ask({
      title: `Swap in ${model.name} for ${component}`,
      note: "Couplings, parameters and statistics stay where the new model has the same names. The others are removed.",
      fields: genericsFields(model),
      verb: "Swap",
      answer: (values) =>
        edit(`swap ${component}`, {
          edit: "swap_component",
          model: holder.id,
          component,
          of: model.id,
          ...values,
        }),
    }),
  );
}
