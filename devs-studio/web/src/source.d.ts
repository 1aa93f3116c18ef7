// What the source says. It mirrors devs-edit/src/picture.rs.

interface Picture {
  models: SourceModel[];
  blocks: SourceModel[];
  messages: { name: string }[];
  enums: SourceEnum[];
  programs: Program[];
}

interface SourceEnum {
  name: string;
  variants: string[];
}

interface Excerpt {
  file: string;
  start: number;
  end: number;
  line: number;
  indent: number;
  text: string;
}

interface SourceModel {
  id: string;
  name: string;
  doc: string;
  generics: { name: string; default: string | null }[];
  inputs: SourcePort[];
  outputs: SourcePort[];
  parameters: SourceVariable[];
  statistics: SourceVariable[];
  atomic: SourceAtomic | null;
  coupled: SourceCoupled | null;
  opaque: Excerpt[];
  source: Excerpt;
}

interface Named {
  name: string;
  doc: string;
  source: Excerpt;
}

interface SourcePort extends Named {
  payload: string;
  lanes: string | null;
}

interface SourceVariable extends Named {
  type: string;
  value: string | null;
  watched: boolean;
}

interface SourceAtomic {
  style: string;
  state: SourceVariable[];
  methods: Method[];
  addable: { role: string; port: string | null }[];
}

interface Method extends Named {
  role: string | null;
  port: string | null;
}

interface SourceCoupled {
  formalism: string;
  constants: SourceVariable[];
  components: SourceComponent[];
  couplings: { from: End; to: End; source: Excerpt }[];
  select: { members: string[]; source: Excerpt }[];
  finalize: Excerpt | null;
}

interface SourceComponent extends Named {
  type: string;
  model: string | null;
  /** Of a pool, the model of its members. */
  member: string | null;
  size: { kind: "one" | "array" | "vec" };
  inputs: Socket[];
  outputs: Socket[];
  arguments: { name: string; value: string }[];
  expression: Excerpt | null;
}

interface Socket {
  name: string;
  payload: string | null;
  lanes: string | null;
}

interface End {
  component: string | null;
  element: string | null;
  port: string;
  lane: string | null;
}

interface Target {
  end: End;
  refusal: string | null;
}

interface Program {
  model: string | null;
  name: string | null;
  end: string | null;
  warm_up: string | null;
}

interface PartName {
  kind: string;
  key: string | number;
}

/** One of devs-edit/src/edit.rs. */
type Edit = { edit: string } & Record<string, unknown>;
