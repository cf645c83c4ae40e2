// Runs before `npm start` and `npm test`, so that a fresh clone needs no other command.
import { spawnSync } from "node:child_process";
import { statSync } from "node:fs";

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (changedAt("node_modules/.package-lock.json") < changedAt("package-lock.json")) {
  console.error("Installing npm packages…");
  const { status } = spawnSync("npm ci --no-audit --no-fund", { shell: true, stdio: ["ignore", 2, 2] });
  process.exit(status ?? 1);
}
