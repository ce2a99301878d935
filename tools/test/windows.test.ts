import { expect, test } from "vitest";
import { commandLine } from "../windows.js";

test.each([
  ["--package=pnpm@10.1", "--package=pnpm@10.1"],
  ["C:\\My Files\\st", '"C:\\My Files\\st"'],
  ["C:\\My Files\\", '"C:\\My Files\\\\"'],
  ["R&D", '"R&D"'],
  ['say "a"', '"say ""a"""'],
  ["100%", '"100"^%""'],
  ["", '""'],
])("cmd.exe gets %s as one word", (word, quoted) => {
  expect(commandLine(["npm", word])).toBe(`npm ${quoted}`);
});
