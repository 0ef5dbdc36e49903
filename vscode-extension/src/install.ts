/** Installing the wheel that the extension carries into an environment of its own. */

import * as fs from "node:fs/promises";
import * as path from "node:path";
import * as vscode from "vscode";
import { type Program, pythonOf, run, type RunOptions, spell, START_TIMEOUT_MS } from "./programs";

const REQUIRE_VERSION =
  "import sys; sys.version_info >= (3, 11) or sys.exit('is Python ' + sys.version.split()[0])";

const PYTHONS: readonly Program[] = [
  ...(process.platform === "win32" ? [{ command: "py", args: ["-3"] }] : []),
  ...["python3", "python", "python3.14", "python3.13", "python3.12", "python3.11"].map(
    (command) => ({ command, args: [] }),
  ),
];

/** Named for the extension's version, so that an update does not go on running the old server. */
export function privateEnvironment(context: vscode.ExtensionContext): string {
  const { version } = context.extension.packageJSON as { version: string };
  return path.join(context.globalStorageUri.fsPath, "environments", version);
}

/** Throws an error that says what was tried, or a `CancellationError`. */
export async function installServer(
  context: vscode.ExtensionContext,
  log: vscode.OutputChannel,
): Promise<void> {
  const abort = new AbortController();
  const options = { cwd: context.extensionPath, signal: abort.signal };
  const environment = privateEnvironment(context);
  const remove = (folder: string) => fs.rm(folder, { recursive: true, force: true });

  async function step(name: string, program: Program, args: readonly string[]): Promise<void> {
    log.appendLine(`> ${spell(program)} ${args.join(" ")}`);
    const { output, failure } = await run(program, args, options);
    log.appendLine(output);
    if (failure !== undefined) {
      throw new Error(`${name} failed: ${failure}`);
    }
  }

  await vscode.window.withProgress(
    {
      location: vscode.ProgressLocation.Notification,
      title: "Installing riccilint",
      cancellable: true,
    },
    async (_progress, token) => {
      token.onCancellationRequested(() => {
        abort.abort();
      });
      try {
        const python = await findPython(options);
        await remove(path.dirname(environment));
        await step(`${spell(python)} -m venv`, python, ["-m", "venv", environment]);
        const pip = { command: pythonOf(environment), args: ["-m", "pip"] };
        const wheel = await carriedWheel(context);
        await step("pip install", pip, ["install", "--disable-pip-version-check", wheel]);
      } catch (error) {
        await remove(environment);
        throw token.isCancellationRequested ? new vscode.CancellationError() : error;
      }
    },
  );
}

async function findPython(options: RunOptions): Promise<Program> {
  const tried: string[] = [];
  for (const python of PYTHONS) {
    const limited = { ...options, timeout: START_TIMEOUT_MS };
    const { failure } = await run(python, ["-c", REQUIRE_VERSION], limited);
    if (failure === undefined) {
      return python;
    }
    tried.push(`${spell(python)}: ${failure}`);
  }
  throw new Error(`it needs Python 3.11 or later on PATH. Tried ${tried.join("; ")}`);
}

async function carriedWheel(context: vscode.ExtensionContext): Promise<string> {
  const folder = context.asAbsolutePath("dist");
  const wheel = (await fs.readdir(folder)).find((name) => name.endsWith(".whl"));
  if (wheel === undefined) {
    throw new Error(`there is no wheel in ${folder}`);
  }
  return path.join(folder, wheel);
}
