import jsep from 'jsep';
import { formatPath } from '../paths.ts';

/** An operator is a function of that name. */
export type Formula =
  { path: string } | { number: string } | { literal: string | boolean | null } | { name: string; operands: Formula[] };

/** The message says what is wrong with a formula; the caller adds which one it is. */
export class FormulaError extends Error {}

const LONGEST_FORMULA = 2000;
const spellings: Record<string, string> = { '==': '=', '<>': '!=', '&&': 'and', '||': 'or', '!': 'not' };

for (const [word, precedence] of Object.entries({ or: 1, OR: 1, and: 2, AND: 2, '=': 6, '<>': 6 }))
  jsep.addBinaryOp(word, precedence);
for (const word of ['not', 'NOT']) jsep.addUnaryOp(word);
for (const value of [null, true, false]) jsep.addLiteral(String(value).toUpperCase(), value);

type Nodes = { [Node in jsep.CoreExpression as Node['type']]: Node };

const is = <Type extends keyof Nodes>(node: jsep.Expression, type: Type): node is Nodes[Type] => node.type === type;

const nameOf = (operator: string) => spellings[operator] ?? operator.toLowerCase();

/** As in SQL, double quotes hold a name. After a dot they need brackets: `customer["post code"]`. */
function pathOf(node: jsep.Expression): string | undefined {
  if (is(node, 'Identifier')) return node.name;
  if (is(node, 'Literal')) return node.raw.startsWith('"') ? formatPath(String(node.value)) : undefined;
  if (!is(node, 'MemberExpression') || node.computed !== is(node.property, 'Literal')) return undefined;
  const [owner, step] = [pathOf(node.object), pathOf(node.property)];
  return owner && step && `${owner}.${step}`;
}

function binary({ operator, left, right }: jsep.BinaryExpression): Formula {
  if (operator === '||') throw new FormulaError('Write or for either of two conditions, and concat() to join texts.');
  const [name, first, second] = [nameOf(operator), formulaOf(left), formulaOf(right)];
  // The parser binds `not` as JavaScript does. In `not a > b`, people mean the whole comparison.
  const isNegated = 'name' in first && first.name === 'not' && name !== 'and' && name !== 'or';
  return isNegated
    ? { name: 'not', operands: [{ name, operands: [...first.operands, second] }] }
    : { name, operands: [first, second] };
}

function formulaOf(node: jsep.Expression): Formula {
  const path = pathOf(node);
  if (path !== undefined) return { path };
  if (is(node, 'BinaryExpression')) return binary(node);
  if (is(node, 'CallExpression') && is(node.callee, 'Identifier'))
    return { name: node.callee.name.toLowerCase(), operands: node.arguments.map(formulaOf) };
  if (is(node, 'UnaryExpression')) {
    const [name, operand] = [nameOf(node.operator), formulaOf(node.argument)];
    return { name, operands: name === '-' || name === '+' ? [{ number: '0' }, operand] : [operand] };
  }
  if (is(node, 'Literal') && !(node.value instanceof RegExp)) {
    if (typeof node.value !== 'number') return { literal: node.value };
    if (/^\d{0,20}(\.\d{1,10})?$/.test(node.raw)) return { number: node.raw.replace(/^\./, '0.') };
    throw new FormulaError(`Write ${node.raw} in plain digits, with at most 10 decimals.`);
  }
  if (is(node, 'ConditionalExpression')) throw new FormulaError('Write if(condition, then, otherwise).');
  if (is(node, 'Compound'))
    throw new FormulaError(
      node.body.length === 0 ? 'The formula is empty.' : 'An operator is missing between two values.',
    );
  throw new FormulaError('A formula holds fields, numbers, texts, operators and functions, and nothing else.');
}

/** Nothing of it is ever run: it is compiled to SQL through the gate. */
export function parseFormula(text: string): Formula {
  if (text.length > LONGEST_FORMULA) throw new FormulaError(`A formula has at most ${LONGEST_FORMULA} characters.`);
  try {
    return formulaOf(jsep(text));
  } catch (error) {
    throw error instanceof FormulaError || !(error instanceof Error) ? error : new FormulaError(`${error.message}.`);
  }
}
