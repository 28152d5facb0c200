// Drives `stubcoder mcp` with the protocol's official client, as an agent would. The tests share one server and run in order.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { env } from "node:process";
import { after, before, test } from "node:test";
import { setTimeout } from "node:timers/promises";

import { Client } from "@modelcontextprotocol/client";
import { StdioClientTransport } from "@modelcontextprotocol/client/stdio";

const root = join(env.SCRATCH, "agent");
const main = (name) => `src/main/java/library/${name}.java`;
const tests = (name) => `src/test/java/library/${name}.java`;
const read = (path) => readFileSync(join(root, path), "utf8");

const client = new Client({ name: "test", version: "1" });
const transport = new StdioClientTransport({ command: "stubcoder", args: ["mcp", root, "--workers", "1"], env });

function edit(path, old, replacement) {
  assert.ok(read(path).includes(old), `${path} has no ${old}`);
  writeFileSync(join(root, path), read(path).replace(old, replacement));
}

/** The client checks each reply against the schema of its tool. */
async function call(name, args, options) {
  const result = await client.callTool({ name, arguments: args }, { timeout: 180_000, ...options });
  assert.ok(!result.isError, result.content[0].text);
  return result.structuredContent;
}

async function refusal(name, args) {
  const result = await client.callTool({ name, arguments: args });
  assert.ok(result.isError, JSON.stringify(result));
  return result.content[0].text;
}

before(async () => {
  cpSync(env.PROJECT, root, { recursive: true });
  await client.connect(transport);
});
after(() => client.close());

test("five tools have schemas, and no argument that loosens a safeguard", async () => {
  const { tools } = await client.listTools();

  assert.deepEqual(tools.map((tool) => tool.name).sort(), [
    "audit_tests",
    "generate_stubs",
    "generate_tests",
    "repair_stubs",
    "run_tests",
  ]);
  assert.ok(tools.every((tool) => tool.outputSchema.required.includes("summary") && !tool.annotations.readOnlyHint));
  assert.deepEqual([...new Set(tools.flatMap((tool) => Object.keys(tool.inputSchema.properties)))].sort(), [
    "method",
    "paths",
    "since",
    "test",
    "tests",
    "timeoutSeconds",
    "write",
  ]);
  assert.match(
    await refusal("generate_stubs", { paths: ["src"], allowSideEffects: true }),
    /unknown field `allowSideEffects`/,
  );
});

test("a path outside the project is refused, also behind a link", async () => {
  const outside = join(env.PROJECT, tests("FrontDeskTest"));
  symlinkSync(outside, join(root, tests("LinkedTest")));

  for (const path of [outside, `../library/${tests("FrontDeskTest")}`, tests("LinkedTest")]) {
    assert.match(await refusal("generate_stubs", { paths: [path], write: true }), /outside.*stubcoder mcp/s);
  }
  rmSync(join(root, tests("LinkedTest")));
});

test("a mistake is told with its remedy", async () => {
  assert.match(await refusal("run_tests", { paths: [] }), /Name a Java file or a folder/);
  assert.match(
    await refusal("run_tests", { paths: [tests("LateFeesTest")], tests: ["lost"] }),
    /No test `lost`.*Name it as/,
  );
});

test("a failure comes with its line and with the call that led to it", async () => {
  const { passed, failures } = await call("run_tests", { paths: [tests("FrontDeskTest")] });

  assert.equal(passed, 1);
  assert.deepEqual(failures, [
    {
      tests: ["FrontDeskTest#lendsABook"],
      count: 1,
      at: `${tests("FrontDeskTest")}:24`,
      message: "IllegalArgumentException: No book FIC-42",
      thrownAt: `${main("FrontDesk")}:14`,
      calls: [
        `\`catalogue.find("FIC-42")\` at ${main("FrontDesk")}:14 returned Optional.empty, since no stub matches it.`,
      ],
    },
  ]);
});

test("stubs come as a diff, and are written only when asked", async () => {
  const [paths, before] = [[tests("FrontDeskTest")], read(tests("FrontDeskTest"))];

  const offered = await call("generate_stubs", { paths });
  assert.match(offered.diff, /\+ +when\(catalogue\.isOnShelf\(book\)\)\.thenReturn\(true\);/);
  assert.deepEqual([offered.written, read(paths[0])], [false, before]);

  assert.equal((await call("generate_stubs", { paths, write: true })).written, true);
  assert.equal((await call("run_tests", { paths })).summary, "2 passed, 0 failed, 0 skipped.");
});

test("a change on disk is seen by the next call, even if it does not compile", async () => {
  const paths = [main("FrontDesk")];

  edit(paths[0], "21 days", "12 days");
  assert.match((await call("run_tests", { paths })).failures[0].message, /but was: <Moby-Dick is due in 12 days>/);

  edit(paths[0], '" is due in 12 days"', "days");
  assert.match(await refusal("run_tests", { paths }), /Mend this first: FrontDesk.java:19: cannot find symbol/);

  edit(paths[0], "+ days", '+ " is due in 21 days"');
  assert.equal((await call("run_tests", { paths })).failed, 0);
});

test("a repair that changes what a test says is held, even for a test that is named", async () => {
  const [paths, before] = [[tests("LateFeesTest")], read(tests("LateFeesTest"))];

  const reply = await call("repair_stubs", { paths, test: "chargesForEachDay", write: true });

  assert.equal(reply.tests[0].verdict, "held");
  assert.deepEqual([reply.diff, read(paths[0])], ["", before]);
});

test("a stub follows a rename", async () => {
  const git = (...args) => assert.equal(spawnSync("git", args, { cwd: root }).status, 0);
  git("init");
  git("add", ".");
  git("-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "--message", "Before");
  edit(main("Catalogue"), "isOnShelf", "isAvailable");
  edit(main("FrontDesk"), "isOnShelf", "isAvailable");

  const reply = await call("repair_stubs", { paths: [tests("FrontDeskTest")], write: true });

  assert.equal(reply.tests[0].verdict, "solved");
  assert.match(read(tests("FrontDeskTest")), /when\(catalogue\.isAvailable\(book\)\)\.thenReturn\(true\);/);
});

test("an audit tells what a passing test lets through, and offers a better stub", async () => {
  const { findings, diff, written } = await call("audit_tests", { paths: [tests("LooseFeesTest")] });

  assert.match(findings.find((finding) => finding.fixed).message, /`card` could be `null`/);
  assert.match(diff, /\+ +when\(loans\.daysOverdue\("card-7"\)\)/);
  assert.equal(written, false);
});

test("the tests that it writes for a class pass", async () => {
  const reply = await call("generate_tests", { paths: [main("Renewals")], write: true });

  assert.equal(reply.tests.length, 2);
  assert.equal((await call("run_tests", { paths: [tests("RenewalsTest")] })).summary, "2 passed, 0 failed, 0 skipped.");
});

test("a search reports progress, and a cancellation frees the server", async () => {
  const cancel = new globalThis.AbortController();
  const onprogress = ({ message }) => /^Searching: run \d+/.test(message) && cancel.abort("Enough");

  const args = { paths: [tests("HopelessTest")], timeoutSeconds: 300, write: true };
  await assert.rejects(call("generate_stubs", args, { signal: cancel.signal, onprogress }), /Enough/);

  assert.equal((await call("run_tests", { paths: [tests("LooseFeesTest")] }, { timeout: 60_000 })).passed, 1);
  assert.doesNotMatch(read(tests("HopelessTest")), /when\(/);
});

test("no JVM outlives a server that is killed", async () => {
  const jvms = spawnSync("pgrep", ["-P", `${transport.pid}`, "java"], { encoding: "utf8" }).stdout.match(/\d+/g);
  const isAlive = (pid) => existsSync(`/proc/${pid}/cwd`);
  assert.ok(jvms.some(isAlive));

  spawnSync("kill", ["-KILL", `${transport.pid}`]);
  for (let waits = 0; waits < 300 && jvms.some(isAlive); waits++) await setTimeout(100);

  assert.deepEqual(jvms.filter(isAlive), []);
});
