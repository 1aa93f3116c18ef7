// What the server sends and takes (src/studio), and what the page's modules hand one another.

interface Known {
  revision: number;
  project: {
    folder: string;
    version: number;
    picture: Picture;
    cascades: Record<string, string>;
    files: Record<string, Excerpt>;
    problems: Problem[];
  };
  history: { undo: string | null; redo: string | null };
  builder: { is_busy: boolean; is_optimised: boolean; crates: number };
  build: {
    version: number;
    has_succeeded: boolean;
    problems: Problem[];
    programs: ({ defaults: Record<string, unknown> | null } | null)[];
  };
  runs: SavedRun[];
  run?: RunStatus;
}

interface Problem {
  level: "error" | "warning";
  message: string;
  detail: string;
  at: { file: string; line: number; from: number; to: number } | null;
  place: { model: string; part: PartName | null } | null;
}

type RunTable = "settings" | "parameters" | "sweep";

interface SavedRun {
  file: string;
  form: Record<RunTable, Record<string, string>>;
  inputs: TimedMessage[] | null;
  problem: string | null;
}

interface TimedMessage {
  time: string;
  port: string;
  value: string;
}

interface RunStatus {
  number: number;
  run: SavedRun;
  version: number;
  phase: "building" | "running" | "done" | "cancelled" | "failed" | "refused" | "unbuilt";
  console: { text: string; is_cut: boolean; progress: string | null };
  has_report: boolean;
  outputs: { messages: TimedMessage[]; is_cut: boolean } | null;
}

type RunEdit =
  | { kind: "set"; entries: { table: RunTable; key: string; text: string }[] }
  | { kind: "set_inputs"; before: TimedMessage[]; after: TimedMessage[] }
  | { kind: "copy"; name: string }
  | { kind: "delete" };

type Command =
  | { command: "edit"; edit: Edit; version: number; label: string; burst?: string }
  | { command: "edit_run"; file: string; edit: RunEdit }
  | { command: "run"; file: string; program: number }
  | { command: "optimise"; on: boolean }
  | { command: "undo" | "redo" | "cancel" };

interface Draft {
  label: string;
  text: string;
  base: string;
  at: number;
}

/** Where the user is. An empty field means the usual choice. */
type Place = Record<"view" | "model" | "part" | "file" | "run" | "tab", string>;

/** What a reload forgets. */
interface Passing {
  isConnected: boolean;
  notice: Notice | null;
  dialog: Dialog | null;
  reveal: { key: string; line?: number } | null;
}

interface Notice {
  text: string;
  level: "info" | "warning" | "error";
}

/** A text box, and the value in a file that it edits. */
interface Binding {
  key: string;
  label: string;
  value: string;
  /** `base` is the value that the typing began from. */
  save(text: string, base: string): Promise<unknown>;
  /** Whether code may be saved while it is still being typed. */
  isSettled?(text: string): boolean;
  /** Whether Enter saves it. */
  isLine?: boolean;
}

/** A stretch of a line of code, which counts from 0. */
interface CodeMark {
  line: number;
  from: number;
  to: number;
  level: string;
}

interface Dialog {
  title: string;
  size?: "wide";
  content(): (Node | string | false | null | undefined)[];
  closed?(): void;
}

interface Question {
  title: string;
  /** Tells its drafts from those of the same question about something else. */
  about?: string;
  note?: string;
  warning?: string;
  fields: QuestionField[];
  verb: string;
  answer(values: Record<string, string>): Promise<unknown>;
  remove?(): Promise<unknown>;
}

interface QuestionField {
  name: string;
  label: string;
  value?: string;
  example?: string;
  help?: string;
  options?: [value: string, text: string][];
  suggestions?: string[];
  isOptional?: boolean;
  isFlag?: boolean;
}

/** A part of a model, as the lists show it. */
interface ListedPart {
  /** Its kind and key, as in `component:till`. */
  id: string;
  part: PartName;
  title: string;
  detail: string;
  /** A coupling and a select rule have none. */
  doc?: string;
  source: Excerpt;
}
