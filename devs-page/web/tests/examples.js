// The examples' reports, against their traces and their printed results.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";

import { testReport } from "./report.js";

const isOfTheRun = ({ event }) => event !== "initial";

testReport("bank", { command: "bank --end 1h --trace trace.jsonl" }, async (report) => {
  const { page, result } = report;
  const statistics = await report.table(".statistics");
  assert.equal(statistics.served[0], String(result.statistics.served));
  assert.equal(
    Number(statistics["wait.mean"][0]),
    Number(result.statistics["wait.mean"].toPrecision(6)),
  );
  const ofTeller = report.transitions((line) => isOfTheRun(line) && line.path === "teller");
  assert.equal((await report.table(".busiest")).teller[1], String(ofTeller.length));

  assert.deepEqual(await report.texts(".curves a"), [
    "machine_lineup.length",
    "teller_lineup.length",
  ]);

  await report.openTab("Timeline");
  const lines = report.transitions(isOfTheRun);
  await report.assertSteps(lines.slice(0, 25));
  await report.press("ArrowLeft");
  await report.assertSelected(lines[23]);

  // The first customer reaches the machine from the street, by way of its lineup.
  const arrival = report.trace.find(({ event, path }) => event === "input" && path === "machine");
  await report.enter("Go to time", arrival.time);
  for (let step = 0; step < 3; step++) await report.press("ArrowRight");
  assert.equal(await report.text(".received samp"), arrival.value);
  assert.deepEqual(await report.texts(".causes button"), [
    "machine_lineup",
    "machine_lineup",
    "street",
    "street",
  ]);
  assert.equal(await report.text(".link.lit"), "machine_lineup.front -> machine.customer");
  assert.match(await report.text(".called"), /fn begin\(/);
  await report.press("c");
  await report.assertSelected(lines[2]);

  const before = await report.eventsInSight();
  await report.press("-");
  assert.ok((await report.eventsInSight()) > before);
  await report.press("0");
  assert.equal(await report.eventsInSight(), report.transitions().length);
  await page.locator("canvas").hover();
  await page.mouse.wheel(0, -600);
  await report.settle();
  assert.ok((await report.eventsInSight()) < lines.length / 2);

  await report.openTab("Model");
  assert.deepEqual(await report.texts(".component .name"), [
    "street",
    "machine_lineup",
    "machine",
    "teller_lineup",
    "teller",
  ]);
  await report.click("text=Parameters and statistics");
  assert.match(await report.text(".link"), /exchange_rate feeds teller/);
  await report.click(".component[data-name=machine] .name");
  assert.match(await report.text("h1"), /^Machine/);
  await report.click(".handler.planned");
  await report.click(".handler.unplanned");
  const [left, right] = await Promise.all(
    [0, 1].map((at) => page.locator("details[open]").nth(at).boundingBox()),
  );
  assert.ok(left.y === right.y && left.x + left.width <= right.x);
  assert.match(await report.text("details.planned"), /fn planned\(/);
});

const dualCache =
  "dual-cache --end 120s --report-from 100s --report-events 1000 --trace trace.jsonl";
testReport("dual-cache", { command: dualCache }, async (report) => {
  const all = report.transitions(isOfTheRun);
  const start = all.findIndex(({ time }) => parseFloat(time) >= 100);
  const detail = all.slice(start, start + 1000);
  const statement = `1,000 of ${all.length.toLocaleString("en")} events, from ${detail[0].time} to ${detail[999].time}.`;
  assert.ok((await report.text(".overview")).includes(statement));

  await report.openTab("Timeline");
  await report.assertSteps(detail.slice(0, 10));
  await report.press("End");
  await report.assertSelected(detail[999]);

  await report.press("Home");
  await report.click(".component[data-name=clients]");
  await report.enter("Element of clients", "5");
  assert.deepEqual(await report.texts(".lanes .name"), ["source", "queue", "exact", "partial"]);
  const inClient = ({ path }) => path.startsWith("clients[5].");
  await report.press("Home");
  await report.assertSteps(detail.filter(inClient).slice(0, 12));

  // The state before the queue's first event in the window comes from outside the window.
  const inQueue = ({ path }) => path === "clients[5].queue";
  await report.click(".component[data-name=queue]");
  await report.press("Home");
  if (!(await report.text(".inspector .where")).includes("queue")) await report.press("ArrowRight");
  await report.assertSelected(detail.find(inQueue), all.slice(0, start).findLast(inQueue));

  await report.openTab("Model");
  assert.equal(await report.page.locator(".handler.lit").count(), 1);
  await report.enter("Search names", "slow");
  await report.click(".match >> text=proxy.slow");
  assert.deepEqual(await report.texts(".breadcrumbs a"), ["DualCache", "proxy", "slow"]);
  await report.click(".breadcrumbs >> text=proxy");
  assert.match(await report.text(".picture"), /slow goes first/);
});

const life = "life --set width=24 --set height=16 --end 8s --trace trace.jsonl";
testReport("life", { command: life }, async (report) => {
  const { page } = report;
  await report.openTab("Animation");
  const frames = report.trace.filter(({ path, port }) => path === "screen" && port === "frame");
  for (const frame of [0, frames.length - 1]) {
    await page.getByLabel("Frame", { exact: true }).fill(String(frame));
    const { time, step } = frames[frame];
    assert.equal(await report.text(".player b"), time);
    const [sending] = report.transitions((line) => line.path === "screen" && line.step === step);
    assert.deepEqual(await page.locator("img").evaluate(measureFrame), [
      24,
      16,
      sending.state.population,
    ]);
  }
  await report.click("text=Play");
  await page.locator(".player b", { hasText: frames[1].time }).waitFor();

  await report.openTab("Timeline");
  await report.click(".component[data-name=grid]");
  assert.deepEqual(await report.texts(".lanes .name"), ["cells ×384"]);
  const ofCells = report.transitions((line) => isOfTheRun(line) && line.path.startsWith("grid."));
  await report.enter("Go to time", "1s");
  await report.assertSteps(ofCells.slice(0, 12));
  const before = await report.eventsInSight();
  await report.click("[aria-label='Zoom in']");
  assert.ok((await report.eventsInSight()) < before);

  const { path, step } = ofCells[11];
  const heard = report.trace.filter(
    (it) => it.event === "input" && it.path === path && it.step === step,
  );
  assert.deepEqual(
    await report.texts(".received samp"),
    heard.map(({ value }) => String(value)),
  );

  // A neighbour's flip was planned before this round, even if it heard from others in it.
  await report.enter("Go to time", "2s");
  const atTwo = ofCells.filter(({ time }) => time === "2s");
  const unheard = atTwo.findIndex(({ event }) => event !== "internal");
  for (let step = 0; step < unheard; step++) await report.press("ArrowRight");
  const [sent, planned] = await report.texts(".causes small");
  assert.deepEqual([sent, planned], ["sent on alive, at 2s", "planned 1s ahead, at 1s"]);
});

/**
 * The width, the height and the number of bright pixels.
 * @param {HTMLImageElement} image
 */
async function measureFrame(image) {
  await image.decode();
  const { naturalWidth: width, naturalHeight: height } = image;
  const pen = new OffscreenCanvas(width, height).getContext("2d");
  pen.drawImage(image, 0, 0);
  const reds = pen.getImageData(0, 0, width, height).data.filter((_, at) => at % 4 === 0);
  return [width, height, reds.filter((red) => red > 128).length];
}

const fire = "fire --set rows=40 --set columns=60 --grids grids.jsonl";
testReport("fire", { command: fire }, async (report) => {
  const { page } = report;
  const lines = readFileSync(join(report.folder, "grids.jsonl"), "utf8").trim().split("\n");
  const { values } = JSON.parse(lines[1]);
  await report.openTab("Animation");
  assert.match(await report.text(".animation"), /only some of the times/);

  // A frame that stands for several times shows just the cells that had caught fire by its own.
  const scrubber = page.getByLabel("Frame", { exact: true });
  const last = Number(await scrubber.getAttribute("max"));
  for (const frame of [last, 0, Math.floor(last / 2)]) {
    await scrubber.fill(String(frame));
    const hours = parseFloat(await report.text(".player b")) / 3600 + 1e-12;
    const isForest = await page.locator("canvas").evaluate((canvas) => {
      const { data } = canvas.getContext("2d").getImageData(0, 0, 60, 40);
      return Array.from({ length: 60 * 40 }, (_, cell) => data[4 * cell + 1] === 84);
    });
    assert.deepEqual(
      isForest,
      values.map((lit) => lit === "Forest" || lit > hours),
    );
  }
});
