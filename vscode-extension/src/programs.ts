/** Running other programs, and saying in one line why one failed. */

import { execFile } from "node:child_process";
import * as path from "node:path";

export interface Program {
  readonly command: string;
  readonly args: readonly string[];
}

export interface RunOptions {
  /** Never the workspace: Python imports modules from here, and Windows finds programs here. */
  readonly cwd: string;
  readonly timeout?: number;
  readonly signal?: AbortSignal;
}

export interface Outcome {
  readonly output: string;
  /** Absent if the program succeeded. */
  readonly failure?: string;
}

export const START_TIMEOUT_MS = 60_000;

export function run(
  program: Program,
  args: readonly string[],
  options: RunOptions,
): Promise<Outcome> {
  return new Promise((resolve) => {
    execFile(program.command, [...program.args, ...args], options, (error, stdout, stderr) => {
      const output = (stdout + stderr).trim();
      if (error === null) {
        resolve({ output });
      } else if (error.code === "ENOENT") {
        resolve({ output, failure: "not found" });
      } else if (error.killed) {
        resolve({ output, failure: "did not answer in time" });
      } else {
        resolve({ output, failure: lastLine(output) || lastLine(error.message) });
      }
    });
  });
}

export function spell(program: Program): string {
  return [program.command, ...program.args].join(" ");
}

export function pythonOf(environment: string): string {
  return process.platform === "win32"
    ? path.join(environment, "Scripts", "python.exe")
    : path.join(environment, "bin", "python");
}

function lastLine(text: string): string {
  return text.trim().split(/\r?\n/).at(-1) ?? "";
}
