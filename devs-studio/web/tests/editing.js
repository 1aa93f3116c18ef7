// Editing beside another editor, by keyboard, through a restart, and at size.

import assert from "node:assert/strict";

import { testStudio } from "./studio.js";

testStudio(
  "the keyboard edits a coupled model, and undo restores its file",
  "keys",
  async (studio) => {
    const { page } = studio;
    const original = studio.read().replaceAll("\n", "\r\n") + "// Mine.  \r\n";
    studio.write(original.replace("one till", "a till"));
    await studio.see('.description[value="A shop with a till."]');
    const before = studio.read();

    await studio.press("Escape", "a");
    await page.keyboard.type("delay");
    await studio.shoot("palette");
    await studio.press("Enter");
    await studio.see("dialog form");
    await studio.press("Tab");
    await page.keyboard.type("Time\n");
    await studio.see('.selected[data-name="delay"]');
    await studio.press("Alt+ArrowUp");
    await studio.holds(/delay: Delay<Time>,\r\n +server:/);
    await studio.see('[title="Undo: move delay"]');
    await studio.press("Home", "c");
    await studio.see(".target:focus", "self.served");
    await studio.press("ArrowDown");
    await studio.see(".target:focus", "delay.job");
    await studio.press("Enter");
    await studio.holds(/arrivals.customer -> delay.job;\r\n/);

    await studio.see(".canvas .link title", "delay.job");
    await studio.press("End", "F2");
    await studio.see("dialog .warning", "random");
    await studio.shoot("rename");
    await page.keyboard.type("till\n");
    await studio.holds(/till.served -> self.served/);
    await studio.gone("dialog");
    await studio.press("ArrowUp");
    await studio.click("Swap");
    await studio.click("Sink", "dialog");
    await studio.answer({ "Of type": "Time" });
    await studio.holds(/delay: Sink<Time>/);
    await studio.do("Extract…", { Name: "Front", arrivals: true, delay: true }, "extract");
    await studio.holds(/front: Front/);
    await studio.press("Escape");
    await studio.do("Add a select rule", { Components: "till, front" });
    await studio.built();
    await studio.press("Escape", "Home", "Delete");
    await studio.gone('[data-name="front"]');
    await studio.shoot("deleted");

    const after = studio.read();
    assert.ok(!/[^\r]\n/.test(after) && after.endsWith("// Mine.  \r\n"));
    for (const [key, button, text] of [
      ["ControlOrMeta+z", "Undo", before],
      ["ControlOrMeta+Shift+z", "Redo", after],
    ]) {
      await studio.press(...Array(8).fill(key));
      await studio.see(`[aria-label="${button}"]:disabled`);
      assert.equal(studio.read(), text);
    }
    await studio.press("?");
    await studio.shoot("keys");
  },
);

testStudio("no typed text is lost, and none overwrites another's", "drafts", async (studio) => {
  const before = studio.read();
  const typed = () => studio.editor("Server::join").inputValue();
  await studio.choose("Server");
  await studio.type("Server::join", "fn join(half");
  await studio.press("ControlOrMeta+s");
  await studio.see(".handler-card .message.error", "Not saved");
  await studio.see(".handler-card .source .error");
  await studio.shoot("not-saved");
  await studio.page.reload();
  assert.equal(await typed(), "fn join(half");

  await studio.stop();
  await studio.see(".failure", "has stopped");
  await studio.type("Server::join", "fn join(typed with no server");
  await studio.shoot("stopped");
  await studio.start();
  const stored = studio.page.waitForResponse((it) => it.request().method() === "POST" && it.ok());
  await studio.page.goto(studio.address);
  await stored;
  await studio.openTab();
  await studio.click("Unsaved text (1)");
  await studio.see("dialog pre", "typed with no server");
  await studio.shoot("unsaved");
  await studio.press("Escape");
  await studio.choose("Server");
  assert.equal(await typed(), "fn join(typed with no server");
  assert.equal(studio.read(), before);

  const theirs = before.replace("len() == 1", "len() < 2");
  studio.write(theirs);
  await studio.see(".conflict pre", "len() < 2");
  await studio.type(
    "Server::join",
    "#[on(customer)]\nfn join(&mut self, _: Time) -> Duration { self.service }",
  );
  await studio.press("ControlOrMeta+s");
  await studio.shoot("conflict");
  await studio.click("Source");
  await studio.click("Model");
  assert.equal(studio.read(), theirs);
  await studio.click("Keep mine");
  await studio.holds(/Duration \{ self.service \}/);
});

testStudio("a broken model is drawn, and its text stays text", "broken", async (studio) => {
  const markup = '</title></svg><img src="x" onerror="throw 1">';
  const text = studio.read().replace("Serves customers", markup).replace("A shop", markup);
  studio.write(text.replace("-> server.customer;", "-> server.custmer;"));
  await studio.see(".canvas text", "custmer?");
  await studio.built("failed");
  await studio.see(".canvas .link.error title", "custmer");
  await studio.see(".problems .row", "did you mean");
  await studio.see('[data-name="server"] > title', markup);
  await studio.shoot("misspelt");
  await studio.click("Add component");
  await studio.see(".choice", markup);
  assert.equal(await studio.page.locator("img").count(), 0);
  await studio.press("Escape", "Escape", "Alt+2");
  await studio.see(".file .error u", /^custmer$/);
  await studio.page.locator(".file .error").scrollIntoViewIfNeeded();
  await studio.shoot("source");
  await studio.run("unbuilt");
  await studio.shoot("unbuilt");
});

testStudio(
  "in a model of 200 components, a step touches only what it changes",
  "large",
  async (studio) => {
    const { page } = studio;
    const names = Array.from({ length: 198 }, (_, at) => `stage_${at}`);
    const components = names.map((name) => `${name}: devs_core::blocks::Delay<Time>,`);
    const senders = ["arrivals.customer", ...names.map((name) => `${name}.done`)];
    const receivers = [...names.map((name) => `${name}.job`), "server.customer"];
    const couplings = senders.map((sender, at) => `${sender} -> ${receivers[at]};`);
    const indented = (/** @type {string[]} */ lines) => lines.join("\n            ");
    const text = studio
      .read()
      .replace("server: Server", indented([...components, "server: Server"]));
    studio.write(text.replace("arrivals.customer -> server.customer;", indented(couplings)));
    await studio.see('[data-name="stage_197"]');
    assert.equal(await page.locator(".canvas .component").count(), 200);

    await studio.choose("stage_150", ".panel");
    await page.locator(".canvas").focus();
    await page.evaluate(() => {
      const count = (records) => (window.changes += records.length);
      window.changes = 0;
      new MutationObserver(count).observe(document.querySelector(".canvas svg"), {
        subtree: true,
        childList: true,
        attributes: true,
      });
    });
    await studio.press("ArrowDown");
    await studio.see('.selected[data-name="stage_151"]');
    const changes = await page.evaluate(() => window.changes);
    assert.ok(changes > 0 && changes < 10, `${changes} changes`);
    const [box, view] = await Promise.all(
      [".selected", ".canvas"].map((it) => page.locator(it).boundingBox()),
    );
    assert.ok(box.x >= view.x && box.y >= view.y && box.y + box.height <= view.y + view.height);
    await studio.shoot("large");
    await studio.press("c");
    await studio.see(".target:focus");
    await studio.shoot("large-coupling");
    await studio.press("Escape", "Alt+ArrowDown");
    await studio.holds(/stage_152: .*\n +stage_151: /);
  },
);

testStudio(
  "arrays, clauses, messages, handlers and whole files are edited",
  "more",
  async (studio) => {
    await studio.do("New message type", { Name: "Car", Fields: "id: u64, size: (f64, f64)" });
    await studio.holds(/struct Car \{\s+pub id: u64,\s+pub size: \(f64, f64\),/);
    await studio.addComponent("Server", { Name: "tills", "How many": "3" });
    await studio.set("service", "1h 30 minutes");
    await studio.holds(/service: Duration::from_mins\(90\) /);
    await studio.set("service", "1.5min");
    await studio.holds(/tills: \[Server; 3\] \{ service: Duration::from_secs_f64\(90.0\) \}/);
    await studio.port("tills.customer", false).dragTo(studio.port("arrivals.customer", true));
    await studio.answer({ "Which of tills": "1" }, "array");
    await studio.holds(/arrivals.customer -> tills\[1\].customer;/);
    await studio.press("Escape");
    await studio.choose("arrivals.customer → tills[1].customer", ".panel");
    await studio.type("the coupling", "arrivals.customer -> tills[j].customer for j in 0..2\n");
    await studio.see(".canvas .note", "for j in 0..2");
    await studio.shoot("clauses");

    await studio.page.locator('[data-name="tills"] .name').dblclick();
    await studio.click("Add handler");
    await studio.answer({ Handler: { label: "finalize: when the run ends" } });
    await studio.see('textarea[aria-label="Server::finalize"]:focus');
    await studio.choose("queue", ".panel");
    await studio.do("Rename", { "New name": "line" });
    await studio.holds(/self.line.push_back/);
    await studio.shoot("state");

    await studio.click("Source");
    await studio.see('textarea[aria-label="src/model.rs"]:focus');
    await studio.page.keyboard.type("// Typed here.\n");
    await studio.holds(/\/\/ Typed here.\n *line: VecDeque/);
  },
);

testStudio("in a small window, no tool overflows and code has room", "small", async (studio) => {
  const { page } = studio;
  await page.setViewportSize({ width: 800, height: 560 });
  for (const model of ["Shop", "Server"]) {
    await studio.choose(model);
    await studio.see(".panel h2", model);
    const tools = page.locator(".tools:visible");
    assert.equal(await tools.evaluate((it) => it.scrollWidth - it.clientWidth), 0);
    await studio.shoot(`small-${model}`);
  }
  assert.ok((await page.locator(".handler-card").first().boundingBox()).width > 350);
});
