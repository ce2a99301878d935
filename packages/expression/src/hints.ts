// What users of other languages and of paper write, and how it is spelled here.
import { quoted } from "@st/core/internal";

type Advice = readonly (readonly [RegExp, string])[];

const NO_UNITS = "a number has no unit; leave it out, and use the same units throughout";
const CONDITION = "write a condition as c ? a : b";

/** By the text from an unexpected character on. */
const CHARACTERS: Advice = [
  [/^(?:=[<>]|[~/]=)/, "the comparisons are <, <=, >, >=, == and !="],
  [/^=/, "compare with ==, and give an expression without a left side"],
  [/^[[\]{}]/, "use round brackets"],
  [/^[|]/, "write abs(x) for |x|, and || for or"],
  [/^[&∧]/, "write && for and"],
  [/^∨/, "write || for or"],
  [/^[~¬]/, "write ! for not"],
  [/^%\s*$/, "write 0.05 for 5%"],
  [/^%/, "write mod(a, b) for a remainder"],
  [/^["'“”‘’„]/, "quotes belong round the whole expression, and must be plain ones"],
  [/^\\/, "write pi and sin(x), without backslashes"],
  [/^;/, "separate arguments with commas"],
  [/^[°℃℉]\s*[CFK]|^[℃℉]/, NO_UNITS],
  [/^°/, `${NO_UNITS}. Angles are in radians, as in 30*pi/180`],
  [/^√/, "write sqrt(x)"],
  [/^∞/, "values must be finite; use a large number"],
  [/^\.[*/^]/, "write *, / and ^ without a dot"],
  [/^\.(?:and|or|not|[lg][te]|eq|ne)\./i, "write &&, ||, !, <, <=, >, >=, == and !="],
];

/** By a word that is neither a name nor a function here. */
const WORDS: Advice = [
  [/^and$/i, "write && for and"],
  [/^or$/i, "write || for or"],
  [/^not$/i, "write ! for not"],
  [/^xor$/i, "write (a) != (b) for xor"],
  [/^(?:if|then|else|iif|ifelse|where|piecewise|conditional|select)$/i, CONDITION],
  [/^(?:yes|no|true|false|on|off)$/i, "a number or an expression is expected here; write 1 for yes and 0 for no"],
  [
    /^(?:dirac|dirac_?delta|δ|impulse)$/i,
    "there is no Dirac function; use a narrow pulse with the integral 1, such as (abs(x - 0.5) < 1e-4)/2e-4",
  ],
  [/^(?:step|unit_?step|heaviside_?theta)$/i, "write heaviside(x), or a comparison such as (t > 1)"],
  [/^(?:inf|infinity|nan)$/i, "values must be finite numbers"],
  [/^(?:rand|randn|random)$/i, "there are no random numbers; use a sum of sines"],
  [/^(?:fabs|absolute)$/i, "write abs(x)"],
  [/^(?:fmod|rem|remainder)$/i, "write mod(a, b)"],
  [/^(?:sgn|signum)$/i, "write sign(x)"],
  [/^(?:clip|clamp)$/i, "write min(max(x, a), b)"],
  [/^(?:sind|cosd|tand|radians|deg2rad)$/i, "angles are in radians; write sin(30*pi/180)"],
  [/^M_PI$/, "write pi"],
  [/^time$/i, "the time is t"],
];

function adviceOn(advice: Advice, text: string): string | undefined {
  return advice.find(([pattern]) => pattern.test(text))?.[1];
}

/** The hint for a character that no expression has, at this offset. */
export function characterHint(text: string, offset: number): string | undefined {
  const library = /\b(?:np|numpy|math|Math|sp|scipy|sympy|ufl|jnp|torch|special)$/.exec(text.slice(0, offset))?.[0];
  const member = /^(?:\.\w+)*\.([A-Za-z]\w*)/.exec(text.slice(offset))?.[1];
  if (library && member) return `write ${member}, without ${quoted(`${library}.`)}`;
  if (text[offset] === "[" && /\bx$/.test(text.slice(0, offset))) return "the coordinates are x, y and z";
  return adviceOn(CHARACTERS, text.slice(offset));
}

/** The hint for an unknown word. */
export function wordHint(word: string): string | undefined {
  return adviceOn(WORDS, word);
}

/** The hint for an unknown function. As a name, `delta` is more likely a parameter that is not defined. */
export function functionHint(name: string): string | undefined {
  return adviceOn(WORDS, /^delta$/i.test(name) ? "dirac" : name);
}

/** The hint for a word that stands where an operator belongs. `before` and `after` are the text up to it and from it on. */
export function operatorHint(word: string, before: string, after: string): string | undefined {
  const mantissa = /[\d.]+$/.exec(before.slice(-40))?.[0];
  const exponent = /^[dDqQ]([+-]?\d+)/.exec(after)?.[1];
  if (mantissa && exponent) return `write ${mantissa}e${exponent}`;
  if (word === "mod") return "write mod(a, b) for a remainder";
  return /^(?:and|or|xor|if|then|else)$/i.test(word) ? wordHint(word) : undefined;
}
