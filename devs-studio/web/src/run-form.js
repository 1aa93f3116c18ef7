// The form of a run, made from the top model's parameters. Each field is a key of the run file.

import { code, hint, html } from "../../../devs-page/web/src/dom.js";
import { withCode } from "../../../devs-page/web/src/text.js";
import { saved } from "./binding.js";
import { button, labelled, menu, section, textBox, tick } from "./controls.js";
import { makeTop } from "./part-actions.js";
import { ownModel, picture, summary } from "./project.js";
import { currentRun, editRun, programName, programOf, runName, setEntries } from "./runs.js";
import { attempt, command } from "./server.js";
import { known, redraw, reveal } from "./state.js";

const OWN_FIELDS = ["end", "warm_up", "seed", "replications", "compare", "sample", "every"];

/** @type {Set<string>} Parameters that are to be swept, and have no values yet. */
const aboutToSweep = new Set();

/**
 * @param {SavedRun} run
 * @param {RunTable} table
 * @param {string} name
 * @param {string} placeholder
 */
function entryBox(run, table, name, placeholder) {
  const key = `${run.file}/${table}/${name}`;
  /** @param {string} text */
  const save = (text) => setEntries(run, [table, name, text]);
  const binding = {
    key,
    label: `${name} of ${runName(run)}`,
    value: run.form[table][name] ?? "",
    save,
  };
  return textBox(binding, { placeholder });
}

/** @param {SavedRun} run */
export function runForm(run) {
  const { program, model, defaults } = programOf(run);
  const { settings, sweep } = run.form;
  /** @type {(label: string, name: string, placeholder: string) => HTMLElement} */
  const setting = (label, name, placeholder) =>
    labelled(label, entryBox(run, "settings", name, placeholder));
  /** @param {boolean} on */
  const compare = (on) => attempt(setEntries(run, ["settings", "compare", on ? "true" : ""]));
  /** @param {boolean} on */
  const optimise = (on) => attempt(command(() => ({ command: "optimise", on })));
  const setElsewhere = ["version", run.inputs && "input", picture().programs.length > 1 && "model"];
  const others = Object.keys(settings).filter(
    (name) => ![...OWN_FIELDS, ...setElsewhere].includes(name),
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
        setting("Run for", "end", program?.end ?? "such as 8h"),
        setting("Warm-up", "warm_up", program?.warm_up ?? "none"),
        setting("Replications", "replications", "1"),
        setting("Seed", "seed", "0"),
      ),
      hint("Replications are repeats with other random numbers. They give a 95% interval."),
      others.map((name) => setting(name, name, "")),
      strayInputs(run, model),
    ),
    section(
      "Parameters",
      null,
      parameters.map((it) => parameterField(run, it, defaults[it.name])),
      model && parameters.length === 0 && hint(`${model.name} has no parameters.`),
      strayEntries(run, model),
      (Object.keys(sweep).length > 0 || "compare" in settings) &&
        tick("Compare each value with the first", settings.compare === "true", compare),
    ),
    section(
      "Plot over time",
      null,
      html(
        "div",
        { class: "pairs" },
        setting("Watched variable", "sample", "none"),
        setting("Every", "every", "such as 5min"),
      ),
      hint(withCode("Give its path, such as `station.cars`.")),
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
