// The server's process and the language client that talks to it. Starts and stops take turns.

import * as vscode from "vscode";
import {
  DidChangeConfigurationNotification,
  ExecuteCommandRequest,
  LanguageClient,
  MessageType,
  RevealOutputChannelOn,
  ShowMessageNotification,
  ShowMessageRequest,
  State,
  WorkDoneProgressCancelNotification,
} from "vscode-languageclient/node";
import { ask, causeOf, tell } from "./messages";
import { Notifications } from "./progress";

export class Server {
  private client = Promise.resolve<LanguageClient | undefined>(undefined);

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly log: vscode.LogOutputChannel,
  ) {}

  restart(): void {
    this.client = this.stop().then(() => this.start());
  }

  async stop(): Promise<void> {
    try {
      await (await this.client)?.dispose();
    } catch (error) {
      this.log.warn(`The server did not stop in good order: ${causeOf(error)}`);
    }
  }

  /** Starts the server anew if it is not running, so that asking again after mending the cause is enough. */
  async execute(command: string, file: vscode.Uri, selection: vscode.Range): Promise<void> {
    if (!(await this.client)?.isRunning()) {
      this.restart();
    }
    const client = await this.client;
    try {
      const location = client?.code2ProtocolConverter.asLocation(new vscode.Location(file, selection));
      await client?.sendRequest(ExecuteCommandRequest.type, { command, arguments: [location] });
    } catch (error) {
      tell("error", causeOf(error));
    }
  }

  /** The server asks for the settings of each file itself, so the notice carries none. */
  async announceSettings(): Promise<void> {
    const client = await this.client;
    if (client?.isRunning()) {
      await client.sendNotification(DidChangeConfigurationNotification.type, { settings: null });
    }
  }

  private async start(): Promise<LanguageClient | undefined> {
    const command = this.executable();
    const client = createClient(command, this.log);
    try {
      await client.start();
      return client;
    } catch (error) {
      tell("error", `StubCoder cannot start ${command}. Check the setting stubcoder.serverPath. (${causeOf(error)})`);
      return undefined;
    }
  }

  private executable(): string {
    const chosen = vscode.workspace.getConfiguration("stubcoder").get("serverPath", "").trim();
    return chosen || this.context.asAbsolutePath(`server/stubcoder${process.platform === "win32" ? ".exe" : ""}`);
  }
}

function createClient(command: string, log: vscode.LogOutputChannel): LanguageClient {
  const notifications = new Notifications((token) => {
    void client.sendNotification(WorkDoneProgressCancelNotification.type, { token });
  });
  const client: LanguageClient = new LanguageClient(
    "stubcoder",
    "StubCoder",
    { command, args: ["lsp"] },
    {
      documentSelector: [{ scheme: "file", language: "java" }],
      outputChannel: log,
      revealOutputChannelOn: RevealOutputChannelOn.Never,
      middleware: {
        handleWorkDoneProgress(token, news, next) {
          notifications.follow(token, news);
          // The client shows nothing of a progress that it never saw begin, but must hear its end to forget it.
          if (news.kind === "end") {
            next(token, news);
          }
        },
      },
    },
  );
  client.onNotification(ShowMessageNotification.type, ({ type, message }) => {
    tell(type === MessageType.Error ? "error" : type === MessageType.Warning ? "warning" : "information", message);
  });
  client.onRequest(ShowMessageRequest.type, ({ message, actions }) => ask(message, actions ?? []));
  client.onDidChangeState(({ newState }) => {
    if (newState === State.Stopped) {
      notifications.closeAll();
    }
  });
  return client;
}
