// Lets a plugin anywhere on the disk import st's packages, and gives it the very copies that are running.
import type { ResolveHook, ResolveHookContext } from "node:module";

/** Marks the name of a package that is to be looked for from the current folder. */
export const PACKAGE_PREFIX = "st-plugin:";

/** The URLs from which to look for our own packages, and for the user's. */
export interface ResolveData {
  readonly own: string;
  readonly folder: string;
}

type Request = [specifier: string, context: ResolveHookContext];

let places: ResolveData;

/** Says where to look. Node calls this with the data given to `register`. */
export function initialize(data: ResolveData): void {
  places = data;
}

/** What to look for in place of an import, and what to try if that fails. */
function redirect(specifier: string, context: ResolveHookContext): { first: Request; fallback?: Request } {
  if (specifier.startsWith(PACKAGE_PREFIX)) {
    return { first: [specifier.slice(PACKAGE_PREFIX.length), { ...context, parentURL: places.folder }] };
  }
  const ours = specifier.replace(/^st-fem\//, "@st/");
  if (!ours.startsWith("@st/")) return { first: [specifier, context] };
  return { first: [ours, { ...context, parentURL: places.own }], fallback: [specifier, { ...context }] };
}

/** The hook for `registerHooks`, which Node has from 22.15 on. */
export function resolveNow<Result>(
  specifier: string,
  context: ResolveHookContext,
  next: (...request: Request) => Result,
): Result {
  const { first, fallback } = redirect(specifier, context);
  try {
    return next(...first);
  } catch (error) {
    if (!fallback) throw error;
    return next(...fallback);
  }
}

/** The hook for `register`, which earlier versions need. */
export const resolve: ResolveHook = async (specifier, context, next) => {
  const { first, fallback } = redirect(specifier, context);
  try {
    return await next(...first);
  } catch (error) {
    if (!fallback) throw error;
    return next(...fallback);
  }
};
