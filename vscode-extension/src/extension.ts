import * as vscode from "vscode";
import { languages, needsServer } from "./languages";
import { normalizeFile } from "./normalize";
import { Server } from "./server";
import { Status } from "./status";

const SET_UP = ["riccilint.serverPath", "riccilint.languages"];

let activeServer: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel("riccilint");
  const status = new Status();
  const server = new Server(context, log, status);
  activeServer = server;
  let isWanted = false;
  const restart = async (): Promise<void> => {
    isWanted = true;
    await server.restart();
  };
  const follow = (document: vscode.TextDocument): void => {
    if (!isWanted && needsServer(document)) {
      void restart();
    }
  };
  const followSetUp = async (): Promise<void> => {
    await vscode.commands.executeCommand("setContext", "riccilint.checkedLanguages", languages());
    if (isWanted) {
      await restart();
    } else {
      vscode.workspace.textDocuments.forEach(follow);
    }
  };
  context.subscriptions.push(
    log,
    status,
    vscode.workspace.onDidOpenTextDocument(follow),
    vscode.workspace.onDidChangeTextDocument(({ document }) => {
      follow(document);
    }),
    vscode.commands.registerCommand("riccilint.normalizeFile", async () => {
      await normalizeFile(await server.running());
    }),
    vscode.commands.registerCommand("riccilint.restart", restart),
    vscode.commands.registerCommand("riccilint.showLog", () => {
      log.show(true);
    }),
    vscode.workspace.onDidGrantWorkspaceTrust(followSetUp),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (SET_UP.some((setting) => change.affectsConfiguration(setting))) {
        await followSetUp();
      } else if (change.affectsConfiguration("riccilint")) {
        await server.sendSettings();
      }
    }),
  );
  void followSetUp();
}

export async function deactivate(): Promise<void> {
  await activeServer?.stop();
}
