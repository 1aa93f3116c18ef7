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
const DISTRIBUTION =
  /^(?=(constant|exponential|uniform|\w*normal|triangular|erlang|gamma|weibull|pareto)\()/;

/**
 * Changes only what would not compile as it is.
 * @param {string} text
 * @param {string} type
 */
export function asRust(text, type) {
  const value = text.trim();
  if (/^f(32|64)$/.test(type) && /^-?\d+$/.test(value)) return `${value}.0`;
  if (!/^Time$|Duration|Distribution/.test(type) || value.includes('"')) return text;
  const kind = type === "Time" && value.replace(TIME, "") === "" ? "Time" : "Duration";
  return value
    .replace(DISTRIBUTION, "Distribution::")
    .replace(TIME, (time) => `${kind}::${constructorOf(time)}`);
}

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

/** @param {string} type Values to suggest for it. */
export function examplesOf(type) {
  if (type.includes("Distribution")) return ["exponential(5min)", "uniform(1min, 3min)", "2min"];
  if (type.includes("Duration")) return ["30s", "5min", "2h"];
  return type === "bool" ? ["true", "false"] : [];
}
