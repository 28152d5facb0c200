// A real VS Code to test in: code-server with the .vsix installed, shown in Chromium. `editors/test` sets it up.

import { execFileSync, spawn, type ChildProcess } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { chromium, type Browser, type Locator, type Page } from "playwright-core";

// The tests have a network namespace to themselves, so the port is free.
const ADDRESS = "127.0.0.1:8123";

const QUIET = {
  "chat.disableAIFeatures": true,
  "editor.minimap.enabled": false,
  "extensions.ignoreRecommendations": true,
  "files.autoSave": "off",
  "security.workspace.trust.startupPrompt": "never",
  "telemetry.telemetryLevel": "off",
  "workbench.colorTheme": "Default Dark Modern",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.startupEditor": "none",
};

export function given(name: string): string {
  const value = process.env[name];
  if (!value) {
    throw new Error(`${name} is not set: run this test through editors/test.`);
  }
  return value;
}

/** Tries `attempt` until it throws no more. */
export async function eventually<T>(attempt: () => T | Promise<T>, seconds = 90): Promise<T> {
  const deadline = Date.now() + seconds * 1000;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) {
        throw error;
      }
      await setTimeout(200);
    }
  }
}

export class Workbench {
  private readonly data = join(given("SCRATCH"), "code-server");
  private server?: ChildProcess;
  private browser?: Browser;
  page!: Page;

  async start(): Promise<void> {
    this.configure({});
    const entry = [given("CODE_SERVER"), "--config", join(this.data, "config.yaml")];
    const command = [...entry, "--user-data-dir", this.data, "--extensions-dir", join(this.data, "extensions")];
    const env = { ...process.env, EXTENSIONS_GALLERY: "{}", XDG_DATA_HOME: this.data };
    execFileSync(process.execPath, [...command, "--install-extension", given("VSIX")], { env, stdio: "pipe" });
    const flags = ["--auth", "none", "--disable-telemetry", "--disable-update-check", "--disable-proxy"];
    const options = { env, detached: true, stdio: "ignore" } as const;
    this.server = spawn(process.execPath, [...command, "--bind-addr", ADDRESS, ...flags], options);
    this.browser = await chromium.launch({ executablePath: given("CHROMIUM") });
    this.page = await this.browser.newPage({ viewport: { width: 1180, height: 760 } });
    this.page.setDefaultTimeout(90_000);
    await eventually(() => this.page.goto(`http://${ADDRESS}/?folder=${encodeURIComponent(given("PROJECT"))}`));
    await this.page.getByRole("treeitem", { name: "pom.xml" }).waitFor();
  }

  async stop(): Promise<void> {
    await this.browser?.close();
    if (this.server?.pid) {
      process.kill(-this.server.pid);
    }
  }

  /** Replaces the user's settings, or with `Machine` those of the machine that runs the extension. */
  configure(settings: object, level: "User" | "Machine" = "User"): void {
    mkdirSync(join(this.data, level), { recursive: true });
    writeFileSync(join(this.data, level, "settings.json"), JSON.stringify({ ...QUIET, ...settings }));
  }

  /** Opens `file` with the cursor at the start of `line`. */
  async open(file: string, line: number): Promise<void> {
    await this.pick(`${file}:${String(line)}`, file);
    await this.page.locator(".tab.active", { hasText: file }).waitFor();
    await this.page.getByText(`Ln ${String(line)}, Col 1`).waitFor();
  }

  async palette(command: string): Promise<void> {
    await this.pick(`>${command}`, command);
  }

  /** Opens the light bulb's menu. While the extension starts, asking for it opens nothing. */
  async lightBulb(title: string): Promise<Locator> {
    const row = this.page.locator(".action-widget .monaco-list-row", { hasText: title }).first();
    await eventually(async () => {
      await this.page.keyboard.press("Control+.");
      await row.waitFor({ timeout: 2000 });
    });
    return row;
  }

  /** Menus ignore a click until the pointer has moved over them for a moment. */
  async choose(item: Locator): Promise<void> {
    await item.hover({ force: true });
    await setTimeout(300);
    await item.click({ force: true });
  }

  notification(text: string | RegExp): Locator {
    return this.page.locator(".notification-toast", { hasText: text });
  }

  /** The lines in view, from the top; the editor keeps them in no order. */
  async code(): Promise<string> {
    const lines = await this.page
      .locator(".editor-instance .view-lines > .view-line")
      .evaluateAll((all) => all.map((line) => ({ top: (line as HTMLElement).offsetTop, text: line.textContent })));
    const ordered = lines.sort((one, other) => one.top - other.top).map((line) => line.text);
    return ordered.join("\n").replaceAll("\u00a0", " ");
  }

  async screenshot(name: string): Promise<void> {
    await this.page.screenshot({ path: join(given("SCREENSHOTS"), `${name}.png`), animations: "disabled" });
  }

  private async pick(query: string, label: string): Promise<void> {
    await eventually(async () => {
      await this.page.keyboard.press("Control+P");
      await this.page.locator(".quick-input-box input").fill(query, { timeout: 3000 });
      await this.page.locator(".quick-input-list .focused", { hasText: label }).waitFor({ timeout: 5000 });
    });
    await this.page.keyboard.press("Enter");
  }
}
