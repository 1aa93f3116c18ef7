// The canteen of docs/tutorial-studio.md, built with queueing blocks, against queueing theory.

import assert from "node:assert/strict";

import { testStudio } from "./studio.js";

/** @typedef {import("./studio.js").Studio} Studio */

const CHOICE = `#[on(diner)]
fn on_diner(&mut self, diner: Job, out: &mut impl ChooserOutbox, cx: &mut Context) -> Duration {
if cx.rng().chance(self.share) { out.coffee(diner) } else { out.leave(diner) }
Duration::INFINITY
}`;

/** Cobham's formula gives the waits of staff and students. The coffee machine is an M/M/1 queue. */
const WAITS = { 1: [90, 360, 80], 2: [10.52, 16.83, 80] };

testStudio(
  "a student builds a canteen, and gets the waits of theory",
  "canteen",
  async (studio) => {
    await drawTheCounter(studio);
    await writeTheChooser(studio);
    await drawTheCoffeeCorner(studio);
    await compareTills(studio);
  },
);

/** @param {Studio} studio */
async function drawTheCounter(studio) {
  await studio.do("New coupled model", { Name: "Canteen" });
  await studio.click("Make it the top");
  await studio.do("Add a parameter", { Name: "tills", Type: "usize", Default: "1" });
  await studio.click("Add component");
  await studio.see(".choice", "from a Batch, or from Job::copies.");
  await studio.press("Escape");
  for (const [Name, rate, kind] of [
    ["staff", "10", "0"],
    ["students", "20", "1"],
  ]) {
    await studio.addComponent("Arrivals", { Name });
    await studio.set("rate", rate);
    await studio.set("per", "1h");
    await studio.set("class", kind);
  }
  await studio.addComponent("Station", { Name: "counter" });
  await studio.see('#values-order option[value="Priority"]');
  await studio.set("service", "exponential(90s)");
  await studio.set("servers", "tills");
  await studio.set("order", "Priority");
  await studio.couple("staff.job", "counter.job");
  await studio.couple("students.job", "counter.job");
  await studio.shoot("station");
}

/** @param {Studio} studio */
async function writeTheChooser(studio) {
  await studio.do("New atomic model", { Name: "Chooser", Style: "handlers" });
  await studio.do("Add an input port", { Name: "diner", Carries: "Job" });
  await studio.do("Add an output port", { Name: "coffee", Carries: "Job" });
  await studio.do("Add an output port", { Name: "leave", Carries: "Job" });
  await studio.do("Add a parameter", { Name: "share", Type: "f64", Default: "0.4" });
  await studio.built();
  assert.equal(await studio.page.locator(".handler-card .message").count(), 0);
  await studio.type("Chooser::on_diner", CHOICE.replace("Duration::INFINITY", "0"));
  await studio.holds(/\n +0\n/);
  await studio.see(".handler-card .message.error", /expected Duration,.*ZERO/, {
    timeout: 300_000,
  });
  await studio.type("Chooser::on_diner", CHOICE);
  await studio.holds(/leave\(diner\) \}\s+Duration::INFINITY/);
}

/** @param {Studio} studio */
async function drawTheCoffeeCorner(studio) {
  await studio.choose("Canteen");
  await studio.addComponent("Chooser", { Name: "chooser" });
  await studio.addComponent("Station", { Name: "machine" });
  await studio.set("service", "exponential(2min)");
  await studio.addComponent("Exit", { Name: "exit" });
  await studio.couple("counter.done", "chooser.diner");
  await studio.couple("chooser.coffee", "machine.job");
  await studio.couple("chooser.leave", "exit.job");
  await studio.couple("machine.done", "exit.job");
  await studio.press("Escape");
  for (const [Name, Formula] of [
    ["staff_wait", "counter.class[0].wait.mean()"],
    ["student_wait", "counter.class[1].wait.mean()"],
    ["coffee_wait", "machine.wait.mean()"],
  ]) {
    await studio.do("Add a statistic", { Name, Type: "f64", Formula });
  }
  await studio.do("Extract…", { Name: "CoffeeCorner", chooser: true, machine: true });
  await studio.press("Escape");
  await studio.built();
  await studio.shoot("canteen");
}

/** @param {Studio} studio */
async function compareTills(studio) {
  await studio.click("Runs");
  await studio.set("Also report", "counter.utilisation");
  await studio.see('#choices-sample option[value="coffee_corner.machine.waiting"]');
  await studio.set("Watched variable", "counter.waiting");
  await studio.holds(/every = "30s"/, ".devs/run.toml");
  await studio.set("Every", "");
  await studio.run("refused");
  await studio.see(".results .message.error", "with “Every”");
  await studio.set("Watched variable", "");

  await studio.set("Run for", "30d");
  await studio.set("Warm-up", "1d");
  await studio.set("Replications", "20");
  await studio.set("Watched variable", "counter.waiting");
  await studio.click("Sweep tills");
  await studio.see('[aria-label="Sweep tills"][aria-pressed="true"]');
  await studio.set("tills", "1, 2");
  await studio.run();
  await studio.click("Console");
  const printed = await studio.page.locator(".console").innerText();
  for (const [tills, waits] of Object.entries(WAITS)) {
    const row = new RegExp(`^${tills} .*`, "m").exec(printed)?.[0] ?? "";
    const estimates = [...row.matchAll(/([\d.]+) ± ([\d.]+)/g)];
    [...waits, 0.75 / Number(tills)].forEach((theory, at) => {
      const [, mean, halfWidth] = estimates[at].map(Number);
      assert.ok(Math.abs(mean - theory) < 2 * halfWidth, `${theory} in\n${printed}`);
    });
  }
  await studio.shoot("canteen-console");
}
