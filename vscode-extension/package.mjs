// Builds riccilint.vsix: the bundled extension, and the server's wheel for it to install.

import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import process from "node:process";
import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";

const python = process.env.PYTHON ?? (process.platform === "win32" ? "py" : "python3");

rmSync("dist", { recursive: true, force: true });
await build({
  entryPoints: ["src/extension.ts"],
  outfile: "dist/extension.js",
  bundle: true,
  external: ["vscode"],
  platform: "node",
  target: "node18",
});
execFileSync(
  python,
  ["-m", "pip", "wheel", "--quiet", "--disable-pip-version-check", "--no-deps", "-w", "dist", ".."],
  { stdio: "inherit" },
);
await createVSIX({
  packagePath: "riccilint.vsix",
  dependencies: false,
  allowMissingRepository: true,
  skipLicense: true,
});
