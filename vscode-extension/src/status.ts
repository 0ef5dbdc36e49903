/** The item in the status bar, shown while a LaTeX file has the focus. */

import * as vscode from "vscode";

export const LANGUAGES = ["latex", "latex-expl3", "tex"];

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
    this.followEditor();
  }

  set(state: keyof typeof ICONS, detail: string): void {
    const stopped = state === "stopped";
    this.item.text = `$(${ICONS[state]}) riccilint`;
    this.item.tooltip = `${detail}. Click to ${stopped ? "start it" : "see the log"}.`;
    this.item.command = stopped ? "riccilint.restart" : "riccilint.showLog";
    this.item.backgroundColor = stopped
      ? new vscode.ThemeColor("statusBarItem.errorBackground")
      : undefined;
  }

  dispose(): void {
    this.listeners.dispose();
    this.item.dispose();
  }

  private followEditor(): void {
    if (LANGUAGES.includes(vscode.window.activeTextEditor?.document.languageId ?? "")) {
      this.item.show();
    } else {
      this.item.hide();
    }
  }
}
