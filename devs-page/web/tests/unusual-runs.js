// Reports of failed runs, experiments and awkward models, from the program in cli-tests.

import assert from "node:assert/strict";

import { testReport } from "./report.js";

const livelock = { command: "rally --set hurry=20 --report-events 100", status: 1 };
testReport(
  "a livelock opens on its last event, and markup stays text",
  livelock,
  async (report) => {
    const markup = /<\/script><img src=.?missing\.png/;
    await report.settle();
    assert.match(await report.text(".failure"), /failed at 38s/);
    assert.match(await report.text(".inspector h2"), /no\. 100$/);
    assert.match(await report.text("samp"), markup);
    await report.openTab("Model");
    await report.click(".component[data-name=left] .name");
    assert.match(await report.text(".prose"), markup);
    assert.match(await report.text("details.planned"), markup);
    await report.openTab("Overview");
    assert.match(await report.text(".facts"), markup);
    assert.equal(await report.page.locator("#injected").count(), 0);
  },
);

const panic = { command: "plant --input in.csv", input: "1s,job,99\n4s,job,13\n", status: 1 };
testReport("a panic is traced back to the input", panic, async (report) => {
  await report.settle();
  assert.match(await report.text(".failure"), /at 6s in stages\[0\]\.worker: .*an unlucky job/);
  await report.enter("Go to time", "4s");
  assert.match(await report.text(".inspector h2"), /^Input/);
  assert.equal(await report.text(".sent samp"), "13");
});

const sweep = { command: "dice --sweep sides=4,6,8 --sweep scale=1,2 --replications 5" };
testReport("a sweep has its plot, intervals and histograms", sweep, async (report) => {
  const { page, result } = report;
  assert.equal(await page.locator(".sweep .line").count(), 2);
  assert.equal(await page.locator(".sweep circle").count(), 6);
  const wide = page.viewportSize();
  await page.setViewportSize({ width: 560, height: 600 });
  await page.reload();
  const label = await page.locator(".sweep text").first().boundingBox();
  assert.ok(label.height > 10, `${label.height} pixels in a narrow window`);
  await page.setViewportSize(wide);
  await page.getByLabel(/^At/).selectOption("sides = 6, scale = 2");
  const { mean, ci95 } = result.points[3].statistics.face;
  const [shown, half] = (await report.table(".statistics")).face[0].split(" ± ").map(Number);
  assert.equal(half, Number((ci95[1] - mean).toPrecision(2)));
  assert.ok(Math.abs(shown - mean) <= half / 20);
  // Five replications of 99 throws, and a bar for each face.
  assert.match(await report.text("figcaption"), /495 values/);
  const heights = await page
    .locator("figure rect")
    .evaluateAll((bars) => bars.map((bar) => bar.height.baseVal.value));
  assert.equal(heights.filter((height) => height > 0).length, 6);
});

const crowd = { command: "coast --set crowd=200000 --end 2s --report-events 500" };
testReport("a long array is one box, and any element can be reached", crowd, async (report) => {
  await report.openTab("Model");
  assert.deepEqual(await report.texts(".component .name"), ["beacon", "watchers ×200000"]);
  await report.enter("Search names", "watchers[199999]");
  await report.click(".match a");
  assert.equal(await report.page.getByLabel("Element of watchers").inputValue(), "199999");
  await report.openTab("Timeline");
  assert.match(await report.text(".inspector"), /no event in the window/);
  await report.press("Escape");
  await report.press("End");
  assert.equal(await report.text(".inspector .where a"), "watchers[498]");
  assert.equal(await report.text(".causes button >> nth=0"), "beacon");
});

testReport("a run with no events has every view", { command: "echo" }, async (report) => {
  for (const view of ["Model", "Timeline", "Overview"]) await report.openTab(view);
  assert.match(await report.text(".overview"), /The run had no events/);
});

testReport("cell spaces are animated", { command: "pond" }, async (report) => {
  const { page } = report;
  const goTo = (frame) => page.getByLabel("Frame", { exact: true }).fill(String(frame));
  const pointAt = async (across, down) => {
    const { x, y, width, height } = await page.locator("canvas").boundingBox();
    await page.mouse.move(x + across * width, y + down * height);
    return report.text(".readout");
  };
  const pixel = (x, y) =>
    page
      .locator("canvas")
      .evaluate(
        (canvas, [x, y]) => [...canvas.getContext("2d").getImageData(x, y, 1, 1).data],
        [x, y],
      );

  await report.openTab("Animation");
  assert.deepEqual(await report.texts(".cell-legend li"), ["None", "0 to 2", "3"]);
  await goTo(3);
  assert.equal(await pointAt(0.9, 0.1), "surface(0,2) 3");
  await goTo(1);
  assert.equal(await report.text(".player b"), "1s");
  assert.equal(await pointAt(0.5, 0.9), "surface(1,1) 1");
  assert.deepEqual(await pixel(1, 1), [0, 200, 255, 255]);
  assert.deepEqual(await pixel(2, 1), [0, 0, 80, 255]);

  await page.getByLabel("Show").selectOption("depths");
  await goTo(1);
  await page.getByRole("slider", { name: "Slice along axis 2" }).fill("1");
  const water = "Water { warmth: 2, is_deep: true, crossing: [0.5s, 1.5s] }";
  assert.equal(await pointAt(0.1, 0.9), `depths(1,0,1) ${water}`);
  assert.deepEqual(await report.texts(".cell-legend li"), ["2", "2.5", "4", "5"]);
  await page.getByLabel("Field").selectOption("is_deep");
  assert.deepEqual(await report.texts(".cell-legend li"), ["false", "true"]);
});

const shore = { command: "pond --set shore=3", status: 1 };
testReport("a failed cell leads to its space", shore, async (report) => {
  assert.match(await report.text(".failure"), /in surface\(0,2\)/);
  await report.click(".failure a");
  assert.match(await report.text("main"), /A ripple that starts in a corner/);
});

const study = {
  command:
    "bank --end 200s --warm-up 20s --replications 20 --sweep servers=3..5 --compare " +
    "--sample queue --every 2s",
};
testReport("a study has its bands and its differences", study, async (report) => {
  const { page } = report;
  assert.equal(await page.locator(".bands .band").count(), 3);
  await page.getByLabel(/^Plot/).first().selectOption("queue.busy");
  const course = await page.locator(".bands polyline").first().getAttribute("points");
  assert.equal(course.split(" ").length, 100);
  const rows = await report.table(".differences");
  assert.match(rows["servers = 4"][1], /^-0\.\d+ ± 0\.\d+$/);
  assert.equal(rows["servers = 4"].at(-1), "lower");
});
