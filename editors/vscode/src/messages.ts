// What the user is told. Messages quote test data and build output, which must never become a link.

import * as vscode from "vscode";

export type Gravity = "information" | "warning" | "error";

/** A failure comes with a button to the log. */
export function tell(gravity: Gravity, message: string): void {
  if (gravity === "information") {
    void vscode.window.showInformationMessage(inert(message));
    return;
  }
  const show = gravity === "error" ? vscode.window.showErrorMessage : vscode.window.showWarningMessage;
  void show(inert(message), "Show log").then((choice) => choice && vscode.commands.executeCommand("stubcoder.showLog"));
}

/** Resolves to the button that the user chose, or to null if the question was dismissed. */
export async function ask<T extends vscode.MessageItem>(question: string, buttons: T[]): Promise<T | null> {
  return (await vscode.window.showWarningMessage(inert(question), ...buttons)) ?? null;
}

/** Notifications render `[text](command:…)` and know no escapes, so a zero-width space breaks the syntax up. */
export function inert(text: string): string {
  return text.replaceAll("](", "]\u200b(");
}

export function causeOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
