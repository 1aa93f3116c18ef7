// Starts the `devs` named by DEVS on a new project, and works its page as a user does.
//
// SCREENSHOTS names a folder for pictures of each state, light and dark. With LIVE_PAGE set, the
// page's files come from this checkout, so that a change to them needs no build.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { test } from "node:test";
import { fileURLToPath } from "node:url";

import { browser } from "../../../devs-page/web/tests/browser.js";

const CHECKOUT = fileURLToPath(new URL("../../..", import.meta.url));
const BUILD = { timeout: 900_000 };
const { DEVS, LIVE_PAGE, SCREENSHOTS } = process.env;

/**
 * It also fails if the page throws, or asks for anything but its own server.
 * @param {string} title
 * @param {string} name The project's.
 * @param {(studio: Studio) => Promise<void>} work
 */
export function testStudio(title, name, work) {
  test(title, async () => {
    const scratch = mkdtempSync(join(tmpdir(), "devs-studio-"));
    execFileSync(DEVS, ["new", name], { cwd: scratch, stdio: "ignore" });
    const studio = new Studio(join(scratch, name));
    copyFileSync(join(CHECKOUT, "Cargo.lock"), join(studio.folder, "Cargo.lock"));
    try {
      await studio.start();
      await studio.openTab();
      await work(studio);
      assert.deepEqual(studio.complaints, []);
    } catch (error) {
      await studio.shoot("failure");
      console.error(
        studio.complaints,
        await studio.page?.locator(".message, .problems").allInnerTexts(),
      );
      throw error;
    } finally {
      await studio.page?.close();
      await studio.stop();
      rmSync(scratch, { recursive: true });
    }
  });
}

export class Studio {
  /** @type {string[]} */
  complaints = [];

  /** @param {string} folder */
  constructor(folder) {
    this.folder = folder;
  }

  async start() {
    const options = { cwd: this.folder, stdio: ["ignore", "pipe", "ignore"] };
    this.server = spawn(DEVS, ["studio", "--no-open", "--port", "0"], options);
    this.ended = once(this.server, "exit");
    [this.address] = await once(createInterface(this.server.stdout), "line");
  }

  async stop() {
    this.server.kill("SIGKILL");
    await this.ended;
  }

  /** In a browser that has stored nothing. */
  async openTab() {
    await this.page?.close();
    const page = (this.page = await browser.newPage({ viewport: { width: 1366, height: 768 } }));
    page.on("pageerror", (error) => this.complaints.push(error.stack));
    page.on("request", (request) => {
      if (!/^(http:\/\/127\.0\.0\.1:|data:)/.test(request.url()))
        this.complaints.push(request.url());
    });
    if (LIVE_PAGE) {
      await page.route(/\/web\//, (route) =>
        route.fulfill({ path: join(CHECKOUT, new URL(route.request().url()).pathname) }),
      );
    }
    await page.goto(this.address);
    await this.see("header");
  }

  /** @param {string} name */
  async shoot(name) {
    for (const colorScheme of SCREENSHOTS ? ["dark", "light"] : []) {
      await this.page.emulateMedia({ colorScheme });
      await this.page.waitForTimeout(150);
      await this.page.screenshot({ path: join(SCREENSHOTS, `${name}-${colorScheme}.png`) });
    }
  }

  read(file = "src/model.rs") {
    return readFileSync(join(this.folder, file), "utf8");
  }

  /** As another editor would. @param {string} text */
  write(text, file = "src/model.rs") {
    writeFileSync(join(this.folder, file), text);
  }

  /** Waits until a file holds a text. @param {RegExp} pattern */
  async holds(pattern, file = "src/model.rs") {
    for (let look = 0; look < 400 && !pattern.test(this.read(file)); look++) {
      await this.page.waitForTimeout(50);
    }
    assert.ok(pattern.test(this.read(file)), `${file} lacks ${pattern}`);
  }

  /**
   * @param {string} selector
   * @param {string | RegExp} [hasText]
   */
  see(selector, hasText, options = {}) {
    return this.page
      .locator(selector, { hasText })
      .first()
      .waitFor({ state: "attached", ...options });
  }

  /** @param {string} selector */
  gone(selector) {
    return this.page.locator(selector).first().waitFor({ state: "detached" });
  }

  /** Waits for the end of a build. @param {"ready" | "failed"} outcome */
  async built(outcome = "ready") {
    await this.see(".build:not(.busy)", undefined, BUILD);
    assert.equal(await this.page.locator(".build").getAttribute("class"), `build ${outcome}`);
  }

  /** @param {string} name A button's. */
  click(name, within = "body") {
    return this.page.locator(within).getByRole("button", { name, exact: true }).first().click();
  }

  /** @param {string} text Of a line in a list. */
  choose(text, within = ".side") {
    const exactly = this.page.getByText(text, { exact: true });
    return this.page.locator(`${within} .row`, { has: exactly }).first().click();
  }

  /** @param {string[]} keys */
  async press(...keys) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /**
   * Fills in the open dialog, and sends it.
   * @param {Record<string, string | true>} values By the start of each label.
   * @param {string} [screenshot]
   */
  async answer(values, screenshot) {
    for (const [label, value] of Object.entries(values)) {
      const field = this.page
        .locator("dialog form")
        .getByLabel(new RegExp(`^${label}`))
        .first();
      if (value === true) await field.check();
      else if (await field.evaluate((it) => it.matches("select"))) await field.selectOption(value);
      else await field.fill(value);
    }
    if (screenshot) await this.shoot(screenshot);
    await this.page.locator("dialog .primary").click();
    await this.gone("dialog");
  }

  /**
   * @param {string} action
   * @param {Record<string, string | true>} values
   * @param {string} [screenshot]
   */
  async do(action, values, screenshot) {
    await this.click(action);
    await this.answer(values, screenshot);
  }

  /**
   * @param {string} model
   * @param {Record<string, string>} values
   */
  async addComponent(model, values) {
    await this.click("Add component");
    await this.click(model, "dialog");
    await this.answer(values);
  }

  /** Types in a field of the side panel. @type {(label: string, text: string) => Promise<void>} */
  async set(label, text) {
    await this.page
      .locator(".panel:visible")
      .getByLabel(new RegExp(`^${label}`))
      .first()
      .fill(text);
    await this.press("Enter");
    await this.page.evaluate(async () => (await import("/devs-studio/web/src/binding.js")).saved());
  }

  /** Replaces the text of an editor, key by key. @type {(label: string, text: string) => Promise<void>} */
  async type(label, text) {
    await this.editor(label).click();
    await this.press("ControlOrMeta+a");
    await this.page.keyboard.type(text);
  }

  /** @param {string} label */
  editor(label) {
    return this.page.locator(`textarea[aria-label="${label}"]`);
  }

  /** @type {(end: string, isSource: boolean) => import("playwright-core").Locator} */
  port(end, isSource) {
    const [component, port] = end.split(".");
    const owner = component === "self" ? ".messages" : `[data-name="${component}"]`;
    return this.page.locator(
      `.canvas ${owner} > [data-port="${port}"]${isSource ? ".sender" : ":not(.sender)"}`,
    );
  }

  /** @type {(from: string, to: string) => Promise<void>} */
  async couple(from, to) {
    await this.port(from, true).click();
    await this.port(to, false).and(this.page.locator(".legal")).click();
    await this.see(".canvas .link title", `${from} -> ${to}`);
  }

  /** Runs, and waits for the end. */
  async run(phase = "done") {
    await this.click("Run", "header");
    await this.see(".phase:is(.building, .running)");
    await this.see(".phase:not(.building, .running)", undefined, BUILD);
    assert.equal(await this.page.locator(".phase").getAttribute("class"), `phase ${phase}`);
  }

  get report() {
    return this.page.frameLocator("iframe");
  }
}
