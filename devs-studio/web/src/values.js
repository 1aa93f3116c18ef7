// Values as the command line takes them, such as `5min`, turned into Rust.

/** @type {Record<string, [constructor: string, seconds: number]>} */
const UNITS = {
  ns: ["nanos", 1e-9],
  us: ["micros", 1e-6],
  ms: ["millis", 1e-3],
  s: ["secs", 1],
  min: ["mins", 60],
  h: ["hours", 3600],
  d: ["days", 86400],
};
const TIME = /(?<![\w.])(\d+(?:\.\d+)?) ?(ns|us|ms|s|min|h|d)\b/g;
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
  if (!/Duration|Distribution/.test(type) || value.includes('"')) return text;
  return value.replace(DISTRIBUTION, "Distribution::").replace(TIME, (_, number, unit) => {
    const [name, length] = UNITS[unit];
    if (!number.includes(".")) return `Duration::from_${name}(${number})`;
    const seconds = String(Number((number * length).toPrecision(15)));
    return `Duration::from_secs_f64(${/[.e]/.test(seconds) ? seconds : `${seconds}.0`})`;
  });
}

/** @param {string} type Values to suggest for it. */
export function examplesOf(type) {
  if (type.includes("Distribution")) return ["exponential(5min)", "uniform(1min, 3min)", "2min"];
  if (type.includes("Duration")) return ["30s", "5min", "2h"];
  return type === "bool" ? ["true", "false"] : [];
}
