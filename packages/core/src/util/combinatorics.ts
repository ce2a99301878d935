/** The numbers 0, …, count − 1. */
export function range(count: number): number[] {
  return Array.from({ length: count }, (_, i) => i);
}

/** The positions of the set bits of `mask`, ascending. */
export function maskMembers(mask: number): number[] {
  const members: number[] = [];
  for (let i = 0; mask >> i > 0; i++) if ((mask >> i) & 1) members.push(i);
  return members;
}

/** Every way to pick one item from each list, with the last list running fastest. */
export function cartesianProduct<Item>(lists: readonly (readonly Item[])[]): Item[][] {
  return lists.reduce<Item[][]>((picks, list) => picks.flatMap((pick) => list.map((item) => [...pick, item])), [[]]);
}

/** All orders of the items. */
export function permutations<Item>(items: readonly Item[]): Item[][] {
  if (items.length <= 1) return [[...items]];
  return items.flatMap((first, i) => permutations(items.filter((_, j) => j !== i)).map((rest) => [first, ...rest]));
}

/** n! */
export function factorial(n: number): number {
  return n <= 1 ? 1 : n * factorial(n - 1);
}
