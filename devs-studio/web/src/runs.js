// Which run is chosen, which program it is for, and starting it.

import { saved } from "./binding.js";
import { drafts } from "./drafts.js";
import { anyModel, picture } from "./project.js";
import { attempt, command } from "./server.js";
import { go, known, notify, place } from "./state.js";

export const currentRun = () => known.runs.find(({ file }) => file === place.run) ?? known.runs[0];

/** @param {SavedRun} run */
export const isUnnamed = (run) => run.file === known.runs[0].file;

/** @param {SavedRun} run */
export const runName = (run) =>
  isUnnamed(run) ? "Quick run" : run.file.replace(/^runs\/|\.toml$/g, "");

/** @param {Program} program */
export const programName = (program) => program.name ?? anyModel(program.model)?.name ?? "";

/** @param {SavedRun} run Of several programs, the run file names one by its key `model`. */
export function programOf(run) {
  const { programs } = picture();
  const number = Math.max(
    programs.findIndex((it) => programName(it) === run.form.settings.model),
    0,
  );
  /** @type {Program | undefined} */
  const program = programs[number];
  const defaults = known.build.programs[number]?.defaults ?? {};
  return { number, program, defaults, model: anyModel(program?.model) };
}

/** @type {(run: SavedRun, edit: RunEdit) => Promise<void>} */
export const editRun = ({ file }, edit) => command(() => ({ command: "edit_run", file, edit }));

/** @type {(run: SavedRun, ...entries: [RunTable, string, string][]) => Promise<void>} */
export const setEntries = (run, ...entries) =>
  editRun(run, {
    kind: "set",
    entries: entries.map(([table, key, text]) => ({ table, key, text })),
  });

export const isRunning = () => ["building", "running"].includes(known.run?.phase ?? "");

export const cancelRun = () => attempt(command(() => ({ command: "cancel" })));

export async function startRun() {
  // Leaving a text box saves it.
  if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
  await saved();
  const run = currentRun();
  const program = programOf(run).number;
  const warn = () => drafts.size > 0 && notify("This run leaves out your unsaved text.", "warning");
  attempt(command(() => ({ command: "run", file: run.file, program })).then(warn));
  go({ view: "runs", tab: place.tab === "messages" ? place.tab : "" });
}
