#!/usr/bin/env node
import { version } from "../dist/version.js";

const args = process.argv.slice(2);
// Scripts ask for the version often, and loading the commands would double the time that this takes.
if (args.length === 1 && args[0] === "--version") console.log(version);
else {
  const { relaunchIfLimited } = await import("../dist/relaunch.js");
  if (!(await relaunchIfLimited(args))) await (await import("../dist/index.js")).main(args);
}
