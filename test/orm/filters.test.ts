import { describe, expect, it } from 'vitest';
import { dialects } from '../support/databases.ts';
import { givenAtlas } from './atlas.ts';

const all = 'Paris, Lyon, Tokyo, Kyoto, San José, Atlantis';
const compare = (operator, value) => ({ type: 'compare', operator, value });

describe.each(dialects)('narrowing a list on %s', (dialect) => {
  const atlas = givenAtlas(dialect);
  const names = async (description, view = 'cities') =>
    (await atlas.admin.view(`com_db/${view}`).values('name', description)).join(', ');
  const filtersAs = async (_rule, filter, sees) => expect(await names({ filter })).toBe(sees);

  it.each([
    ['is the default type', { alias: { value: 'lyon' } }, 'Lyon'],
    ['follows a namespace', { where: { type: 'string', namespace: 'country.name', value: 'Japan' } }, 'Tokyo, Kyoto'],
    ['takes a path as its name', { 'country.continent.name': { value: 'Europe' } }, 'Paris, Lyon'],
    ['compares a relation by its id', { country: { value: 3 } }, 'San José'],
    ['reads a number from text', { population: { value: '500' } }, 'Lyon, San José'],
    ['treats 0 as a value', { population: { value: 0 } }, 'Atlantis'],
    ['treats false as a value', { capital: { value: false } }, 'Lyon, Kyoto'],
    ['matches a decimal exactly', { tax: { value: '0.1' } }, 'San José'],
    ['matches a timestamp', { surveyed: { value: '2031-04-30T11:30' } }, 'Paris'],
    ['accepts a format', { alias: { value: 'lyon', format: 'text' } }, 'Lyon'],
    ['is off when blank', { alias: { value: '' }, name: { value: null }, population: {} }, all],
    ['is ANDed with the others', { capital: { value: true }, population: { value: 500 } }, 'San José'],
    ['finds nothing beyond the size of the column', { population: { value: '99999999999999999999' } }, ''],
    ['does not read text as a number', { alias: { value: 0 } }, ''],
  ])('a string filter %s', filtersAs);

  it.each([
    ['includes both ends', { population: { type: 'range', from: 500, to: 1400 } }, 'Lyon, Kyoto, San José'],
    ['may be open above', { population: { type: 'range', from: 2100 } }, 'Paris, Tokyo'],
    ['treats 0 as a bound', { population: { type: 'range', to: 0 } }, 'Atlantis'],
    ['takes bounds between integers', { population: { type: 'range', from: 499.5, to: '500.5' } }, 'Lyon, San José'],
    ['covers the whole last day', { surveyed: { type: 'range', from: '2031-04-30', to: '2031-04-30' } }, 'Paris, Lyon'],
    ['stops at a time of day', { surveyed: { type: 'range', from: '2031-04-30', to: '2031-04-30T11:00' } }, 'Lyon'],
    ['reaches the last day of all', { surveyed: { type: 'range', from: '2031-05-01', to: '9999-12-31' } }, 'Kyoto'],
    ['is empty when reversed', { population: { type: 'range', from: 9, to: 1 } }, ''],
    ['is off when blank', { population: { type: 'range', from: '', to: null } }, all],
  ])('a range %s', filtersAs);

  it.each([
    ['null', undefined, 'Atlantis'],
    ['defined', undefined, 'Paris, Lyon, Tokyo, Kyoto, San José'],
    ['today', undefined, 'Paris, Lyon'],
    ['yesterday', undefined, 'Tokyo'],
    ['now', undefined, 'Paris'],
    ['-3hour', undefined, 'Paris'],
    ['+1day', undefined, 'Kyoto'],
    ['+1month', undefined, 'Kyoto'],
    ['thisWeek', undefined, 'Paris, Lyon, Tokyo, Kyoto'],
    ['lastWeek', undefined, ''],
    ['thisMonth', undefined, 'Paris, Lyon, Tokyo'],
    ['lastMonth', undefined, 'San José'],
    ['thisYear', undefined, 'Paris, Lyon, Tokyo, Kyoto, San José'],
    ['lastYear', undefined, ''],
    ['2031-03-15', undefined, 'San José'],
    ['today', '+2day', 'Paris, Lyon, Kyoto'],
    ['today', '-3hour', 'Tokyo'],
    ['-1day', '+12hour', 'Tokyo'],
    ['', '+1day', all],
  ])('the period "%s" with the range %s', async (value, range, sees) => {
    expect(await names({ filter: { surveyed: { type: 'period', value, range } } })).toBe(sees);
  });

  it.each([
    ['is one of its values', { alias: { type: 'multi', value: ['paris', 'sjo'] } }, 'Paris, San José'],
    ['means the same by AND', { alias: { type: 'multi', logic: 'AND', value: ['paris', 'sjo'] } }, 'Paris, San José'],
    ['keeps NULL rows under NOT', { country: { type: 'multi', logic: 'NOT', value: [1, 2] } }, 'San José, Atlantis'],
    ['may hold null', { country: { type: 'multi', value: [3, null] } }, 'San José, Atlantis'],
    ['may rule null out', { country: { type: 'multi', logic: 'NOT', value: [1, 2, null] } }, 'San José'],
    ['tells empty text from null', { alias: { type: 'multi', value: [''] } }, 'Kyoto'],
    ['takes a lone value', { population: { type: 'multi', value: 0 } }, 'Atlantis'],
    ['is off when empty', { alias: { type: 'multi', logic: 'NOT', value: [] } }, all],
  ])('a multi filter %s', filtersAs);

  it.each([
    ['wants all by default', { travellers: { type: 'pivot', value: [2, 3] } }, 'Paris, Tokyo'],
    [
      'wants any by OR, each row once',
      { travellers: { type: 'pivot', logic: 'OR', value: [1, 2] } },
      'Paris, Lyon, Tokyo',
    ],
    [
      'wants none by NOT',
      { travellers: { type: 'pivot', logic: 'NOT', value: [2] } },
      'Lyon, Kyoto, San José, Atlantis',
    ],
    ['counts a repeated value once', { travellers: { type: 'pivot', value: [1, '1', 1] } }, 'Paris, Lyon'],
    ['may name its relation', { who: { type: 'pivot', relation: 'travellers', value: [1, 2] } }, 'Paris'],
    ['may compare a field', { travellers: { type: 'pivot', namespace: 'name', value: ['Chris'] } }, 'Paris, Lyon'],
    ['works on a one-to-many relation', { visits: { type: 'pivot', value: ['[2,1]'] } }, 'Lyon'],
    ['may start along a path', { near: { type: 'pivot', relation: 'country.cities', value: [4] } }, 'Tokyo, Kyoto'],
    ['is off when empty', { travellers: { type: 'pivot', value: [] } }, all],
  ])('a pivot filter %s', filtersAs);

  it.each([
    ['=', { population: compare('=', 500) }, 'Lyon, San José'],
    ['= a whole day', { surveyed: compare('=', '2031-04-30') }, 'Paris, Lyon'],
    ['!=, which keeps NULL rows', { capital: compare('!=', true) }, 'Lyon, Kyoto, Atlantis'],
    ['<', { population: compare('<', 500) }, 'Atlantis'],
    ['<=', { tax: compare('<=', '0.20') }, 'Tokyo, San José'],
    ['> a whole day', { surveyed: compare('>', '2031-04-30') }, 'Kyoto'],
    ['>=', { population: compare('>=', 2100) }, 'Paris, Tokyo'],
    ['contains', { name: compare('contains', 'YO') }, 'Lyon, Tokyo, Kyoto'],
    ['contains, on a label', { country: compare('contains', 'rica') }, 'San José'],
    ['startsWith', { name: compare('startsWith', 'to') }, 'Tokyo'],
    ['endsWith', { name: compare('endsWith', 'É') }, 'San José'],
    ['empty', { alias: compare('empty') }, 'Kyoto, Atlantis'],
    ['empty, which 0 is not', { population: compare('empty') }, ''],
    ['notEmpty', { tax: compare('notEmpty') }, 'Paris, Lyon, Tokyo, San José'],
  ])('compares by %s', filtersAs);

  const either = { capital: { value: true }, population: { value: 500 } };
  it.each([
    ['AND', { both: { type: 'group', filter: either } }, 'San José'],
    ['OR', { any: { type: 'group', logic: 'OR', filter: either } }, 'Paris, Lyon, Tokyo, San José'],
    ['NOT, as none of them', { none: { type: 'group', logic: 'NOT', filter: either } }, 'Kyoto, Atlantis'],
    ['OR, in brackets', { any: { type: 'group', logic: 'OR', filter: either }, country: { value: 2 } }, 'Tokyo'],
    ['nothing when all are blank', { none: { type: 'group', logic: 'NOT', filter: { alias: { value: '' } } } }, all],
  ])('a group joins its filters by %s', filtersAs);

  const on = { name: 'like', 'country.name': 'like' };
  it.each([
    ['wants each word in some field', { on, value: 'yo jap' }, 'Tokyo, Kyoto'],
    ['wants any word by OR', { on, value: 'lyon rica', logic: 'OR' }, 'Lyon, San José'],
    ['ignores letter case', { on, value: 'JOSÉ' }, 'San José'],
    ['heeds accents', { on, value: 'jose' }, ''],
    ['matches an exact field by the whole text', { on: { name: 'like', alias: 'exact' }, value: 'sjo' }, 'San José'],
    ['does not match part of an exact field', { on: { alias: 'exact' }, value: 'par' }, ''],
    ['drops short words', { on, value: 'the paris of', ignoredLength: 3 }, 'Paris'],
    ['is off when every word is dropped', { on, value: 'zz', ignoredLength: 3 }, all],
    ['still tries exact fields then', { on: { ...on, alias: 'exact' }, value: 'sjo', ignoredLength: 3 }, 'San José'],
    ['covers text columns by default', { value: 'SJ' }, 'San José'],
    ['covers the id by default', { value: 4 }, 'Kyoto'],
    ['passes over an exact number when given a word', { on: { ...on, population: 'exact' }, value: 'kyoto' }, 'Kyoto'],
    ['finds nothing for a NUL character', { on: { ...on, alias: 'exact' }, value: 'a\0' }, ''],
    ['is off when blank', { on, value: '  ' }, all],
  ])('a search %s', async (_rule, box, sees) => {
    expect(await names({ search: { box } })).toBe(sees);
  });

  it('a search ignores letter case in other scripts', async () => {
    expect(await names({ search: { box: { value: 'ΖΩΉ ΟΔΥΣΣΈΑΣ' } } }, 'travellers')).toBe('Ζωή');
  });

  it.each([
    ['a key', 3, 'Tokyo'],
    ['several paths', { 'country.name': 'France', capital: false }, 'Lyon'],
    ['a null', { country: null }, 'Atlantis'],
    ['a key that no row can have', 'three', ''],
  ])('id picks by %s', async (_rule, id, sees) => {
    expect(await names({ id })).toBe(sees);
  });
});
