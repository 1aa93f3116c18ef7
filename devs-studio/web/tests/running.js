// Progress, cancelling, the console, failures and run files.

import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";

import { testStudio } from "./studio.js";

testStudio(
  "a run shows its progress, prints, fails and is cancelled",
  "running",
  async (studio) => {
    const { page, report } = studio;
    const talking =
      'println!("<b>hello</b>");\n        assert!(self.service < Duration::from_secs(9));';
    studio.write(
      studio.read().replace("Duration::INFINITY", `${talking}\n        Duration::INFINITY`),
    );
    const main = studio.read("src/main.rs").replace(".end(", '.set("service", "1.5s").end(');
    studio.write(main, "src/main.rs");
    await studio.run();
    await report.getByText("mean_stay").first().waitFor();
    await studio.see('.parameter input[placeholder="0.5"]');
    await studio.see('.parameter input[placeholder="1.5s"]');
    await studio.shoot("results");

    await studio.set("Run for", "soon");
    await studio.run("refused");
    await studio.see(".results .message.error", "soon");
    await studio.shoot("refused");

    await studio.set("Run for", "100000d");
    await studio.click("Run", "header");
    await studio.see("progress[value]", undefined, { timeout: 300_000 });
    await studio.see(".console", "<b>hello</b>");
    await studio.shoot("progress");
    await studio.click("Cancel");
    await studio.see(".phase.cancelled");
    await studio.shoot("cancelled");

    await studio.set("service", "10s");
    await studio.do("Save as…", { Name: "slow till" });
    assert.equal(
      studio.read("runs/slow till.toml"),
      'end = "100000d"\n\n[parameters]\nservice = "10s"\n',
    );
    await studio.run("failed");
    await report.locator(".failure").waitFor();
    await studio.shoot("failed");
    await studio.click("Console");
    await page.locator(".console .link").first().click();
    const line = await studio
      .editor("src/model.rs")
      .evaluate((it) => it.value.slice(it.selectionStart).split("\n")[0]);
    assert.match(line, /assert!\(self.service/);

    await studio.click("Runs");
    await studio.do("Copy…", { Name: "other" });
    await studio.see(".row[aria-current]", "other");
    await studio.click("Delete");
    await studio.see(".row[aria-current]", "Quick run");
    const exist = ["slow till", "other"].map((it) =>
      existsSync(join(studio.folder, `runs/${it}.toml`)),
    );
    assert.deepEqual(exist, [true, false]);
  },
);
