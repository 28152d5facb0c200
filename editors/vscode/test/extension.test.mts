// The packaged extension in a real VS Code. The tests share one window and run in order.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, before, test } from "node:test";
import { eventually, given, Workbench } from "./workbench.mts";

const code = new Workbench();

before(() => code.start());
afterEach((context) => code.screenshot(context.name.replaceAll(/\W+/g, "-")));
after(() => code.stop());

async function openAt(file: string, text: string): Promise<void> {
  const lines = readFileSync(join(given("PROJECT"), "src/test/java/library", file), "utf8").split("\n");
  await code.open(file, lines.findIndex((line) => line.includes(text)) + 1);
}

async function codeShows(expected: RegExp): Promise<void> {
  await eventually(async () => {
    assert.match(await code.code(), expected);
  });
}

test("an untrusted workspace is told why nothing runs", async () => {
  await openAt("FrontDeskTest.java", "String answer");
  await code.palette("StubCoder: Generate stub code");
  await code.notification("stays off until you trust").getByRole("button", { name: "Manage workspace trust" }).click();
  await code.page.getByRole("button", { name: "Trust", exact: true }).click();
  await code.page.getByText("You trust this folder").waitFor();
  await code.page.keyboard.press("Escape");
});

test("the light bulb generates stubs at the cursor", async () => {
  await openAt("FrontDeskTest.java", "String answer");
  await code.choose(await code.lightBulb("Generate stub code"));
  await codeShows(/when\(catalogue\.find\(.*\)\)\.thenReturn\(Optional\.of\(book\)\);/);
  await code.page.locator(".statusbar").getByText("catalogue.find").waitFor();
});

test("one undo takes the whole edit back", async () => {
  await code.page.keyboard.press("Control+Z");
  await code.page.locator(".tab.active:not(.dirty)").waitFor();
  assert.doesNotMatch(await code.code(), /when\(|Optional/);
});

test("a held repair is left by Skip and made by Apply", async () => {
  await openAt("LateFeesTest.java", "daysOnLoan");
  const question = code.notification("the test stubs `loans.daysOnLoan`. If that is intended, apply");
  await code.palette("StubCoder: Repair all stub code in this file");
  await question.getByRole("button", { name: "Skip" }).click();
  await question.waitFor({ state: "hidden" });

  // It is held a second time only if the first question left the stub alone.
  await code.palette("StubCoder: Repair all stub code in this file");
  await question.waitFor();
  await codeShows(/when\(loans\.daysOnLoan\("card-7"\)\)\.thenReturn\(4\);/);
  await question.getByRole("button", { name: "Apply" }).click();
  await codeShows(/when\(loans\.daysOverdue\("card-7"\)\)\.thenReturn\(4\);/);

  await code.palette("File: Revert File");
  await codeShows(/daysOnLoan/);
  await code.palette("Notifications: Clear All Notifications");
});

test("the context menu repairs a selection, with a warning since it moves a sound stub", async () => {
  await openAt("LateFeesTest.java", "daysOnLoan");
  await code.page.keyboard.press("Shift+End");
  await code.page.keyboard.press("Shift+F10");
  await code.choose(code.page.getByRole("menuitem", { name: "Repair stub code" }));
  await codeShows(/when\(loans\.daysOverdue\("card-7"\)\)\.thenReturn\(4\);/);
  await code.notification("Check the edit to LateFeesTest#chargesForEachDay").waitFor();
});

test("an audit marks what a test does not check, and its quick fix writes a better stub", async () => {
  await openAt("LooseFeesTest.java", "assertEquals(100");
  await code.palette("StubCoder: Audit these tests");
  await code.notification("A quick fix has better stubs for 1").waitFor();
  await code.palette("Notifications: Clear All Notifications");
  await code.open("LateFees.java", 14);
  await code.page.locator(".editor-instance .squiggly-warning").waitFor();
  await code.screenshot("audit");
  await code.choose(await code.lightBulb("Use better stubs in LooseFeesTest"));
  await code.page.locator(".editor-instance .squiggly-warning").waitFor({ state: "hidden" });
  await openAt("LooseFeesTest.java", "assertEquals(100");
  await codeShows(/when\(loans\.daysOverdue\("card-7"\)\)/);
});

test("a class without tests gets a new file of them", async () => {
  await code.open("Renewals.java", 11);
  await code.choose(await code.lightBulb("Generate tests"));
  await code.notification("2 tests for RenewalsTest.java").waitFor();
  await code.palette("Notifications: Clear All Notifications");
  await code.open("RenewalsTest.java", 25);
  await codeShows(/mayRenewReturnsTrue/);
});

test("a test that has only an act is completed, and a finding gets a test that catches it", async () => {
  await openAt("RemindersTest.java", ".text(");
  await code.choose(await code.lightBulb("Complete this test"));
  await codeShows(/assertEquals\("card-7 is 10 days late", result\);/);
  await code.palette("StubCoder: Audit these tests");
  await code.notification(/findings?\. 1 test caught/).waitFor();
  await code.palette("Notifications: Clear All Notifications");
  await code.open("Reminders.java", 13);
  await code.choose(await code.lightBulb("Write a test that catches this"));
  await code.notification("1 test for RemindersTest.java").waitFor();
  await code.palette("Notifications: Clear All Notifications");
});

test("a search shows its progress and can be cancelled", async () => {
  await openAt("HopelessTest.java", "assertEquals(");
  await code.palette("StubCoder: Generate stub code");
  const progress = code.notification(/Generate stub code: Searching: run \d+, \d+ of \d+ oracles met/);
  await progress.waitFor();
  await code.screenshot("progress");
  await progress.getByRole("button", { name: "Cancel" }).click();
  await code.page.locator(".statusbar").getByText("Cancelled.").waitFor();
  assert.doesNotMatch(await code.code(), /when\(/);
});

test("a new setting counts at once, and a failure leads to the log", async () => {
  code.configure({ "stubcoder.strategy": "[run](command:workbench.action.closeWindow)" }, "Machine");
  await openAt("LateFeesTest.java", "365");
  const failure = code.notification("The setting stubcoder.strategy cannot be");
  await eventually(async () => {
    await code.palette("StubCoder: Generate stub code");
    await failure.waitFor({ timeout: 5000 });
  });
  assert.equal(await failure.locator(".notification-list-item-message a").count(), 0);
  await failure.getByRole("button", { name: "Show log" }).click();
  // The log's text needs a native module that this code-server is installed without.
  await eventually(async () => {
    assert.equal(await code.page.getByLabel("Switch Output").first().inputValue(), "StubCoder");
  });
});

test("the setting serverPath replaces the server inside", async () => {
  code.configure({ "stubcoder.serverPath": "/no/such/stubcoder" }, "Machine");
  await code.notification("StubCoder cannot start /no/such/stubcoder").waitFor();
});
