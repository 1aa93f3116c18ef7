// The tutorial's car wash, from `devs new` to its numbers, with clicks and typed handlers alone.

import assert from "node:assert/strict";

import { testStudio } from "./studio.js";

/** @typedef {import("./studio.js").Studio} Studio */

/** The editor indents these as they are typed. */
const HANDLERS = {
  time_advance: `fn time_advance(&self) -> Duration {
if self.cars.is_empty() { Duration::INFINITY } else { self.left }
}`,
  output: `fn output(&self, out: &mut impl CarWashOutbox) {
out.clean(self.cars[0]);
}`,
  internal: `fn internal(&mut self) {
self.cars.pop_front();
self.left = self.wash;
}`,
};
const ARRIVAL = `#[on(car)]
fn arrive(&mut self, car: u64, cx: &mut Context) {
self.left = if self.cars.is_empty() { self.wash } else { self.left - cx.elapsed() };
self.cars.push_bak(car);
}`;

/** The tutorial's mean visits, and half the widths of their intervals. */
const VISITS = { "2min": [159.9, 0.42], "3min": [314.4, 2.1], "4min": [720, 14] };

testStudio(
  "a student builds the car wash, and gets the tutorial's numbers",
  "carwash",
  async (studio) => {
    await studio.shoot("start");
    await writeTheSystem(studio);
    await drawTheStreet(studio);
    await drawTheStudy(studio);
    await coupleWrongly(studio);
    await checkTheSystemAlone(studio);
    await compareMachines(studio);
  },
);

/** @param {Studio} studio */
async function writeTheSystem(studio) {
  const { page } = studio;
  await studio.do(
    "New atomic model",
    { Name: "CarWash", Description: "Washes one car at a time." },
    "new-atomic",
  );
  await studio.shoot("atomic-empty");
  await studio.do("Add an input port", { Name: "car", Carries: "u64" }, "add-input");
  await studio.do("Add an output port", { Name: "clean", Carries: "u64" });
  await studio.do("Add a parameter", { Name: "wash", Type: "Duration", Default: "3min" });
  await studio.do("Add a state variable", { Name: "left", Type: "Duration" });
  await studio.do("Add a state variable", { Name: "cars", Type: "VecDeque<u64>", Watch: true });
  for (const [name, text] of Object.entries(HANDLERS)) await studio.type(`CarWash::${name}`, text);
  const given = await page.locator(".handler-card.unplanned textarea").getAttribute("aria-label");
  await studio.type(given, ARRIVAL);
  await studio.press("ControlOrMeta+s");
  await studio.holds(/\n {8}self.cars.push_bak\(car\);\n {4}\}/);

  await studio.see(".handler-card", "arrive");
  await studio.built("failed");
  await studio.see(".handler-card.unplanned .error u", /^push_bak$/);
  await studio.see(".handler-card.unplanned .message.error", "no method named");
  await studio.shoot("atomic-error");
  await studio.type("CarWash::arrive", ARRIVAL.replace("bak", "back"));
  await studio.holds(/push_back\(car\)/);
}

/** @param {Studio} studio */
async function drawTheStreet(studio) {
  await studio.do("New coupled model", { Name: "Street" });
  await studio.shoot("coupled-empty");
  await studio.do("Add a parameter", { Name: "gap", Type: "Duration" });
  await studio.do("Add an input port", { Name: "back", Carries: "u64" });
  await studio.do("Add an output port", { Name: "car", Carries: "u64" });
  await studio.addComponent("Source", { Name: "traffic" });
  await studio.set("interval", "exponential(gap)");
  await studio.shoot("component");
  await studio.addComponent("Transducer", { Name: "stopwatch", "Of type": "u64" });
  await studio.port("traffic.job", true).click();
  await studio.see(".canvas .legal");
  await studio.shoot("coupling");
  await studio.press("Escape");
  await studio.couple("traffic.job", "self.car");
  await studio.couple("traffic.job", "stopwatch.arrived");
  await studio.couple("self.back", "stopwatch.done");
  await studio.press("Escape");
  await studio.do("Add a statistic", {
    Name: "visit",
    Type: "f64",
    Formula: "stopwatch.turnaround.mean()",
  });
}

/** @param {Studio} studio */
async function drawTheStudy(studio) {
  await studio.do("New coupled model", {
    Name: "Study",
    Description: "A car wash on a busy street.",
  });
  await studio.do("Add a parameter", {
    Name: "gap",
    Type: "Duration",
    Default: "5min",
    Description: "The mean time between cars.",
  });
  await studio.do("Add a parameter", {
    Name: "wash",
    Type: "Duration",
    Default: "3min",
    Description: "How long one wash takes.",
  });
  await studio.addComponent("Street", { Name: "street" });
  await studio.set("gap", "gap");
  await studio.addComponent("CarWash", { Name: "station" });
  await studio.set("wash", "wash");
  await studio.couple("street.car", "station.car");
  await studio.couple("station.clean", "street.back");
  await studio.press("Escape");
  await studio.do("Add a statistic", { Name: "visit", Type: "f64", Formula: "street.visit" });
  await studio.click("Make it the top");
  await studio.holds(/Study/, "src/main.rs");
  await studio.see(".side .row", "Studytop");
  await studio.built();
  await studio.shoot("study");
}

/** @param {Studio} studio */
async function coupleWrongly(studio) {
  await studio.addComponent("Server", { Name: "till" });
  await studio.set("service", "wash");
  await studio.port("station.clean", true).click();
  await studio.see(".target.refused");
  assert.equal(await studio.page.locator('[data-name="till"] .legal').count(), 0);
  await studio.port("till.customer", false).click();
  await studio.see("dialog .warning", /u64.*Time/);
  await studio.answer({}, "couple-anyway");
  await studio.built("failed");
  await studio.see(".canvas .link.error title", "station.clean -> till.customer");
  assert.equal(await studio.page.locator(".canvas .link.error").count(), 1);
  await studio.page.locator(".problems .row").first().click();
  await studio.see(".panel .message.error", /u64.*Time/s);
  await studio.shoot("wrong-coupling");
  for (let step = 0; step < 3; step++) await studio.click("Undo");
  await studio.gone('[data-name="till"]');
  await studio.built();
}

/** @param {Studio} studio Car 2 waits for car 1, so they leave after 3, 6 and 13 minutes. */
async function checkTheSystemAlone(studio) {
  const { page } = studio;
  await studio.click("Runs");
  await studio.shoot("runs-empty");
  await page.getByLabel("Top model").selectOption({ label: "CarWash" });
  await studio.click("Inputs and outputs");
  const lane = page.locator(".lane.input rect");
  for (const [at, minute] of [0, 1, 10].entries()) {
    const { width } = await lane.boundingBox();
    await lane.click({ position: { x: (width * minute) / 60 + 3, y: 6 } });
    await studio.answer({ Value: `${at + 1}` });
  }
  await studio.run();
  const outputs = page.getByRole("region", { name: "Outputs" }).locator(".row");
  assert.deepEqual(await outputs.allTextContents(), ["180sclean1", "360sclean2", "780sclean3"]);
  await studio.shoot("time-axis");
  await page.getByLabel("Top model").selectOption({ label: "Study" });
  await studio.click("Remove");
  await studio.click("Results");
}

/** @param {Studio} studio */
async function compareMachines(studio) {
  const { page, report } = studio;
  await studio.click("Sweep wash");
  await studio.see('[aria-label="Sweep wash"][aria-pressed="true"]');
  await studio.set("wash", "2min..4min");
  await studio.set("Run for", "30d");
  await studio.set("Warm-up", "1d");
  await studio.set("Replications", "40");
  await page.getByLabel("Compare").click();
  await studio.do("Save as…", { Name: "machines" });
  await studio.run();
  await report.getByRole("heading", { level: 1, name: "Study" }).waitFor();
  await studio.shoot("sweep");

  await studio.click("Console");
  const printed = await page.locator(".console").innerText();
  for (const [wash, [mean, halfWidth]] of Object.entries(VISITS)) {
    const visit = Number(new RegExp(`^${wash} +([\\d.]+) ±`, "m").exec(printed)?.[1]);
    assert.ok(Math.abs(visit - mean) <= halfWidth, `${wash} in\n${printed}`);
  }
  await studio.shoot("console");

  await studio.click("Results");
  await report.getByRole("link", { name: "Timeline" }).click();
  const toHandler = report.getByRole("button", { name: "Go to arrive" });
  await report
    .locator("canvas")
    .first()
    .click({ position: { x: 3, y: 3 } });
  for (let step = 0; step < 20 && !(await toHandler.count()); step++)
    await studio.press("ArrowRight");
  await studio.shoot("timeline");
  await toHandler.click();
  await studio.see('textarea[aria-label="CarWash::arrive"]:focus');
  await studio.shoot("atomic");
}
