// The grammars, run by the tokenizer that VS Code uses.

import assert from 'node:assert/strict';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { test } from 'node:test';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';

const wasm = fs.readFileSync(createRequire(import.meta.url).resolve('vscode-oniguruma/release/onig.wasm'));
const registry = new textmate.Registry({
  onigLib: oniguruma.loadWASM(wasm).then(() => oniguruma),
  loadGrammar: async (scope) =>
    JSON.parse(fs.readFileSync(new URL(`../syntaxes/${scope.split('.')[1]}.tmLanguage.json`, import.meta.url))),
});

/** Checks the innermost scope of some of a line's tokens. */
async function check(language, line, expected) {
  const grammar = await registry.loadGrammar(`source.${language}`);
  const { tokens } = grammar.tokenizeLine(line, textmate.INITIAL);
  const scopes = new Map(tokens.map((token) => [line.slice(token.startIndex, token.endIndex), token.scopes.at(-1)]));
  for (const [text, scope] of Object.entries(expected)) {
    assert.ok(scopes.get(text)?.startsWith(scope), `${text} is ${scopes.get(text)}, not ${scope}`);
  }
}

test('a keyword starts a statement', () =>
  check('soqe', 'problem one. circumscribe P vary Z. set time_limit = 2.5.', {
    problem: 'keyword.control',
    one: 'entity.name.namespace',
    vary: 'keyword.control',
    P: 'entity.name.type',
    2.5: 'constant.numeric',
  }));

test('a keyword elsewhere, or before a bracket, is a name', () =>
  check('soqe', 'set(x) | P(keep).', { set: 'entity.name.function', keep: 'constant.other' }));

test('a variable is one late letter with its marks, and a prime opens no quotation', () =>
  check('soqe', "step: P(x₁, y', zero, 'x') % why", {
    step: 'entity.name.tag',
    'x₁': 'variable',
    "y'": 'variable',
    zero: 'constant.other',
    "'x'": 'string',
    '% why': 'comment',
  }));

test('arrows are told from diamonds', () =>
  check('soqe', 'modal <a>p <-> □q.', { '<a>': 'keyword.operator.modal', '<->': 'keyword.operator.logical' }));

test('converse, universal and difference modalities', () =>
  check('soqe', 'nominal i. modal [a^]i -> <^>[*]<!=>p.', {
    nominal: 'keyword.control',
    '[a^]': 'keyword.operator.modal',
    '<^>': 'keyword.operator.modal',
    '[*]': 'keyword.operator.modal',
    '<!=>': 'keyword.operator.modal',
  }));

test('atoms and priorities in lists', () =>
  check('soqe', 'eliminate P(f(a)), Q. circumscribe R > ~S.', {
    P: 'entity.name.type',
    a: 'constant.other',
    Q: 'entity.name.type',
    '>': 'keyword.operator',
    '~': 'keyword.operator',
  }));

test('the words of questions are names where a formula goes on', async () => {
  await check('soqe', 'sufficient G over P.', { sufficient: 'keyword.control', over: 'keyword.control' });
  await check('soqe', 'necessary -> over.', { necessary: 'constant.other', over: 'constant.other' });
});

test('types and applications', () =>
  check('tptp', 'thf(one, axiom, ? [X: $i > $o] : (p @ a)).', {
    $i: 'constant.language',
    '>': 'keyword.operator.type',
    '@': 'keyword.operator.type',
    p: 'entity.name.function',
    a: 'constant.other',
  }));

test('a TPTP formula', () =>
  check('tptp', 'fof(one, axiom, ! [X] : (p(X) => $true)).', {
    fof: 'keyword.control',
    one: 'entity.name.tag',
    axiom: 'storage.type',
    X: 'variable',
    p: 'entity.name.function',
    $true: 'constant.language',
  }));

test('only a comment that starts with wscan: holds a statement', async () => {
  await check('tptp', '% wscan: eliminate p.', { eliminate: 'keyword.control.soqe', p: 'entity.name.type' });
  await check('tptp', '% eliminate p.', { '% eliminate p.': 'comment' });
});
