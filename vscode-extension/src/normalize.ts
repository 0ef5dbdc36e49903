/** The command that applies the server's fix-all action to the file in the active editor. */

import * as vscode from "vscode";
import {
  CodeAction,
  CodeActionRequest,
  CodeActionTriggerKind,
  type LanguageClient,
  LSPErrorCodes,
  Range,
  ResponseError,
} from "vscode-languageclient/node";

export async function normalizeFile(client: LanguageClient | undefined): Promise<void> {
  const document = vscode.window.activeTextEditor?.document;
  if (document === undefined) {
    return;
  }
  if (client === undefined) {
    void vscode.window.showWarningMessage("The riccilint server is not running.");
    return;
  }
  const version = document.version;
  const edit = await requestFixAll(client, document);
  if (document.version !== version) {
    void vscode.window.showWarningMessage("The file changed meanwhile, so it was not normalised.");
  } else if (edit === undefined) {
    vscode.window.setStatusBarMessage("riccilint: nothing to normalise", 5000);
  } else {
    await vscode.workspace.applyEdit(edit);
  }
}

async function requestFixAll(
  client: LanguageClient,
  document: vscode.TextDocument,
): Promise<vscode.WorkspaceEdit | undefined> {
  try {
    const actions = await client.sendRequest(CodeActionRequest.type, {
      textDocument: client.code2ProtocolConverter.asTextDocumentIdentifier(document),
      range: Range.create(0, 0, 0, 0),
      context: {
        diagnostics: [],
        only: ["source.fixAll.riccilint"],
        triggerKind: CodeActionTriggerKind.Invoked,
      },
    });
    const action = actions?.find((candidate) => CodeAction.is(candidate));
    return await client.protocol2CodeConverter.asWorkspaceEdit(action?.edit);
  } catch (error) {
    if (error instanceof ResponseError && error.code === LSPErrorCodes.ContentModified) {
      return undefined;
    }
    throw error;
  }
}
