/** Warns about unknown options, as all of st's functions do. This package stands alone, so it has a check of its own. */
export function checkOptions<Options extends object>(
  owner: string,
  options: Options,
  known: NoInfer<Readonly<Record<keyof Options, true>>>,
): void {
  for (const [key, value] of Object.entries(options)) {
    if (Object.hasOwn(known, key) || value === undefined) continue;
    const names = Object.keys(known).join(", ");
    console.warn(`st: warning: ${owner} ignores the unknown option ${JSON.stringify(key)}; the options are ${names}`);
  }
}
