/** Which documents the server is for. */

import * as vscode from "vscode";

const LATEX = ["latex", "latex-expl3", "tex"];
// A script as in T_{ab} or u^\mu. Most Markdown has none.
const INDEX = /[_^](\{|\\[A-Za-z])/;

export function languages(): string[] {
  const others = vscode.workspace.getConfiguration("riccilint").get<string[]>("languages");
  return [...LATEX, ...(Array.isArray(others) ? others : [])];
}

/** A README without formulas is no reason to start the server, or to offer its installation. */
export function needsServer(document: vscode.TextDocument): boolean {
  return (
    LATEX.includes(document.languageId) ||
    document.uri.path.endsWith("/riccilint.toml") ||
    (languages().includes(document.languageId) && INDEX.test(document.getText()))
  );
}
