// The entry point: runs the server in a trusted workspace, and leads the palette and the context menu to it.

import * as vscode from "vscode";
import { tell } from "./messages";
import { Server } from "./server";

// The language client registers the server's own names, so the commands that read the editor need others.
const SERVER_COMMANDS = {
  "stubcoder.generateAtCursor": "stubcoder.generate",
  "stubcoder.generateInActiveFile": "stubcoder.generateFile",
  "stubcoder.repairSelection": "stubcoder.repair",
  "stubcoder.repairActiveFile": "stubcoder.repairFile",
  "stubcoder.auditActiveFile": "stubcoder.audit",
  "stubcoder.coverAtCursor": "stubcoder.cover",
  "stubcoder.completeAtCursor": "stubcoder.complete",
};

let server: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel("StubCoder", { log: true });
  const ours = (server = new Server(context, log));
  const startIfTrusted = () => {
    if (vscode.workspace.isTrusted) {
      ours.restart();
    }
  };
  context.subscriptions.push(
    log,
    vscode.commands.registerCommand("stubcoder.showLog", () => {
      log.show(true);
    }),
    ...Object.entries(SERVER_COMMANDS).map(([name, command]) =>
      vscode.commands.registerCommand(name, () => runInActiveEditor(ours, command)),
    ),
    vscode.workspace.onDidGrantWorkspaceTrust(startIfTrusted),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("stubcoder.serverPath")) {
        startIfTrusted();
      } else if (change.affectsConfiguration("stubcoder")) {
        void ours.announceSettings();
      }
    }),
  );
  startIfTrusted();
}

export function deactivate(): Promise<void> | undefined {
  return server?.stop();
}

async function runInActiveEditor(server: Server, command: string): Promise<void> {
  const editor = vscode.window.activeTextEditor;
  if (!vscode.workspace.isTrusted) {
    void explainTrust();
  } else if (editor) {
    await server.execute(command, editor.document.uri, editor.selection);
  } else {
    tell("information", "Put the cursor in a Mockito test first.");
  }
}

async function explainTrust(): Promise<void> {
  const why = "StubCoder runs this project's build and tests, so it stays off until you trust the workspace.";
  if (await vscode.window.showWarningMessage(why, "Manage workspace trust")) {
    await vscode.commands.executeCommand("workbench.trust.manage");
  }
}
