/** Where the server may be, in order of preference, and the search for one that starts. */

import * as os from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";
import { privateEnvironment } from "./install";
import { type Program, pythonOf, run, spell, START_TIMEOUT_MS } from "./programs";

interface Candidate {
  readonly source: string;
  readonly program: Program;
}

export interface Search {
  readonly found?: { readonly program: Program; readonly version: string };
  /** A line for each place that failed. */
  readonly tried: readonly string[];
}

/** The part of the Python extension's API that is used here. */
interface PythonApi {
  readonly environments: {
    getActiveEnvironmentPath(resource?: vscode.Uri): { readonly path: string };
    resolveEnvironment(
      environment: string,
    ): Promise<{ readonly executable: { readonly uri?: vscode.Uri } } | undefined>;
  };
}

export async function locateServer(context: vscode.ExtensionContext): Promise<Search> {
  const tried: string[] = [];
  const options = { cwd: context.extensionPath, timeout: START_TIMEOUT_MS };
  for await (const { source, program } of candidates(context)) {
    const { output, failure } = await run(program, ["--version"], options);
    if (failure === undefined) {
      return { found: { program, version: output }, tried };
    }
    tried.push(`${source} (${spell(program)}): ${failure}`);
  }
  return { tried };
}

export function configuredServer(): string | undefined {
  const settings = vscode.workspace.getConfiguration("riccilint");
  const trusted = vscode.workspace.isTrusted;
  const value = trusted
    ? settings.get<string>("serverPath")
    : settings.inspect<string>("serverPath")?.globalValue;
  if (!value) {
    return undefined;
  }
  const expanded = value.replace(/^~(?=[/\\])/, () => os.homedir());
  if (path.isAbsolute(expanded) || path.basename(expanded) === expanded) {
    return expanded;
  }
  // What is left names a file of the workspace, whoever wrote the setting.
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath;
  return trusted && folder !== undefined
    ? path.resolve(folder, expanded.replace("${workspaceFolder}", "."))
    : undefined;
}

async function* candidates(context: vscode.ExtensionContext): AsyncGenerator<Candidate> {
  const configured = configuredServer();
  if (configured !== undefined) {
    // Falling back would hide a mistake in the setting.
    yield { source: "riccilint.serverPath", program: { command: configured, args: [] } };
    return;
  }
  yield { source: "PATH", program: { command: "riccilint", args: [] } };
  if (vscode.workspace.isTrusted) {
    const active = await activePython().catch(() => undefined);
    if (active !== undefined) {
      yield inPython("the active Python environment", active);
    }
    for (const folder of vscode.workspace.workspaceFolders ?? []) {
      yield inPython("the workspace's .venv", pythonOf(path.join(folder.uri.fsPath, ".venv")));
    }
  }
  yield inPython("the private environment", pythonOf(privateEnvironment(context)));
}

function inPython(source: string, python: string): Candidate {
  return { source, program: { command: python, args: ["-m", "riccilint"] } };
}

async function activePython(): Promise<string | undefined> {
  const api = await vscode.extensions.getExtension<PythonApi>("ms-python.python")?.activate();
  if (api === undefined) {
    return undefined;
  }
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri;
  const active = api.environments.getActiveEnvironmentPath(folder);
  return (await api.environments.resolveEnvironment(active.path))?.executable.uri?.fsPath;
}
