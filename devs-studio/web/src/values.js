// Values as the command line takes them, such as `5min`, turned into Rust.

/** @type {[constructor: string, seconds: number, spellings: string][]} */
const UNITS = [
  ["nanos", 1e-9, "ns|nanoseconds?"],
  ["micros", 1e-6, "us|microseconds?"],
  ["millis", 1e-3, "ms|milliseconds?"],
  ["secs", 1, "s|secs?|seconds?"],
  ["mins", 60, "mins?|minutes?"],
  ["hours", 3600, "h|hours?"],
  ["days", 86400, "d|days?"],
];
const SPELLINGS = UNITS.map((unit) => unit[2]).join("|");
const PART = new RegExp(String.raw`(\d+(?:\.\d+)?) ?(${SPELLINGS})(?![a-z_])`, "gi");
const TIME = new RegExp(String.raw`(?<![\w.])${PART.source}(?: ?${PART.source})*\b`, "gi");
const NUMBER = /^-?[\d_.]+$/;
const DISTRIBUTIONS =
  /^(constant|uniform|exp|exponential|(positive_|log_)?normal|triangular|erlang|gamma|weibull|pareto|poisson|binomial|geometric|empirical)$/;

/**
 * Changes only what would not compile as it is.
 * @param {string} text
 * @param {string} type
 * @param {SourceEnum[]} enums
 * @returns {string}
 */
export function asRust(text, type, enums) {
  const value = text.trim();
  if (value === "" || value.includes('"')) return text;
  const [name, held] = typeParts(type);
  const inner = (/** @type {string} */ part) => asRust(part, held, enums);
  const [called, given] = callParts(value);
  const isList = /^\[[^;]*\]$/.test(value) && isBalanced(value.slice(1, -1));
  const items = split(isList ? value.slice(1, -1) : value);

  if (name === "Option") return called === "Some" ? `Some(${inner(given[0] ?? "")})` : inner(value);
  if (name === "Vec" && (isList || (items.length > 1 && !/[|<]/.test(value))))
    return `vec![${items.map(inner).join(", ")}]`;
  if (name === "Schedule") return schedule(value, items, inner);
  if (name === "PerJob" && isList) return byClass(items);
  if (name === "PerJob" || name === "Distribution") return distribution(value);
  if (/^f(32|64)$/.test(name) && /^-?\d+$/.test(value)) return `${value}.0`;
  if (/^(Time|Duration|f32|f64)$/.test(name) && value === "inf") return `${name}::INFINITY`;
  if (name === "Time" && isTime(value)) return `Time::${constructorOf(value)}`;

  for (const [variant, fields] of variantsOf(name, enums).map(callParts)) {
    if (variant !== called) continue;
    const values = given.map((it, at) => asRust(it, fields[at] ?? "", enums));
    return `${name}::${variant}${fields.length > 0 ? `(${values.join(", ")})` : ""}`;
  }
  return withDurations(value);
}

/** @param {string} value */
const isTime = (value) => value.replace(TIME, "") === "";

/** @param {string} value */
const withDurations = (value) => value.replace(TIME, (time) => `Duration::${constructorOf(time)}`);

/** @param {string} value Such as `exponential(5min)`. */
function distribution(value) {
  const [called, given] = callParts(value);
  if (!DISTRIBUTIONS.test(called) || given.length === 0) return withDurations(value);
  // Only the number of stages or trials is an integer.
  const isCount = (/** @type {number} */ at) => at === 0 && /^(erlang|binomial)$/.test(called);
  const list = given.map((it, at) => asRust(it, isCount(at) ? "u32" : "f64", [])).join(", ");
  const values = called === "empirical" && given.length > 1 ? `[${list}]` : list;
  return `Distribution::${called === "exp" ? "exponential" : called}(${values})`;
}

/** @param {string[]} items An array has one type, so constants beside a distribution become one. */
function byClass(items) {
  const values = items.map(distribution);
  const isMixed = values.some((it) => it.startsWith("Distribution::"));
  /** @type {(item: string) => string} */
  const alike = (item) =>
    isMixed && (isTime(item) || NUMBER.test(item)) ? `constant(${item})` : item;
  return `[${items.map(alike).map(distribution).join(", ")}]`;
}

/**
 * @param {string} value One value, or steps such as `[2 for 8h, 4 for 16h]`.
 * @param {string[]} items
 * @param {(value: string) => string} inner
 */
function schedule(value, items, inner) {
  const level = (/** @type {string} */ text) => (inner(text) === "inf" ? "UNLIMITED" : inner(text));
  const steps = items.map((it) => it.split(" for "));
  if (steps.some((step) => step.length !== 2)) return level(value);
  const pairs = steps.map(([it, length]) => `(${level(it)}, ${asRust(length, "Duration", [])})`);
  return `Schedule::new([${pairs.join(", ")}])`;
}

/**
 * The pieces between the commas that stand outside all brackets.
 * @param {string} list
 * @param {string} brackets Those that open, and then those that close.
 */
function split(list, brackets = "([{}])") {
  const pieces = [""];
  let depth = 0;
  for (const letter of list) {
    const at = brackets.indexOf(letter);
    if (at >= 0) depth += at < brackets.length / 2 ? 1 : -1;
    if (letter === "," && depth === 0) pieces.push("");
    else pieces[pieces.length - 1] += letter;
  }
  return pieces.map((it) => it.trim()).filter(Boolean);
}

/** @param {string} text What lies between the outer brackets of `f(1) + g(2)` is not. */
function isBalanced(text) {
  let depth = 0;
  return [...text].every((it) => (depth += +"([{".includes(it) - +")]}".includes(it)) >= 0);
}

/**
 * @param {string} text Such as `uniform(1s, 2s)`, or a bare word.
 * @returns {[name: string, given: string[]]}
 */
function callParts(text) {
  const [, name = "", list = ""] = /^(\w+)\s*(?:\((.*)\))?$/.exec(text) ?? [];
  return isBalanced(list) ? [name, split(list)] : ["", []];
}

/**
 * @param {string} type Such as `Vec<TimeIn<B>>`.
 * @returns {[name: string, held: string]} Its name, and the first type between its `<` and `>`.
 */
function typeParts(type) {
  const [, name = "", list = ""] = /^(?:\w+::)*(\w+)(?:<(.*)>)?$/.exec(type.trim()) ?? [];
  return [name.replace(/^(Time|Duration)In$/, "$1"), split(list, "<([])>")[0] ?? ""];
}

/** @type {(name: string, enums: SourceEnum[]) => string[]} */
const variantsOf = (name, enums) => enums.flatMap((it) => (it.name === name ? it.variants : []));

/** @param {string} word A unit of time. @returns {(typeof UNITS)[number] | undefined} */
export const unitOf = (word) => UNITS.find((it) => new RegExp(`^(${it[2]})$`, "i").test(word));

/** @param {string} time Such as `1h30min`, which is counted in its last unit. */
function constructorOf(time) {
  let [name, length, seconds] = ["", 0, 0];
  for (const [, number, unit] of time.matchAll(PART)) {
    [name, length] = unitOf(unit) ?? ["", NaN];
    seconds += Number(number) * length;
  }
  const [count, total] = [seconds / length, seconds].map((it) => Number(it.toPrecision(15)));
  if (Number.isInteger(count)) return `from_${name}(${count})`;
  return `from_secs_f64(${/[.e]/.test(String(total)) ? total : `${total}.0`})`;
}

/**
 * Values to suggest.
 * @param {string} type
 * @param {SourceEnum[]} enums
 * @returns {string[]}
 */
export function examplesOf(type, enums) {
  const [name, held] = typeParts(type);
  const drawn = ["exponential(5min)", "uniform(1min, 3min)", "2min"];
  if (name === "Option") return examplesOf(held, enums);
  if (name === "Distribution") return drawn;
  if (name === "PerJob") return [...drawn, "[exponential(5min), 2min]"];
  if (name === "Duration") return ["30s", "5min", "2h"];
  if (name === "bool") return ["true", "false"];
  if (name === "Schedule")
    return held === "bool" ? ["[true for 8h, false for 16h]"] : ["2", "[2 for 8h, 4 for 16h]"];
  return variantsOf(name, enums).filter((variant) => /^\w+$/.test(variant));
}

/**
 * A type without those generics of its model that have a default: `PerJob<A, B>` becomes `PerJob`.
 * @param {string} type
 * @param {SourceModel["generics"]} generics
 */
export function plainType(type, generics) {
  const open = generics.flatMap((it) => (it.default === null ? [] : [it.name])).join("|");
  const last = new RegExp(`(<(${open})(, (${open}))*>)|(, (${open}))+(?=>)`, "g");
  return type.replace(/\b(Time|Duration)In<\w+>/g, "$1").replace(last, "");
}
