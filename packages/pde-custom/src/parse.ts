// Reads an equation from the outside in. Sums, products, brackets and operators become the algebra of `@st/core`, which
// keeps a linear equation linear and knows the ranks. Whatever else is found is a scalar formula; see formula.ts.
import { asCoefficients, asExpression, type Coefficient, type Expression, sum, times } from "@st/core";
import { quoted } from "@st/core/toolkit";
import { compileFormula, type FormulaContext } from "./formula.js";
import { hasDerivative, type Operator, OPERATORS, SECOND_DERIVATIVE } from "./operators.js";
import { RANK_NAMES } from "./options.js";
import type { EquationText, Span } from "./text.js";

/** The most summands of a sum, and the most factors of a product. */
const MAX_OPERANDS = 200;
/** The most terms of an expression once its brackets are multiplied out. */
const MAX_TERMS = 5000;
/** These bind more weakly than a sum, so a span with one of them is a formula. */
const WEAK_SYMBOLS = ["<", "<=", ">", ">=", "==", "!=", "&&", "||", "?", ":"];

/** What the equations of one system share. */
export interface Language extends FormulaContext {
  readonly meanings: ReadonlyMap<string, Expression>;
}

function kindOf({ rank }: Expression): string {
  return `a ${RANK_NAMES[rank]}`;
}

/** Whether an expression is the plain number 0, which stands for the zero of any rank. */
function isZero({ rank, rows }: Expression): boolean {
  return rank === 0 && rows[0].length === 0;
}

function zeroLike(e: Expression): Expression {
  return { ...e, rows: e.rows.map(() => []) };
}

class Parser {
  private readonly text: EquationText;
  private readonly language: Language;
  private readonly isOnBoundary: boolean;

  constructor(text: EquationText, language: Language, isOnBoundary: boolean) {
    this.text = text;
    this.language = language;
    this.isOnBoundary = isOnBoundary;
  }

  sides(): Expression[] {
    const text: EquationText = this.text;
    const signs = text.find(text.whole, ["="]);
    if (signs.length > 1)
      text.fail(signs[1], 'an equation has one "="; write a further residual for a further equation');
    if (signs.length === 0) {
      const [comparison = text.whole.to] = text.find(text.whole, ["=="]);
      text.fail(comparison, 'an equation needs a single "=" between its sides, as in flux + grad(u) = 0');
    }
    const spans = text.between(text.whole, signs);
    const sides = spans.map((span) => this.read(span));
    return this.ofOneRank(sides, spans, (left, right) => `the left side is ${left}, but the right side is ${right}`);
  }

  private read(span: Span): Expression {
    const e = this.readUnchecked(span);
    if (e.rank > 2) this.text.fail(span.from, "this has three indices, but a residual is at most a matrix");
    if (e.rows.flat().length > MAX_TERMS)
      this.text.fail(span.from, `this has more than the limit of ${MAX_TERMS} terms`);
    return e;
  }

  private readUnchecked(span: Span): Expression {
    const { text } = this;
    const { from, to } = span;
    if (from === to) {
      const { kind, text: found } = text.tokens[from];
      text.fail(
        from,
        `expected a number, a name or "(", but ${kind === "end" ? "the equation ends" : `found ${quoted(found)}`}`,
      );
    }
    if (this.isKnown(span) || text.find(span, WEAK_SYMBOLS).length > 0) return this.formula(span);
    const signs = text.find(span, ["+", "-"]).filter((k) => k > from && this.endsOperand(k - 1));
    if (signs.length > 0) return this.sum(span, signs);
    const products = text.find(span, ["*", "/"]);
    return products.length > 0 ? this.product(span, products) : this.factor(span);
  }

  private endsOperand(index: number): boolean {
    const { kind, text } = this.text.tokens[index];
    return kind !== "symbol" || text === ")" || text === "]";
  }

  private operatorAt(index: number): Operator | undefined {
    const { tokens } = this.text;
    return tokens[index + 1]?.text === "(" ? OPERATORS.get(tokens[index].text) : undefined;
  }

  /** Whether a span is a plain expression in the coordinates and parameters. */
  private isKnown({ from, to }: Span): boolean {
    for (let k = from; k < to; k++) {
      const { text } = this.text.tokens[k];
      if (text === "[" || this.language.meanings.has(text) || this.operatorAt(k)) return false;
    }
    return true;
  }

  /** The operands of a sum or a product, each with the symbol before it. Known neighbours stay one formula. */
  private operands(span: Span, cuts: readonly number[]): Span[] {
    const isKnown = this.text.between(span, cuts).map((part) => this.isKnown(part));
    const starts = [span.from, ...cuts.filter((_, k) => !isKnown[k] || !isKnown[k + 1])];
    if (starts.length > MAX_OPERANDS)
      this.text.fail(starts[MAX_OPERANDS], `the limit is ${MAX_OPERANDS} summands or factors in a row`);
    return starts.map((from, k) => ({ from, to: starts[k + 1] ?? span.to }));
  }

  private sum(span: Span, signs: readonly number[]): Expression {
    const spans = this.operands(span, signs);
    const summands = spans.map((part) => this.read(part));
    const [first, ...others] = this.ofOneRank(summands, spans, (left, right) => `${right} cannot be added to ${left}`);
    return sum(first, ...others);
  }

  private product(span: Span, symbols: readonly number[]): Expression {
    const [first, ...others] = this.operands(span, symbols);
    return others.reduce((left, part) => {
      const isDivisor = this.text.tokens[part.from].text === "/";
      const operand = { from: part.from + 1, to: part.to };
      const right = isDivisor ? this.formula(part, "1") : this.read(operand);
      if (left.rank > 0 && right.rank > 0 && !(left.rank === 2 && right.rank === 1)) {
        this.text.fail(
          part.from,
          `"*" cannot multiply ${kindOf(left)} by ${kindOf(right)}; for two vectors write dot(a, b) or outer(a, b)`,
        );
      }
      return times(left, right);
    }, this.read(first));
  }

  private factor(span: Span): Expression {
    const { text } = this;
    const { from, to } = span;
    let start = from;
    while (start < to && ["+", "-"].includes(text.tokens[start].text)) start++;
    if (start > from) {
      const minuses = text.find({ from, to: start }, ["-"]).length;
      return times((-1) ** minuses, this.read({ from: start, to }));
    }
    const { text: first } = text.tokens[from];
    if (to === from + 1) return this.language.meanings.get(first) ?? this.formula(span);
    if (text.closing(from) === to - 1)
      return first === "[" ? this.list(span) : this.read({ from: from + 1, to: to - 1 });
    return this.operatorAt(from) && text.closing(from + 1) === to - 1 ? this.call(from) : this.formula(span);
  }

  /** The parts between the commas of the bracket that opens at an index. */
  private entries(opening: number): Span[] {
    const inside = { from: opening + 1, to: this.text.closing(opening) as number };
    return this.text.between(inside, this.text.find(inside, [","]));
  }

  private list({ from }: Span): Expression {
    const { dimension } = this.language;
    const spans = this.entries(from);
    if (spans.length !== dimension) {
      const hint = spans.length === 1 ? "; to group, use round brackets" : "";
      this.text.fail(
        from,
        `a vector has ${dimension} ${dimension === 1 ? "entry" : "entries"} in ${dimension}D, but this has ${spans.length}${hint}`,
      );
    }
    const given = spans.map((span) => this.read(span));
    const entries = this.ofOneRank(given, spans, (first, other) => `one entry is ${first}, but this one is ${other}`);
    return { dimension, rank: entries[0].rank + 1, rows: entries.flatMap(({ rows }) => rows) };
  }

  private call(index: number): Expression {
    const { text } = this;
    const { text: name } = text.tokens[index];
    const { arity, apply, differentiatesIn, needsBoundary } = this.operatorAt(index) as Operator;
    const spans = this.entries(index + 1);
    if (spans.length !== arity)
      text.fail(index, `${name} takes ${arity === 1 ? "one argument" : "two arguments"}, but got ${spans.length}`);
    if (needsBoundary && !this.isOnBoundary)
      text.fail(index, `${name} exists only on a boundary; add "where: boundary", or a boundary's name`);
    const [a, b] = spans.map((span) => this.read(span));
    if (differentiatesIn && hasDerivative(a, differentiatesIn)) text.fail(index, SECOND_DERIVATIVE[differentiatesIn]);
    return text.at(index, () => apply(a, b));
  }

  /**
   * A scalar function of fields. Each operator in it is read here, and gets a name as long as its text, so that places
   * stay.
   */
  private formula({ from, to }: Span, prefix = ""): Expression {
    const { text, language } = this;
    const start = text.tokens[from].offset;
    const inputs = new Map<string, Coefficient>();
    let source = text.source.slice(start, text.tokens[to].offset);
    for (let k = from; k < to; k++) {
      const { text: name, offset } = text.tokens[k];
      if (name === "[")
        text.fail(k, "only a scalar can stand here, but [ starts a vector; to group, use round brackets");
      if (name === "=") text.fail(k, 'the "=" of an equation stands outside all brackets; compare with ==');
      const closing = this.operatorAt(k) && (text.closing(k + 1) as number);
      const value = closing ? this.read({ from: k, to: closing + 1 }) : language.meanings.get(name);
      if (!value) continue;
      if (value.rank > 0) {
        text.fail(
          k,
          `only a scalar can stand here, but this is ${kindOf(value)}; take a component such as v_x, or dot(v, v)`,
        );
      }
      const variable = closing ? `_${inputs.size}` : name;
      inputs.set(variable, asCoefficients(value)[0]);
      if (!closing) continue;
      const end = text.tokens[closing].offset + 1;
      source = source.slice(0, offset - start) + ` ${variable}`.padEnd(end - offset) + source.slice(end - start);
      k = closing;
    }
    if (inputs.size > MAX_OPERANDS) text.fail(from, `the limit is ${MAX_OPERANDS} operators in one formula`);
    const formula = { source: prefix + source.trimEnd(), offset: start - prefix.length, inputs };
    return asExpression([compileFormula(text, formula, language)], 0, language.dimension);
  }

  /** Refuses expressions of different ranks, and gives each 0 the rank of the others. */
  private ofOneRank(
    parts: readonly Expression[],
    spans: readonly Span[],
    describe: (first: string, other: string) => string,
  ): Expression[] {
    const model = parts.find((part) => !isZero(part)) ?? parts[0];
    return parts.map((part, k) => {
      if (part.rank === model.rank) return part;
      if (isZero(part)) return zeroLike(model);
      const example = `[${["a", "b", "c"].slice(0, model.dimension).join(", ")}]`;
      const hasMatrix = part.rank === 2 || model.rank === 2;
      const remedy = hasMatrix
        ? "a*identity is a matrix, and trace makes a scalar of one"
        : `grad and ${example} make vectors, and div and dot make scalars`;
      return this.text.fail(spans[k].from, `${describe(kindOf(model), kindOf(part))}; ${remedy}`);
    });
  }
}

/** The left and the right side of an equation. They have one rank. */
export function parseEquation(text: EquationText, language: Language, isOnBoundary: boolean): Expression[] {
  return new Parser(text, language, isOnBoundary).sides();
}
