// Values as the manual writes them, against the Rust that it gives for them.

import assert from "node:assert/strict";
import { test } from "node:test";

import { asRust, examplesOf, plainType } from "../src/values.js";

const ENUMS = [{ name: "Route", variants: ["Random", "Weighted(Vec<f64>)"] }];
const [MINUTES, HOURS] = ["Duration::from_mins(2)", "Duration::from_hours(8)"];

test("a value in the words of the command line becomes Rust", () => {
  for (const [type, text, rust] of [
    ["PerJob<A, B>", "exp(2min)", `Distribution::exponential(${MINUTES})`],
    ["Option<PerJob<A, B>>", "2 minutes", MINUTES],
    ["PerJob", "[2min, 8h]", `[${MINUTES}, ${HOURS}]`],
    [
      "PerJob",
      "[exp(5), 2min]",
      `[Distribution::exponential(5.0), Distribution::constant(${MINUTES})]`,
    ],
    ["Distribution", "erlang(3, 2min)", `Distribution::erlang(3, ${MINUTES})`],
    ["Distribution", "empirical(1, 2)", "Distribution::empirical([1.0, 2.0])"],
    ["Option<Schedule<f64, B>>", "10", "10.0"],
    [
      "Schedule<f64>",
      "[1 for 8h, 0 for inf]",
      `Schedule::new([(1.0, ${HOURS}), (0.0, Duration::INFINITY)])`,
    ],
    ["Schedule<usize, B>", "inf", "UNLIMITED"],
    ["Option<Vec<TimeIn<B>>>", "2min, 8h", "vec![Time::from_mins(2), Time::from_hours(8)]"],
    ["Route<A, B>", "Random", "Route::Random"],
    ["Route<A, B>", "Weighted([3, 1])", "Route::Weighted(vec![3.0, 1.0])"],
  ]) {
    assert.equal(asRust(text, type, ENUMS), rust);
    assert.equal(asRust(rust, type, ENUMS), rust);
  }
});

test("Rust stays as it was typed", () => {
  for (const [type, text] of [
    ["PerJob", "by_job(|job, rng| f(job, rng))"],
    ["Option<Vec<f64>>", "weights"],
    ["Vec<u8>", "HashMap::<u8, u8>::new().into_keys().collect()"],
    ["Option<f64>", "None"],
    ["Option<f64>", "Some(a).or(b)"],
    ["Distribution", "uniform(a, b).pick(c)"],
    ["String", '"5min"'],
    ["Route", "usual"],
  ]) {
    assert.equal(asRust(text, type, ENUMS), text);
  }
});

test("a field shows its choices, and a type without generics that nobody gave", () => {
  assert.deepEqual(examplesOf("Route<A, B>", ENUMS), ["Random"]);
  const generics = ["A", "B"].map((name) => ({ name, default: "()" }));
  const types = ["Option<PerJob<A, B>>", "Schedule<usize, B>", "Option<DurationIn<B>>"];
  assert.deepEqual(
    types.map((it) => plainType(it, generics)),
    ["Option<PerJob>", "Schedule<usize>", "Option<Duration>"],
  );
});
