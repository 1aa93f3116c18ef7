// Adding ports, parameters, state, statistics and select rules.

import { ask } from "./dialog.js";
import { edit } from "./editing.js";
import { DESCRIPTION } from "./model-list.js";
import { anyModel, picture } from "./project.js";
import { asRust } from "./values.js";

const VALUE_TYPES = ["Duration", "f64", "u64", "usize", "bool", "Distribution", "String"];
const STATE_TYPES = ["Time", "VecDeque<u64>", "Vec<u64>", "Option<u64>", "Count", "Tally", "Level"];
/** @type {Record<string, string>} How a formula gets a number from a collector. */
const MEANS = { Tally: ".mean()", Histogram: ".mean()", Level: ".mean(cx.now())" };

/** @type {(example: string, suggestions: string[]) => QuestionField} */
const typeField = (example, suggestions) => ({ name: "type", label: "Type", example, suggestions });

/** @type {(example: string) => QuestionField} */
const nameField = (example) => ({ name: "name", label: "Name", example });

/** @param {string} example */
function portFields(example) {
  const suggestions = [
    ...picture().messages.map(({ name }) => name),
    "u64",
    "f64",
    "Time",
    "Job",
    "()",
  ];
  const help = "The type of its messages. `()` is a bare signal.";
  return [
    nameField(example),
    { name: "payload", label: "Carries", example: "u64", suggestions, help },
    { name: "lanes", label: "Number of lanes", isOptional: true, help: "For an array of ports." },
  ];
}

/** @param {SourceModel} model */
function statisticFields({ coupled }) {
  const suggestions = coupled?.components.flatMap(({ name, model }) =>
    (anyModel(model)?.statistics ?? []).map(
      (it) => `${name}.${it.name}${MEANS[it.type.split("<")[0]] ?? ""}`,
    ),
  );
  const help = coupled
    ? "It can use the statistics of the components."
    : "Leave it out for a collector that the handlers feed, such as a `Tally`.";
  const example = coupled ? (suggestions?.[0] ?? "till.wait.mean()") : "self.waits.mean()";
  return [
    nameField("mean_wait"),
    typeField("f64", ["f64", "u64", "Duration", "Tally", "Count", "Level", "Histogram"]),
    { name: "value", label: "Formula", example, suggestions, help, isOptional: !coupled },
  ];
}

/**
 * @param {SourceModel} model
 * @param {string} kind
 * @returns {[title: string, note: string, fields: QuestionField[]]}
 */
function questionOf(model, kind) {
  /** @type {(label: string) => QuestionField} */
  const value = (label) => {
    const help = "A value such as `2.5`, `3min` or `exponential(5min)`, or any Rust.";
    return { name: "value", label, isOptional: true, help };
  };
  const handler = model.atomic ? " It gets a handler, for you to fill in." : "";
  switch (kind) {
    case "input":
      return ["Add an input port", `Messages come in through it.${handler}`, portFields("job")];
    case "output":
      return ["Add an output port", "Messages go out through it.", portFields("done")];
    case "parameter":
      return [
        "Add a parameter",
        "It is set from outside, and stays the same during a run.",
        [nameField("service"), typeField("Duration", VALUE_TYPES), value("Default")],
      ];
    case "state":
      return [
        "Add a state variable",
        "The handlers read and change it, as `self.name`.",
        [
          nameField("waiting"),
          typeField("VecDeque<u64>", [...VALUE_TYPES, ...STATE_TYPES]),
          { ...value("Initial value"), help: "Otherwise zero, or empty." },
          { name: "watched", label: "Watch it: plot it on the timeline", isFlag: true },
        ],
      ];
    default:
      return ["Add a statistic", "It is a result of the run.", statisticFields(model)];
  }
}

/**
 * @param {SourceModel} model
 * @param {string} kind
 */
export function askToAdd(model, kind) {
  if (kind === "select") return askSelectRule(model);
  const [title, note, fields] = questionOf(model, kind);
  /** @type {Question["answer"]} */
  const answer = ({ watched, ...values }) =>
    edit(`add ${values.name}`, {
      edit: `add_${kind}`,
      model: model.id,
      ...values,
      value: values.value && asRust(values.value, values.type, picture().enums),
      watched: !!watched,
    });
  ask({ title, note, about: model.id, fields: [...fields, DESCRIPTION], verb: "Add", answer });
}

/** @param {SourceModel} model */
function askSelectRule(model) {
  const names = model.coupled?.components.slice(0, 2).map(({ name }) => name) ?? [];
  /** @type {Question["answer"]} */
  const answer = ({ members }) =>
    edit("add a select rule", {
      edit: "add_select",
      model: model.id,
      members: members.split(/\s*,\s*/),
    });
  ask({
    title: "Add a select rule",
    about: model.id,
    note: "When all of these are due at the same time, the first one named goes first. Without a rule, the higher one in the picture does.",
    fields: [{ name: "members", label: "Components", example: names.reverse().join(", ") }],
    verb: "Add",
    answer,
  });
}
