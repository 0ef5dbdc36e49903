import * as vscode from "vscode";
import { normalizeFile } from "./normalize";
import { Server } from "./server";
import { Status } from "./status";

let activeServer: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel("riccilint");
  const status = new Status();
  const server = new Server(context, log, status);
  activeServer = server;
  context.subscriptions.push(
    log,
    status,
    vscode.commands.registerCommand("riccilint.normalizeFile", async () => {
      await normalizeFile(await server.running());
    }),
    vscode.commands.registerCommand("riccilint.restart", () => server.restart()),
    vscode.commands.registerCommand("riccilint.showLog", () => {
      log.show(true);
    }),
    vscode.workspace.onDidGrantWorkspaceTrust(() => server.restart()),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("riccilint.serverPath")) {
        await server.restart();
      } else if (change.affectsConfiguration("riccilint")) {
        await server.sendSettings();
      }
    }),
  );
  void server.restart();
}

export async function deactivate(): Promise<void> {
  await activeServer?.stop();
}
