// Runs the program named by PROGRAM, and opens the report that it wrote.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";

import { browser } from "./browser.js";

const KIND_TITLES = {
  initial: "Initialization",
  internal: "Planned event",
  external: "Unplanned event",
  confluent: "Confluent event",
};

/**
 * A test of one report. It also fails if the page logs an error or asks for anything but itself.
 * @param {string} title
 * @param {{ command: string, input?: string, status?: number }} run
 * @param {(report: Report) => Promise<void>} check
 */
export function testReport(title, { command, input = "", status = 0 }, check) {
  test(title, async (context) => {
    const folder = mkdtempSync(join(tmpdir(), "devs-report-"));
    context.after(() => rmSync(folder, { recursive: true }));
    writeFileSync(join(folder, "in.csv"), `time,port,value\n${input}`);
    const words = [...command.split(" "), "--json", "--report", "run.html"];
    const ended = spawnSync(process.env.PROGRAM, words, { cwd: folder, encoding: "utf8" });
    assert.equal(ended.status, status, ended.stderr);

    const address = pathToFileURL(join(folder, "run.html")).href;
    const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
    const complaints = [];
    page.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
    page.on("pageerror", (error) => complaints.push(error.stack));
    page.on("request", (request) => {
      if (!request.url().startsWith(address) && !request.url().startsWith("data:"))
        complaints.push(request.url());
    });
    try {
      await page.goto(address);
      await check(new Report(page, folder, ended.stdout));
    } finally {
      await page.close();
      assert.deepEqual(complaints, []);
    }
  });
}

class Report {
  /**
   * @param {import("playwright-core").Page} page
   * @param {string} folder
   * @param {string} printed
   */
  constructor(page, folder, printed) {
    this.page = page;
    this.folder = folder;
    this.printed = printed;
  }

  /** What `--json` printed. */
  get result() {
    return JSON.parse(this.printed);
  }

  /** The lines of `trace.jsonl`, without its header. */
  get trace() {
    const lines = readFileSync(join(this.folder, "trace.jsonl"), "utf8").trim().split("\n");
    return lines.slice(1).map((line) => JSON.parse(line));
  }

  /** @param {(line: object) => boolean} wanted */
  transitions(wanted = () => true) {
    return this.trace.filter((line) => line.event in KIND_TITLES && wanted(line));
  }

  /** Waits until the page has drawn what the last action asked for. */
  settle() {
    return this.page.evaluate(async () => {
      await new Promise((done) => setTimeout(done));
      for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame);
    });
  }

  /** @param {string} selector */
  async click(selector) {
    await this.page.locator(selector).first().click();
    await this.settle();
  }

  /** @param {string} name */
  openTab(name) {
    return this.click(`nav >> text=${name}`);
  }

  /** @param {string} key */
  async press(key) {
    await this.page.keyboard.press(key);
    await this.settle();
  }

  /**
   * @param {string} label
   * @param {string} text
   */
  async enter(label, text) {
    await this.page.getByLabel(label).fill(text);
    await this.press("Enter");
  }

  /** @param {string} selector */
  texts(selector) {
    return this.page.locator(selector).allTextContents();
  }

  /** @param {string} selector */
  async text(selector) {
    return (await this.texts(selector)).join("\n");
  }

  /**
   * A table's cells, by the first cell of their row. A shortened value gives its whole text.
   * @param {string} selector
   */
  table(selector) {
    return this.page.locator(`${selector} tbody tr`).evaluateAll((rows) => {
      const whole = (cell) => cell.querySelector("code[title]")?.title ?? cell.textContent;
      return Object.fromEntries(
        rows.map((row) => [row.cells[0].textContent, [...row.cells].slice(1).map(whole)]),
      );
    });
  }

  async eventsInSight() {
    return parseInt((await this.text(".position small")).replaceAll(",", ""));
  }

  /**
   * The selected event must be this transition of the trace.
   * @param {object} line
   * @param {object} [previous] The same model's transition before it.
   */
  async assertSelected(line, previous) {
    const [facts, [title], [path], state] = await Promise.all([
      this.texts(".inspector dd"),
      this.texts(".inspector h2"),
      this.texts(".inspector .where a"),
      this.table(".changes"),
    ]);
    assert.deepEqual(
      [
        path,
        title.replace(/(\w\wternal, )?no\..*/, ""),
        ...facts.slice(0, 3).map((fact) => fact.split(" ")[0]),
      ],
      [line.path, KIND_TITLES[line.event], line.time, line.elapsed, line.planned],
    );
    for (const [name, value] of Object.entries(line.state ?? {})) {
      assert.equal(state[name].at(-1), String(value));
      if (previous) assert.equal(state[name][0], String(previous.state[name]));
    }
  }

  /**
   * Steps forward from the selected event through these transitions.
   * @param {object[]} lines
   */
  async assertSteps(lines) {
    for (const [at, line] of lines.entries()) {
      if (at > 0) await this.page.keyboard.press("ArrowRight");
      await this.assertSelected(
        line,
        lines.slice(0, at).findLast(({ path }) => path === line.path),
      );
    }
  }
}
