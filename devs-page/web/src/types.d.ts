// The data that the page is given. `Description` mirrors devs-core's, the rest src/report/*.rs.

interface Data {
  description: { top: string; tick: string; models: Model[] };
  /** SVG by model name. Rare variants such as `Row#900` have none of their own. */
  pictures: Record<string, { couplings: string; flow: string }>;
  /** Both are null in a page of documentation. */
  results: Results | null;
  run: Run | null;
}

interface Model {
  name: string;
  doc: string;
  kind: "textbook" | "handlers" | "update" | "classic" | "parallel" | "super_dense";
  instantaneous: boolean;
  resolution: string | null;
  inputs: Port[];
  outputs: Port[];
  /** For a pool, the name of its members' model. */
  member?: string;
  parameters: Variable[];
  constants: Variable[];
  state: Variable[];
  statistics: Variable[];
  handlers: Handler[];
  components: Component[];
  couplings: Coupling[];
  select: { component: string; index: number | null }[][];
  permits: string[];
}

interface Port {
  name: string;
  doc: string;
  type_name: string;
  len: number | null;
}

interface Variable {
  name: string;
  doc: string;
  type_name: string;
  value: string | null;
  watched: boolean;
}

interface Handler {
  name: string;
  role: string;
  port: string | null;
  doc: string;
  source: string;
}

interface Component {
  name: string;
  doc: string;
  model: string;
  size: "one" | { array: number } | { vec: number };
  stretches: { model: string; len: number }[];
  value: string | null;
}

interface Coupling {
  from: Endpoint;
  to: Endpoint;
  clauses: string | null;
  via: string | null;
}

interface Endpoint {
  component: string | null;
  index: Index | null;
  port: string;
  lane: Index | null;
}

type Index = "all" | { at: number } | { computed: string };

/** One use of a model in the tree. */
interface Instance {
  path: string;
  model: Model;
  parent: Instance | null;
  component: Component | null;
  index: number | null;
}

/** What the address says. */
interface Route {
  view: string;
  path: string;
  event: number | null;
}

interface Results {
  title: string | null;
  about: string | null;
  settings: [string, string][];
  parameters: [string, string][];
  ending: string;
  /** Which run of an experiment the events are from. */
  recorded: string | null;
  failure: { time: string | null; path: string; message: string; location: string | null } | null;
  swept: string[];
  /** The first so many of those are the columns of scenarios. */
  scenario_columns: number;
  /** One for each combination of swept values. */
  points: Point[];
  left_out: boolean;
  bands: { variables: Band[]; warm_up: number; left_out: boolean };
  warnings: string[];
  /** The warm-up that the samples suggest. */
  advice: string | null;
}

/** A sampled variable, at one in `stride` of its samples, with a line for each point. */
interface Band {
  name: string;
  stride: number;
  lines: Sample[][];
}

type Sample = [seconds: number, mean: number | null, interval: [number, number] | null];

interface Point {
  values: string[];
  statistics: Statistic[];
}

interface Statistic {
  name: string;
  text?: string;
  /** The value, or its mean over the replications. */
  number?: number;
  interval?: [number, number];
  bins?: Bin[];
  /** From the first point. */
  difference?: Statistic;
}

type Bin = [low: number, high: number, count: number];

interface Run {
  summary: Summary;
  curves: Curve[];
  films: Film[];
  films_left_out: boolean;
  spaces: SpaceFilm[];
  spaces_left_out: boolean;
  holds_the_end: boolean;
  detail: Detail;
}

/** Of the whole run. Counts come in threes: planned, unplanned and confluent events. */
interface Summary {
  totals: number[];
  atomics: number;
  bucket: string;
  bucket_seconds: number;
  buckets: number[][];
  busiest: Busy[];
  busiest_groups: Busy[];
}

/** A watched variable, at about one in `stride` of its model's events. */
interface Curve {
  path: string;
  name: string;
  stride: number;
  /** Whether it changes between events. */
  flows: boolean;
  /** The seconds at which a member of a pool left. */
  until: number | null;
  samples: [seconds: number, text: string][];
}

interface Busy {
  path: string;
  members: number;
  counts: number[];
}

interface Film {
  path: string;
  port: string;
  sent: number;
  stride: number;
  frames: [time: string, png: string][];
}

/** A cell space. Its shown cells have places, which count from 0 with the last axis fastest. */
interface SpaceFilm {
  path: string;
  shape: number[];
  /** Along each axis, one cell in so many is shown. */
  steps: number[];
  is_hexagonal: boolean;
  /** An infinite end of a range is null. */
  palette: { state: string | null; range: (number | null)[] | null; rgb: number[] }[];
  states: [text: string, fields: [name: string, text: string][]][];
  /**
   * Base64 of a LEB128 number for each change since the frame before: the places skipped, times
   * the number of states, plus the state.
   */
  frames: [time: string, changes: string][];
  is_rounded: boolean;
  is_thinned: boolean;
}

/** Something that the animation plays. */
interface Reel {
  name: string;
  times: string[];
  controls: HTMLElement[];
  screen: HTMLElement;
  note: string;
  /** Draws a frame, and says which of all it is. */
  show(frame: number): string;
}

/** The window of detail. Rows refer to other rows, and to `texts`, by number. */
interface Detail {
  texts: string[];
  /** Paths. */
  places: string[];
  /** Seconds at the first instant. */
  origin: number;
  /** The exact time, and the seconds since `origin`. */
  instants: [time: string, seconds: number][];
  steps: [instant: number, counter: number][];
  events: EventRow[];
  messages: MessageRow[];
  /** The state before an event that is the first of its model in the window. */
  before: Record<number, number[]>;
  /** Whether messages were left out of a round too large for the page. */
  thinned: boolean;
}

type EventRow = [
  step: number,
  place: number,
  kind: number,
  elapsed: number,
  planned: number,
  ...state: number[],
];

/** `position` is the number of events before it; `event` is its sender's, if in the window. */
type MessageRow = [position: number, event: number | null, hops: HopRow[], step: number];

/** `event` is the transition that the message caused at this port. */
type HopRow = [
  place: number,
  isOutput: number,
  port: number,
  lane: number | null,
  value: number,
  event: number | null,
];

type EventKind = "planned" | "unplanned" | "confluent" | "initial" | "input";

interface RunEvent {
  number: number;
  kind: EventKind;
  at: Instance;
  step: number;
  instant: number;
  elapsed: string;
  planned: string;
  /** The same model's event before this one. */
  previous: RunEvent | null;
  received: Hop[];
  sent: Message[];
}

interface Message {
  step: number;
  position: number;
  event: RunEvent | null;
  hops: Hop[];
}

/** A message at one port along its route. */
interface Hop {
  message: Message;
  at: Instance;
  isOutput: boolean;
  port: Port;
  lane: number | null;
  value: string;
  event: RunEvent | null;
}

/** A message's way along one coupling. */
interface Passage {
  from: Hop;
  to: Hop;
  /** The first event that it caused beyond `to`. */
  event: RunEvent | null;
}

/** A horizontal band of the timeline, for a component or one of the model's own ports. */
interface Lane {
  sort: "input" | "output" | "component";
  name: string;
  component: Component | null;
  /** The number of elements of an array. */
  len: number | null;
  top: number;
  /** Of the part that holds events. */
  height: number;
  /** Below the plots. */
  bottom: number;
  plots: Plot[];
  /** The model, or the element of an array, that is plotted and that a click opens. */
  shown: Instance | null;
}

/** Something with a column of its own on the timeline. */
interface Mark {
  x: number;
  y: number;
  step: number;
  /** `null` if it is outside the window. */
  event: RunEvent | null;
  /** An `output` comes before its event in a parallel round; an `entry` is from outside. */
  sort: "event" | "output" | "entry";
}

interface Arrow {
  from: Mark;
  /** `null` if it leaves the model, or its receiver's event is outside the window. */
  to: Mark | null;
  toY: number;
  passage: Passage;
}

/** The part of the timeline in sight. */
interface Viewport {
  left: number;
  /** Pixels for one unit of `Mark.x`. */
  scale: number;
  top: number;
  width: number;
  height: number;
}

interface Plot {
  /** Its number among the model's state variables. */
  variable: number;
  name: string;
  top: number;
  height: number;
}

/** The marks of one instant, which stand side by side. */
interface Cluster {
  instant: number;
  first: Mark;
  last: Mark;
}

/** Everything on the timeline of one model. */
interface Scene {
  scope: Instance;
  lanes: Lane[];
  /** From left to right. */
  marks: Mark[];
  clusters: Cluster[];
  arrows: Arrow[];
  /** From an event to the planned event that followed it. */
  waits: [Mark, Mark][];
  markOf: Map<RunEvent, Mark>;
  /** The values of watched variables, by path and variable, once they have been plotted. */
  series: Map<string, Series>;
}

interface Series {
  /** Each change. One without a mark is the value that the window began with. */
  points: { mark: Mark | null; text: string; level: number }[];
  /** Of the levels, unless the values are words. */
  range: [number, number] | null;
}

type Palette = Record<string, string>;

/** A value written on a plot. */
type Reading = [text: string, x: number, y: number];
