// The inputs of a run and the outputs that it gave, on one time axis and as lists.

import { code, hint, html } from "../../../devs-page/web/src/dom.js";
import { button, emptyState, icon, iconButton, row, section } from "./controls.js";
import { ask } from "./dialog.js";
import { editRun, programOf } from "./runs.js";
import { redraw } from "./state.js";
import { roundStep, secondsOf, timeAxis, timeText } from "./time-axis.js";

const HOUR = 3600;

/** @type {Map<string, number>} The seconds that the axis shows, for each run that was zoomed. */
const spans = new Map();

/**
 * @param {SavedRun} run
 * @param {SourcePort[]} ports
 * @param {TimedMessage} message
 */
function askInput(run, ports, message) {
  const before = run.inputs ?? [];
  const isOld = before.includes(message);
  const names = ports.map(({ name, lanes }) => (lanes ? `${name}[0]` : name));
  /** @param {TimedMessage[]} inputs Those of one time keep their order. */
  const store = (inputs) => {
    const after = inputs.toSorted((a, b) => secondsOf(a.time) - secondsOf(b.time));
    return editRun(run, { kind: "set_inputs", before, after });
  };
  const types = ports.map(({ name, payload }) => `\`${name}\` takes \`${payload}\``).slice(0, 4);
  ask({
    title: isOld ? "Change an input" : "Add an input",
    fields: [
      {
        name: "value",
        label: "Value",
        value: message.value,
        help: `${types.join(", ")}.`,
        isOptional: ports.some(({ payload }) => payload === "()"),
      },
      { name: "time", label: "Time", value: message.time, example: "90s" },
      { name: "port", label: "Port", value: message.port || names[0], suggestions: names },
    ],
    verb: isOld ? "Change" : "Add",
    answer: ({ time, port, value }) => {
      const given = { time, port, value };
      return store(isOld ? before.map((it) => (it === message ? given : it)) : [...before, given]);
    },
    remove: isOld ? () => store(before.filter((it) => it !== message)) : undefined,
  });
}

/**
 * @param {SavedRun} run
 * @param {TimedMessage[]} messages
 */
function usualSpan(run, messages) {
  const end = secondsOf(run.form.settings.end ?? programOf(run).program?.end ?? "") || Infinity;
  const last = Math.max(0, ...messages.map(({ time }) => secondsOf(time) || 0));
  // With few messages, the axis holds still while more are clicked in.
  const least = messages.length < 10 ? HOUR : 0;
  return Math.min(end, Math.max(last > 0 ? roundStep(last * 1.05) : HOUR, least));
}

/**
 * @param {SavedRun} run
 * @param {RunStatus["outputs"] | undefined} given The outputs, unless there was no single run.
 */
export function messagesView(run, given) {
  const { model } = programOf(run);
  if (!model || model.inputs.length + model.outputs.length === 0) {
    return emptyState(
      `${model?.name ?? "The top model"} has no ports`,
      hint("To try a model on inputs of your own, choose one that has ports as the top model."),
    );
  }
  const [inputs, outputs] = [run.inputs ?? [], given?.messages ?? []];
  const canAdd = run.inputs !== null && model.inputs.length > 0;
  const span = spans.get(run.file) ?? usualSpan(run, [...inputs, ...outputs.slice(0, 30)]);
  /** @param {number} factor */
  const zoom = (factor) => {
    spans.set(run.file, roundStep(Math.min(Math.max(span * factor, 1e-7), 1e10)));
    redraw();
  };
  /** @param {TimedMessage} message */
  const change = (message) => askInput(run, model.inputs, message);
  /** @type {(messages: TimedMessage[], port: string) => TimedMessage[]} */
  const at = (messages, port) => messages.filter((it) => it.port.split("[")[0] === port);
  /** @type {import("./time-axis.js").Lane[]} */
  const lanes = model.inputs.map(({ name, lanes }) => {
    /** @param {string} time */
    const add = (time) => change({ time, port: lanes ? `${name}[0]` : name, value: "" });
    return {
      port: name,
      side: "input",
      messages: at(inputs, name),
      add: canAdd ? add : undefined,
      change,
    };
  });
  for (const { name } of model.outputs)
    lanes.push({ port: name, side: "output", messages: at(outputs, name) });

  /** @param {TimedMessage} message */
  const cells = ({ time, port, value }) => [html("span", {}, time), code(port), code(value)];
  const addOne = () => change({ time: inputs.at(-1)?.time ?? "0s", port: "", value: "" });
  const advice = canAdd ? "Click on an input’s lane to send a message at that time, then run." : "";
  return html(
    "div",
    { class: "sheet messages", "data-key": "messages" },
    html(
      "div",
      { class: "heading" },
      hint(run.inputs ? advice : ["The inputs come from ", code(run.form.settings.input), "."]),
      html("small", {}, `up to ${timeText(span)}`),
      iconButton("less", "Show more time", () => zoom(1.6)),
      iconButton("add", "Show less time", () => zoom(0.4)),
    ),
    timeAxis(lanes, span),
    html(
      "div",
      { class: "pairs" },
      section(
        "Inputs",
        canAdd && button([icon("add"), "Add an input"], addOne, { class: "quiet" }),
        inputs.map((message) => row(cells(message), false, () => change(message))),
        model.inputs.length === 0 && hint(`${model.name} has no input ports.`),
      ),
      section(
        "Outputs",
        null,
        outputs.map((message) => html("div", { class: "row" }, cells(message))),
        !given && hint("They appear after a run without replications or a sweep."),
        given?.messages.length === 0 && hint("The run gave none."),
        given?.is_cut && hint(`These are the first ${outputs.length}.`),
      ),
    ),
  );
}
