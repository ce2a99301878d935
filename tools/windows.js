/**
 * A command as one line for cmd.exe, which alone can start npm and the workspace's tools on Windows. A word with a space
 * or a sign that cmd.exe acts on is put in quotes.
 */
export function commandLine(words) {
  return words.map(quote).join(" ");
}

function quote(word) {
  if (/^[\w@+=:./\\-]+$/.test(word)) return word;
  // Backslashes count as escapes only before a quote, the closing one too.
  const escaped = word.replace(/(\\*)("|$)/g, (_, backslashes, sign) => backslashes.repeat(2) + sign.repeat(2));
  // Quotes do not keep cmd.exe from expanding %NAME%, but a caret outside them does.
  return `"${escaped.replace(/(\\*)%/g, '$1$1"^%"')}"`;
}
