// The data that the page is given. `Description` mirrors devs-core's, the rest src/report/*.rs.

interface Data {
  description: { top: string; tick: string; models: Model[] };
  /** SVG by model name. Rare variants such as `Row#900` have none of their own. */
  pictures: Record<string, { couplings: string; flow: string }>;
  /** Both are absent from a page of documentation. */
  results?: Results;
  run?: Run;
}

interface Model {
  name: string;
  doc: string;
  kind: "textbook" | "handlers" | "update" | "classic" | "parallel" | "super_dense";
  instantaneous: boolean;
  resolution: string | null;
  inputs: Port[];
  outputs: Port[];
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
  port_index: Index | null;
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
  /** Which of several runs the timeline shows. */
  recorded: string | null;
  failure: { time: string; path: string; message: string } | null;
  swept: string[];
  /** One for each combination of swept values. */
  points: Point[];
  points_left_out: number;
  statistics_left_out: number;
}

interface Point {
  values: string[];
  statistics: Statistic[];
}

interface Statistic {
  name: string;
  /** The number, or the mean over the replications. */
  number: number | null;
  /** The exact value, where `number` would lose something. */
  text: string | null;
  interval: [number, number] | null;
  histogram: Histogram | null;
}

interface Histogram {
  /** Each is a lower edge, an upper edge and a count. */
  bins: [number, number, number][];
  below: number;
  above: number;
}

interface Run {
  /** How many planned, unplanned and confluent events the whole run had. */
  totals: number[];
  atomics: number;
  activity: { start: number; width: number; counts: number[][] };
  busiest: Busy[];
  busiest_groups: Busy[];
  films: Film[];
  detail: Detail;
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
  frames: { time: string; png: string }[];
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
type MessageRow = [position: number, event: number | null, hops: HopRow[]];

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
  plots: { variable: number; name: string; top: number }[];
  /** The model, or the element of an array, that is plotted and that a click opens. */
  shown: Instance | null;
}

/** Something with a column of its own on the timeline. */
interface Mark {
  x: number;
  y: number;
  event: RunEvent;
  /** An `output` comes before its event in a parallel round; an `entry` is from outside. */
  sort: "event" | "output" | "entry";
}

interface Arrow {
  from: Mark;
  fromY: number;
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
