// The form of a run, made from the top model's parameters. Each field is a key of the run file.

import { code, hint, html } from "../../../devs-page/web/src/dom.js";
import { withCode } from "../../../devs-page/web/src/text.js";
import { saved } from "./binding.js";
import { button, labelled, menu, section, textBox, tick } from "./controls.js";
import { makeTop } from "./part-actions.js";
import { ownModel, pathsBelow, picture, summary } from "./project.js";
import { currentRun, editRun, programName, programOf, runName, setEntries } from "./runs.js";
import { attempt, command } from "./server.js";
import { known, redraw, reveal } from "./state.js";
import { roundStep, secondsOf, timeText } from "./time-axis.js";

/** @type {Record<string, string>} The label of each setting that always has a field. */
const LABELS = {
  end: "Run for",
  warm_up: "Warm-up",
  replications: "Replications",
  seed: "Seed",
  compare: "Compare each value with the first",
  statistics: "Also report",
  sample: "Watched variable",
  every: "Every",
};

/** @param {string} message From the model's command line, which names flags and not fields. */
export function inFormWords(message) {
  return message.replace(/`--([\w-]+) ([^`]+)`|`?--([\w-]+)`?/g, (whole, first, value, alone) => {
    const label = LABELS[(first ?? alone).replaceAll("-", "_")];
    return label ? `“${label}”${value ? ` = \`${value}\`` : ""}` : whole;
  });
}

/** @type {Set<string>} Parameters that are to be swept, and have no values yet. */
const aboutToSweep = new Set();

/**
 * @param {SavedRun} run
 * @param {RunTable} table
 * @param {string} name
 * @param {string} placeholder
 * @param {string[]} suggestions
 */
function entryBox(run, table, name, placeholder, suggestions = []) {
  const key = `${run.file}/${table}/${name}`;
  /** @param {string} text */
  const save = (text) =>
    setEntries(
      run,
      [table, name, text],
      ...(table === "settings" && name === "sample" ? stepFor(text) : []),
    );
  const binding = {
    key,
    label: `${name} of ${runName(run)}`,
    value: run.form[table][name] ?? "",
    save,
  };
  if (suggestions.length === 0) return textBox(binding, { placeholder });
  const options = suggestions.map((value) => html("option", { value }));
  const list = html("datalist", { id: `choices-${name}` }, options);
  return [...textBox(binding, { placeholder, list: `choices-${name}` }), list];
}

/**
 * A plot needs a step, and a step needs a plot. So the two are set and cleared together.
 * @param {string} sample
 * @returns {[RunTable, string, string][]}
 */
function stepFor(sample) {
  const run = currentRun();
  if (sample.trim() === "") return [["settings", "every", ""]];
  const span = secondsOf(run.form.settings.end ?? programOf(run).program?.end ?? "");
  if ("every" in run.form.settings || !(span > 0 && span < Infinity)) return [];
  return [["settings", "every", timeText(roundStep(span / 200))]];
}

/** @param {SavedRun} run */
export function runForm(run) {
  const { program, model, defaults } = programOf(run);
  const { settings, sweep } = run.form;
  /** @type {(name: string, placeholder: string, suggestions?: string[]) => HTMLElement} */
  const setting = (name, placeholder, suggestions) =>
    labelled(LABELS[name] ?? name, entryBox(run, "settings", name, placeholder, suggestions));
  const paths = pathsBelow(model);
  const measured = paths.flatMap(([path, it]) => (it.statistics.length > 0 ? [path] : []));
  const watched = paths.flatMap(([path, { atomic }]) =>
    (atomic?.state ?? []).flatMap((it) => (it.watched ? [`${path}.${it.name}`] : [])),
  );
  /** @param {boolean} on */
  const compare = (on) => attempt(setEntries(run, ["settings", "compare", on ? "true" : ""]));
  /** @param {boolean} on */
  const optimise = (on) => attempt(command(() => ({ command: "optimise", on })));
  const setElsewhere = ["version", run.inputs && "input", picture().programs.length > 1 && "model"];
  const others = Object.keys(settings).filter(
    (name) => ![...Object.keys(LABELS), ...setElsewhere].includes(name),
  );
  const parameters = model?.parameters ?? [];
  return [
    section(
      "Settings",
      null,
      modelMenu(run),
      html(
        "div",
        { class: "pairs" },
        setting("end", program?.end ?? "such as 8h"),
        setting("warm_up", program?.warm_up ?? "none"),
        setting("replications", "1"),
        setting("seed", "0"),
      ),
      hint("Replications are repeats with other random numbers. They give a 95% interval."),
      others.map((name) => setting(name, "")),
      strayInputs(run, model),
    ),
    section(
      "Parameters",
      null,
      parameters.map((it) => parameterField(run, it, defaults[it.name])),
      model &&
        parameters.length === 0 &&
        hint(
          `${model.name} has no parameters. To vary a value of a component, add a parameter ` +
            `to ${model.name}, and type its name as that value.`,
        ),
      strayEntries(run, model),
      (Object.keys(sweep).length > 0 || "compare" in settings) &&
        tick(LABELS.compare, settings.compare === "true", compare),
    ),
    measured.length > 0 &&
      section(
        "Statistics of components",
        null,
        setting("statistics", "none", ["*", ...measured]),
        hint(withCode(`Name a component, such as \`${measured[0]}\`, or \`*\` for all.`)),
      ),
    section(
      "Plot over time",
      null,
      html(
        "div",
        { class: "pairs" },
        setting("sample", "none", watched),
        setting("every", "such as 5min"),
      ),
      hint(withCode(`Give its path, such as \`${watched[0] ?? "station.cars"}\`.`)),
    ),
    section(
      "Speed",
      null,
      tick("Optimise: builds slowly, runs fast", known.builder.is_optimised, optimise),
    ),
  ];
}

/** @param {SavedRun} run */
function modelMenu(run) {
  const { programs, models } = picture();
  const { program } = programOf(run);
  if (!program)
    return html(
      "p",
      { class: "message warning" },
      withCode("`main` runs no model. Have it return `devs_run::main::<YourModel>()`."),
    );
  if (programs.length > 1) {
    /** @type {[string, string][]} */
    const options = programs.map((it) => [programName(it), programName(it)]);
    /** @param {string} name */
    const choose = (name) => attempt(setEntries(run, ["settings", "model", name]));
    return labelled("Top model", menu(options, programName(program), choose));
  }
  /** @type {[string, string][]} */
  const options = models.map(({ id, name }) => [id, name]);
  if (!ownModel(program.model)) options.unshift([program.model ?? "", programName(program)]);
  /** @param {string} id */
  const choose = (id) => models.filter((it) => it.id === id).forEach(makeTop);
  return labelled("Top model", menu(options, program.model ?? "", choose));
}

/**
 * @param {SavedRun} run
 * @param {SourceVariable} parameter
 * @param {unknown} reported Its default, as the program that was built gives it.
 */
function parameterField(run, { name, type, doc, value }, reported) {
  const mark = `${run.file}/${name}`;
  const isSwept =
    name in run.form.sweep || (aboutToSweep.has(mark) && !(name in run.form.parameters));
  /** @type {RunTable[]} */
  const [from, to] = isSwept ? ["sweep", "parameters"] : ["parameters", "sweep"];
  const toggle = async () => {
    await saved();
    const text = isSwept ? "" : (currentRun().form.parameters[name] ?? "");
    await setEntries(run, [from, name, ""], [to, name, text]);
    aboutToSweep[isSwept ? "delete" : "add"](mark);
    reveal(`${run.file}/${to}/${name}`);
    redraw();
  };
  const usual = reported === undefined || reported === null ? value : String(reported);
  const example = type === "Duration" ? "2min, 5min  or  2min..4min" : "1, 2, 5  or  1..4 step 0.5";
  const box = entryBox(run, from, name, isSwept ? example : (usual ?? "needs a value"));
  const sweep = button("Sweep", () => attempt(toggle()), {
    "aria-pressed": String(isSwept),
    "aria-label": `Sweep ${name}`,
    title: "Try several values",
  });
  const field = labelled([code(name), " ", html("small", {}, type)], box, withCode(summary(doc)));
  return html("div", { class: "parameter", "data-key": name }, field, sweep);
}

/**
 * @param {string} text
 * @param {() => Promise<void>} remove
 */
function leftover(text, remove) {
  const action = button("Remove", () => attempt(remove()));
  return html(
    "div",
    { class: "message warning heading" },
    html("span", {}, withCode(text)),
    action,
  );
}

/** @type {(run: SavedRun, model: SourceModel | undefined) => HTMLElement[]} */
function strayEntries(run, model) {
  return /** @type {const} */ (["parameters", "sweep"]).flatMap((table) =>
    Object.keys(run.form[table])
      .filter((name) => !model?.parameters.some((it) => it.name === name))
      .map((name) =>
        leftover(`The run sets \`${name}\`, which this model lacks.`, () =>
          setEntries(run, [table, name, ""]),
        ),
      ),
  );
}

/** @type {(run: SavedRun, model: SourceModel | undefined) => HTMLElement | false} */
function strayInputs(run, model) {
  const before = run.inputs ?? [];
  const after = before.filter(({ port }) =>
    model?.inputs.some(({ name }) => name === port.split("[")[0]),
  );
  const remove = () => editRun(run, { kind: "set_inputs", before, after });
  return (
    after.length < before.length &&
    leftover("The run has inputs for ports that this model lacks.", remove)
  );
}
