// A model's documentation, as tables.

import { card, code, hint, html, table } from "./dom.js";
import { childOf, couplingText, lengthOf, modelNamed } from "./model.js";
import { linkTo } from "./route.js";
import { indexed, prose, repeated } from "./text.js";

/** @param {Instance} instance */
export function referenceCards(instance) {
  const { model } = instance;
  return [
    componentCard(instance),
    portCard("Input ports", model.inputs),
    portCard("Output ports", model.outputs),
    variableCard("Parameters", "Default", model.parameters),
    variableCard("Constants", "Value", model.constants),
    variableCard("State variables", "Starts as", model.state),
    variableCard("Statistics", "Formula", model.statistics),
    listCard("Couplings", model.couplings.map(couplingText), null),
    listCard(
      "Select rules",
      model.select.map(
        (rule) => `[${rule.map((it) => indexed(it.component, it.index)).join(", ")}]`,
      ),
      "When the components of a rule are due together, its first goes first. " +
        "Other ties go by declaration order.",
    ),
  ];
}

/** @param {Instance} instance */
function componentCard(instance) {
  const rows = instance.model.components.map((part) => [
    linkTo({ path: childOf(instance, part).path }, repeated(part.name, lengthOf(part))),
    code(part.model),
    code(part.value),
    prose(part.doc || modelNamed(part.model).doc.split("\n\n")[0]),
  ]);
  const headings = ["Name", "Model", "Made by", "Description"];
  return rows.length > 0 && card("Components", table(headings, rows));
}

/**
 * @param {string} title
 * @param {Port[]} ports
 */
function portCard(title, ports) {
  const rows = ports.map((port) => [
    html("b", {}, code(indexed(port.name, port.len))),
    code(port.type_name),
    prose(port.doc),
  ]);
  return rows.length > 0 && card(title, table(["Name", "Type", "Description"], rows));
}

/**
 * @param {string} title
 * @param {string} valueHeading
 * @param {Variable[]} variables
 */
function variableCard(title, valueHeading, variables) {
  const rows = variables.map((it) => [
    [html("b", {}, code(it.name)), it.watched && html("span", { class: "tag" }, "watched")],
    code(it.type_name),
    code(it.value),
    prose(it.doc),
  ]);
  return rows.length > 0 && card(title, table(["Name", "Type", valueHeading, "Description"], rows));
}

/**
 * @param {string} title
 * @param {string[]} lines
 * @param {string | null} explanation
 */
function listCard(title, lines, explanation) {
  const listing = html("pre", { class: "source" }, lines.join("\n"));
  return lines.length > 0 && card(title, listing, explanation && hint(explanation));
}
