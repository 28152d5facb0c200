// Shows each search as a notification with Cancel. Left to itself, the language client uses only the status bar.

import * as vscode from "vscode";
import type {
  ProgressToken,
  WorkDoneProgressBegin,
  WorkDoneProgressEnd,
  WorkDoneProgressReport,
} from "vscode-languageclient/node";
import { inert } from "./messages";

const RESULT_MILLISECONDS = 15_000;

interface Notification {
  report(message: string): void;
  close(): void;
}

export class Notifications {
  private readonly open = new Map<ProgressToken, Notification>();

  constructor(private readonly cancel: (token: ProgressToken) => void) {}

  follow(token: ProgressToken, news: WorkDoneProgressBegin | WorkDoneProgressReport | WorkDoneProgressEnd): void {
    switch (news.kind) {
      case "begin":
        this.begin(token, news.title);
        break;
      case "report":
        this.open.get(token)?.report(news.message ?? "");
        break;
      case "end":
        this.open.get(token)?.close();
        this.open.delete(token);
        // The status bar takes `$(name)` for an icon.
        vscode.window.setStatusBarMessage((news.message ?? "").replaceAll("$(", "\\$("), RESULT_MILLISECONDS);
    }
  }

  /** For when the server is gone and will end nothing. */
  closeAll(): void {
    for (const notification of this.open.values()) {
      notification.close();
    }
    this.open.clear();
  }

  private begin(token: ProgressToken, title: string): void {
    const options = { title, location: vscode.ProgressLocation.Notification, cancellable: true };
    void vscode.window.withProgress(options, (progress, cancellation) => {
      cancellation.onCancellationRequested(() => {
        this.cancel(token);
      });
      const report = (message: string) => {
        progress.report({ message: inert(message) });
      };
      return new Promise<void>((close) => this.open.set(token, { report, close }));
    });
  }
}
