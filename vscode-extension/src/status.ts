/** The item in the status bar, shown while a file that is checked has the focus. */

import * as vscode from "vscode";
import { languages } from "./languages";

const ICONS = { starting: "sync~spin", running: "check", stopped: "error" };

export class Status implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem(
    "status",
    vscode.StatusBarAlignment.Right,
  );
  private readonly listeners = vscode.Disposable.from(
    vscode.window.onDidChangeActiveTextEditor(this.followEditor.bind(this)),
    // A change of language is announced as an opening.
    vscode.workspace.onDidOpenTextDocument(this.followEditor.bind(this)),
  );

  constructor() {
    this.item.name = "riccilint";
  }

  set(state: keyof typeof ICONS, detail: string): void {
    const stopped = state === "stopped";
    this.item.text = `$(${ICONS[state]}) riccilint`;
    this.item.tooltip = `${detail}. Click to ${stopped ? "start it" : "see the log"}.`;
    this.item.command = stopped ? "riccilint.restart" : "riccilint.showLog";
    this.item.backgroundColor = stopped
      ? new vscode.ThemeColor("statusBarItem.errorBackground")
      : undefined;
    this.followEditor();
  }

  dispose(): void {
    this.listeners.dispose();
    this.item.dispose();
  }

  private followEditor(): void {
    const language = vscode.window.activeTextEditor?.document.languageId ?? "";
    if (this.item.text !== "" && languages().includes(language)) {
      this.item.show();
    } else {
      this.item.hide();
    }
  }
}
