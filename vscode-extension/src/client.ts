/** The language client, and where it departs from the library's defaults. */

import * as vscode from "vscode";
import {
  type InitializeParams,
  LanguageClient,
  RevealOutputChannelOn,
} from "vscode-languageclient/node";
import { languages } from "./languages";
import type { Program } from "./programs";

export class Client extends LanguageClient {
  constructor({ command, args }: Program, cwd: string, log: vscode.OutputChannel) {
    super(
      "riccilint",
      "riccilint",
      { command, args: [...args, "serve"], options: { cwd } },
      {
        documentSelector: [
          ...languages().flatMap((language) => [
            { language, scheme: "file" },
            { language, scheme: "untitled" },
          ]),
          ...(checksNotebooks() ? [{ language: "markdown", notebook: "jupyter-notebook" }] : []),
          { pattern: "**/riccilint.toml", scheme: "file" },
        ],
        initializationOptions: () => vscode.workspace.getConfiguration("riccilint"),
        markdown: { supportHtml: true },
        middleware: {
          provideCodeActions: (document, range, context, token, next) =>
            isGeneralFixOnSave(context) ? [] : next(document, range, context, token),
        },
        notebookDocumentOptions: { filterCells: (_, cells) => (checksNotebooks() ? cells : []) },
        outputChannel: log,
        revealOutputChannelOn: RevealOutputChannelOn.Never,
      },
    );
  }

  protected override fillInitializeParams(params: InitializeParams): void {
    super.fillInitializeParams(params);
    // The library pulls the workspace only every two seconds. Pushed diagnostics come at once.
    delete params.capabilities.textDocument?.diagnostic;
    // VS Code shows these, though the library does not say so.
    params.capabilities.general?.markdown?.allowedTags?.push("sub", "sup");
  }
}

function checksNotebooks(): boolean {
  return languages().includes("markdown");
}

/** It does not say whether the user asked for the save. The request that follows it does. */
function isGeneralFixOnSave({ only, triggerKind }: vscode.CodeActionContext): boolean {
  return (
    triggerKind === vscode.CodeActionTriggerKind.Automatic &&
    only?.contains(vscode.CodeActionKind.SourceFixAll) === true
  );
}
