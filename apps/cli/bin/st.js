#!/usr/bin/env node
const args = process.argv.slice(2);
// Scripts ask for the version often, and it needs none of the commands.
if (args.length === 1 && args[0] === "--version") console.log((await import("../dist/version.js")).version);
else {
  const { load, packIsCurrent } = await import("../dist/pack.js");
  // A plugin imports st's modules and must get the ones that are running. A stack trace should name them too.
  const needsModules = args.some((word) => word.startsWith("--plugin")) || process.env.ST_DEBUG;
  const { launch } = await load("main", !needsModules && packIsCurrent());
  await launch(args);
}
