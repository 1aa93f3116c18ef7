// Numbers, doc comments and source code, made readable.

import { code, html } from "./dom.js";

/** @type {[string, number][]} */
const TIME_UNITS = [
  ["Myr", 365 * 86400e6],
  ["kyr", 365 * 86400e3],
  ["yr", 365 * 86400],
  ["d", 86400],
  ["h", 3600],
  ["min", 60],
  ["s", 1],
  ["ms", 1e-3],
  ["us", 1e-6],
  ["ns", 1e-9],
  ["ps", 1e-12],
  ["fs", 1e-15],
  ["as", 1e-18],
  ["zs", 1e-21],
  ["ys", 1e-24],
  ["rs", 1e-27],
  ["qs", 1e-30],
];

const RUST_TOKEN = new RegExp(
  [
    String.raw`(?<comment>//.*|/\*[\s\S]*?\*/)`,
    String.raw`(?<literal>"(?:[^"\\]|\\[\s\S])*"|'(?:[^'\\]|\\.)'|\b\d[\d_]*(?:\.\d+)?\w*|\b(?:true|false)\b)`,
    String.raw`\b(?<keyword>as|break|const|continue|else|enum|fn|for|if|impl|in|let|loop|match|mod|move|mut|pub|return|self|struct|use|while)\b`,
    String.raw`\b(?<typename>[A-Z]\w*)`,
  ].join("|"),
  "g",
);

/** @param {number} number */
export function grouped(number) {
  return number.toLocaleString("en");
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/**
 * @param {number} number
 * @param {number} digits How many are significant. Whole numbers keep all of theirs.
 */
export function rounded(number, digits = 6) {
  const size = Math.abs(number);
  if (size !== 0 && (size < 1e-4 || size >= 1e15)) {
    return Number(number.toPrecision(digits)).toExponential();
  }
  const whole = Math.ceil(Math.log10(size + 1));
  return String(Number(number.toPrecision(Math.max(digits, whole))));
}

/**
 * The unit in which a span of time reads best, and its length in seconds.
 * @param {number} seconds
 * @returns {[string, number]}
 */
export function timeUnit(seconds) {
  // Times are written in seconds elsewhere, so a longer unit must be worth the change.
  const longest = seconds >= 3 * 3600 ? seconds / 3 : Math.min(seconds, 1);
  return TIME_UNITS.find(([, length]) => length <= longest) ?? ["s", 1];
}

/**
 * Reads `2.5s`, `3 min` or a bare number of seconds. `NaN` for anything else.
 * @param {string} text
 */
export function parseSeconds(text) {
  const [, number, unit] = /^\s*(-?[\d.]+(?:e[-+]?\d+)?)\s*([a-z]*)\s*$/i.exec(text) ?? [];
  return Number(number) * (TIME_UNITS.find(([name]) => name === (unit || "s"))?.[1] ?? NaN);
}

/**
 * The height to plot for a value: a number, a time in seconds, the mean of a tally, or the length
 * of a collection.
 * @param {string} text
 */
export function levelOf(text) {
  const mean = /^(?:Tally|Histogram) \{.*?\bmean: ([^,]+)/.exec(text);
  if (mean) return Number(mean[1]);
  if (!/^[[{]/.test(text)) return parseSeconds(text.replace(/^Some\((.*)\)$/, "$1"));
  if (text.includes("…")) return Number(/\((\d+) items\)$/.exec(text)?.[1]);
  let inside = text.slice(1, -1).replace(/"(?:[^"\\]|\\.)*"/g, "_");
  const innermost = /[[{(][^[\]{}()]*[\]})]/g;
  while (inside.search(innermost) >= 0) inside = inside.replace(innermost, "_");
  return inside ? inside.split(",").length : 0;
}

/**
 * A long time in the unit that suits it, as in `2.5 d`. Nothing for a short one.
 * @param {string} time
 */
export function inLargerUnit(time) {
  const seconds = parseSeconds(time);
  const [unit, length] = timeUnit(seconds);
  return length > 1 && !time.endsWith(unit) ? `${rounded(seconds / length, 3)} ${unit}` : "";
}

/**
 * An array's name with its length, which in brackets would read as one element.
 * @param {string} name
 * @param {number | null} len
 */
export function repeated(name, len) {
  return len === null ? name : `${name} ×${len}`;
}

/**
 * @param {string} text
 * @param {number} most
 */
export function shortened(text, most) {
  const letters = [...text];
  return letters.length > most ? letters.slice(0, Math.max(most - 1, 0)).join("") + "…" : text;
}

/**
 * A struct's fields without its name, for where there is little room.
 * @param {string} value
 */
export function bareFields(value) {
  return value.replace(/^\w+ \{ (.*?)( \})?$/, "$1");
}

/**
 * @param {string} name
 * @param {number | null} index
 */
export function indexed(name, index) {
  return index === null ? name : `${name}[${index}]`;
}

/**
 * Text in which backticks mark code.
 * @param {string} text
 */
export function withCode(text) {
  // A doc comment links to an item as [`Job`] or [`Job`](super::Job), and the page has no such item.
  const unlinked = text.replace(/\[(`[^`]+`)\](\([\w:]+\))?/g, "$1");
  return unlinked.split(/`([^`]+)`/).map((part, at) => (at % 2 ? code(part) : part));
}

/**
 * A doc comment's paragraphs, lists and code.
 * @param {string} doc
 */
export function prose(doc) {
  if (!doc.trim()) return null;

  /** @param {string} text */
  const paragraphs = (text) =>
    text
      .split(/\n\s*\n|\n(?=\s*[-*] )/)
      .map((part) => part.trim() && html("p", {}, withCode(part)));
  const blocks = doc.split(/^\s*```.*\n?/m);
  const parts = blocks.map((block, at) => (at % 2 ? sourceCode(block) : paragraphs(block)));
  return html("div", { class: "prose" }, ...parts);
}

/** @param {string} source */
export function sourceCode(source) {
  const listing = html("pre", { class: "source" });
  let done = 0;
  for (const match of source.matchAll(RUST_TOKEN)) {
    const [sort] = Object.entries(match.groups ?? {}).find(([, text]) => text) ?? [""];
    listing.append(source.slice(done, match.index), html("span", { class: sort }, match[0]));
    done = match.index + match[0].length;
  }
  listing.append(source.slice(done));
  return listing;
}
