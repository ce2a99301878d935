// A recursive descent parser. From the weakest binding to the strongest:
//   c ? a : b      ||      &&      < <= > >= == !=      + -      * /      signs and !      ^
import { nearest, quoted } from "@st/core/internal";
import { ExpressionError } from "./errors.js";
import type { Graph, Node } from "./graph.js";
import { functionHint, operatorHint } from "./hints.js";
import { abbreviations, associative, functions, type Operation } from "./operations.js";
import { type Token, tokenize } from "./tokens.js";

/** The most brackets, signs, powers and conditions inside one another. */
const MAX_NESTING = 200;

/** The names of all functions. */
export const functionNames: readonly string[] = [...Object.keys(functions), ...Object.keys(abbreviations)];

/** Gives the meaning of a name, or says why it has none. */
export type Names = (name: string) => Node | string;

/** Functions by name, besides the built-in ones, which they hide. */
export type FurtherFunctions = ReadonlyMap<string, Operation>;

/** The message for digits on both sides of a comma. */
export function decimalComma(before: string, after: string): string {
  const whole = after.length === 3 ? ` or ${before}${after}` : "";
  return `"${before},${after}" is ambiguous; write ${before}.${after}${whole}, as numbers have a decimal point and no commas`;
}

class Parser {
  private readonly graph: Graph;
  private readonly text: string;
  private readonly names: Names;
  private readonly further: FurtherFunctions;
  private readonly tokens: Token[];
  private position = 0;
  private depth = 0;

  constructor(graph: Graph, text: string, names: Names, further: FurtherFunctions) {
    this.further = further;
    this.graph = graph;
    this.text = text;
    this.names = names;
    this.tokens = tokenize(text);
  }

  whole(): Node {
    if (this.next.kind === "end") this.fail("the expression is empty");
    const node = this.conditional();
    if (this.position < this.tokens.length - 1) this.unexpected("an operator");
    return node;
  }

  private get next(): Token {
    return this.tokens[this.position];
  }

  private take<Text extends string>(...symbols: Text[]): Text | undefined {
    const found = this.next.kind === "symbol" ? symbols.find((symbol) => symbol === this.next.text) : undefined;
    if (found) this.position++;
    return found;
  }

  private fail(message: string, { offset }: Token = this.next): never {
    throw new ExpressionError(message, this.text, offset);
  }

  private refuseDecimalComma(position: number): void {
    const [before, comma, after] = [-1, 0, 1].map((shift) => this.tokens[position + shift] as Token | undefined);
    if (before?.kind !== "number" || comma?.text !== "," || after?.kind !== "number") return;
    if (after.offset === comma.offset + 1) this.fail(decimalComma(before.text, after.text), comma);
  }

  private unexpected(expected: string): never {
    const { kind, text, offset } = this.next;
    this.refuseDecimalComma(this.position);
    if (kind === "end") this.fail(`expected ${expected}, but the expression ends`);
    const known = operatorHint(text, this.text.slice(0, offset), this.text.slice(offset));
    const usual = kind !== "symbol" || text === "(" ? "; a product needs a *, and a number has no unit" : "";
    const hint = known ? `; ${known}` : usual;
    this.fail(`expected ${expected}, but found ${quoted(text)}${hint}`);
  }

  private nested(parse: () => Node): Node {
    if (++this.depth > MAX_NESTING)
      this.fail(`the expression is nested too deeply; the limit is ${MAX_NESTING} levels`);
    const node = parse();
    this.depth--;
    return node;
  }

  private conditional(): Node {
    const condition = this.disjunction();
    if (!this.take("?")) return condition;
    const then = this.nested(() => this.conditional());
    if (!this.take(":")) this.unexpected('the ":" of c ? a : b');
    const otherwise = this.nested(() => this.conditional());
    return this.graph.operator("select", condition, then, otherwise);
  }

  private truth(node: Node): Node {
    return this.graph.operator("!=", node, this.graph.constant(0));
  }

  private both(a: Node, b: Node): Node {
    return this.graph.operator("select", a, this.truth(b), this.graph.constant(0));
  }

  private disjunction(): Node {
    let node = this.conjunction();
    while (this.take("||")) {
      node = this.graph.operator("select", node, this.graph.constant(1), this.truth(this.conjunction()));
    }
    return node;
  }

  private conjunction(): Node {
    let node = this.comparison();
    while (this.take("&&")) node = this.both(node, this.comparison());
    return node;
  }

  /** a < b < c means a < b and b < c, as in mathematics. */
  private comparison(): Node {
    let left = this.sum();
    let chain: Node | undefined;
    for (let symbol; (symbol = this.take("<", "<=", ">", ">=", "==", "!="));) {
      const right = this.sum();
      const link = this.graph.operator(symbol, left, right);
      [chain, left] = [chain ? this.both(chain, link) : link, right];
    }
    return chain ?? left;
  }

  private sum(): Node {
    let node = this.product();
    for (let symbol; (symbol = this.take("+", "-"));) node = this.graph.operator(symbol, node, this.product());
    return node;
  }

  private product(): Node {
    let node = this.signed();
    for (let symbol; (symbol = this.take("*", "/"));) node = this.graph.operator(symbol, node, this.signed());
    return node;
  }

  private signed(): Node {
    const sign = this.take("+", "-", "!");
    if (!sign) return this.power();
    const node = this.nested(() => this.signed());
    if (sign === "!") return this.graph.operator("==", node, this.graph.constant(0));
    return sign === "-" ? this.graph.operator("negate", node) : node;
  }

  private power(): Node {
    const base = this.atom();
    if (!this.take("^")) return base;
    const exponent = this.nested(() => this.signed());
    return this.graph.operator("^", base, exponent);
  }

  private atom(): Node {
    const token = this.next;
    if (token.kind === "end" || (token.kind === "symbol" && token.text !== "(")) {
      this.unexpected('a number, a name or "("');
    }
    this.position++;
    if (token.kind === "number") return this.graph.constant(Number(token.text));
    if (token.kind === "symbol") {
      const inner = this.nested(() => this.conditional());
      this.close(token);
      return inner;
    }
    if (this.next.text === "(") return this.call(token);
    const meaning = this.names(token.text);
    return typeof meaning === "string" ? this.fail(meaning, token) : meaning;
  }

  private close(opening: Token): void {
    if (this.next.kind === "end") this.fail('this "(" is never closed', opening);
    if (!this.take(")")) this.unexpected('an operator or ")"');
  }

  private call(token: Token): Node {
    const name = this.further.has(token.text) ? token.text : token.text.toLowerCase();
    const operation = this.further.get(token.text) ?? (Object.hasOwn(functions, name) ? functions[name] : undefined);
    if (!operation && !Object.hasOwn(abbreviations, name)) {
      if (typeof this.names(token.text) !== "string") this.fail(`${token.text} is no function; a product needs a *`);
      const near = nearest(name, [...this.further.keys(), ...functionNames]);
      const hint = functionHint(token.text) ?? (near && `did you mean ${quoted(near)}?`);
      this.fail(`unknown function ${quoted(token.text)}${hint ? `; ${hint}` : ""}`, token);
    }
    const opening = this.tokens[this.position++];
    const operands: Node[] = [];
    const commas: number[] = [];
    do {
      operands.push(this.nested(() => this.conditional()));
      commas.push(this.position);
    } while (this.take(","));
    this.close(opening);

    const arity = operation?.arity ?? abbreviations[name][0];
    if (operands.length > arity) commas.forEach((position) => this.refuseDecimalComma(position));
    const apply = (...given: Node[]): Node =>
      operation ? this.graph.apply(operation, given) : expand(this.graph, abbreviations[name][1], given);
    if (operands.length === arity) return apply(...operands);
    if (operands.length > arity && arity === 2 && associative.has(name)) return operands.reduce((a, b) => apply(a, b));
    this.fail(`${name} takes ${arity === 1 ? "one argument" : "two arguments"}, but got ${operands.length}`, token);
  }
}

/** Parses an expression into the graph. A fault is an {@link ExpressionError}. */
export function parse(graph: Graph, text: string, names: Names, further: FurtherFunctions = new Map()): Node {
  return new Parser(graph, text, names, further).whole();
}

/** The value of one of our own formulas in a, b and pi. */
export function expand(graph: Graph, formula: string, [a, b]: readonly Node[]): Node {
  return parse(graph, formula, (name) => (name === "a" ? a : name === "b" ? b : graph.constant(Math.PI)));
}
