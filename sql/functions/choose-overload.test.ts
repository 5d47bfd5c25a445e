import { expect, it } from 'vitest';
import { arrayOf, type DataType, INTEGER, TEXT, UNTYPED } from '../../values/index.js';
import { type ArgumentType, chooseOverload } from './choose-overload.js';
import { overloadsNamed } from './registry.js';

const column = (type: DataType) => ({ type, flexible: false });
const open = (type: DataType) => ({ type, flexible: true });
const typesFor = (name: string, ...args: ArgumentType[]) =>
  chooseOverload(overloadsNamed(name), args)?.types;

it('takes a literal as text, and a parameter without a type as the first overload does', () => {
  expect(typesFor('substr', column(TEXT), open(TEXT))).toEqual([TEXT, TEXT]);
  expect(typesFor('substr', column(TEXT), open(UNTYPED))).toEqual([TEXT, INTEGER]);
  expect(typesFor('||', open(UNTYPED), open(UNTYPED))).toEqual([TEXT, TEXT]);
});

it('takes a literal as an array only beside an array', () => {
  const integers = arrayOf(INTEGER);
  expect(typesFor('||', column(INTEGER), open(TEXT))).toEqual([TEXT, TEXT]);
  expect(typesFor('||', column(integers), open(TEXT))).toEqual([integers, integers]);
});
