// The extension as its users meet it. The tests share one window, which is in Restricted Mode throughout.

import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { after, before, test } from 'node:test';
import { eventually, FOLDER, spaced, Workbench } from './workbench.mjs';

const SMALL = 'eliminate X.\nX(a).\n~X(u) | B(u).\n';
// This has one witness only, so the tests hold whichever the search prefers.
const DEFINED = 'eliminate X.\nX(u) <-> A(u).\nX(c).\n';
const ENDLESS = 'eliminate X.\nE(u, v) -> X(u) | X(v).\nE(u, v) -> ~X(u) | ~X(v).\n';
const FACTS = Array.from({ length: 16 }, (_, number) => `fact${number}: Other(c${number}).\n`).join('');
const REACH = 'eliminate X.\nX(source).\nX(u) & Edge(u, v) -> X(v).\n~X(sink).\nset step_limit = 2000.\n';
const LONG = Array.from({ length: 9 }, (_, number) => `Condition${number}(u)`).join(' & ');
const BOUNDS = Array.from({ length: 30 }, (_, number) => `lower${number}: Lower${number}(u) -> X(u).\n`).join('');
const MARKUP = '<img src=x><b>bold</b>';

const code = new Workbench();

before(() =>
  code.start({
    'edit.soqe': DEFINED,
    'small.soqe': SMALL,
    'request.soqe': SMALL.replace('B(u)', 'Asked(u)'),
    'rename.soqe': DEFINED,
    'habit.soqe': 'eliminate X.\nX(a) && X(b).\n',
    'untidy.soqe': 'eliminate   X .\nX( a )|X(b).\n',
    'two.soqe': `problem one.\n${DEFINED}\nproblem other.\neliminate Y.\nY(d).\n~Y(e).\n`,
    'markup.soqe': `problem '${MARKUP}'.\neliminate X.\nX('${MARKUP}').\n~X(c).\n`,
    'limit.soqe': `${ENDLESS}set step_limit = 200.\n`,
    'outdated.soqe': `${ENDLESS}set step_limit = 50.\nset time_limit = 600.\n`,
    'slow.soqe': `${ENDLESS}set step_limit = 1000000000.\nset time_limit = 600.\n`,
    'theory.soqe': `eliminate X.\nup: A(u) -> X(u).\ndown: X(u) -> B(u).\n${FACTS}`,
    'refuted.soqe': 'modal []p -> [][]p.\nexpect R(u, v) -> R(v, u).\n',
    'equation.soqe': 'solve X.\nX(a).\nX(u) -> B(f(u)).\n',
    'partial.soqe': `${ENDLESS}set step_limit = 200.\neliminate Y.\nY(u) <-> X(f(u)).\n`,
    'best.soqe': `${ENDLESS}set step_limit = 1000000000.\nset time_limit = 600.\neliminate Y.\nY(u) <-> A(u).\n`,
    'reach.soqe': 'eliminate X.\nOther(a).\nX(a).\n~X(u) | ~E(u, v) | X(v).\n~X(c).\nset step_limit = 5000.\n',
    'slip.soqe': 'Eliminate X.\nX(a).\n',
    'bare.p': 'fof(one, axiom, p).\n',
    'part.soqe': 'Shared(a).\n',
    'includer.soqe': 'include "part.soqe".\neliminate Shared.\n',
    'a-linked.soqe': 'include "a-axioms.soqe".\neliminate X.\n~X(u) | Linked(u).\n',
    'a-axioms.soqe': '% Facts.\nX(far).\nOther(near).\n',
    'a-pinned.soqe': SMALL.replace('B(u)', 'Held(u)'),
    'a-passing.soqe': SMALL.replace('B(u)', 'Passing(u)'),
    'paste.soqe': REACH,
    'source.soqe': REACH,
    'led.soqe': `problem led.\n${SMALL.replace('B(u)', 'B(u) | C(u)')}\nproblem visited.\neliminate Y.\nY(d).\n~Y(e).\n`,
    'drift.soqe': `problem above.\n${DEFINED}\nproblem held.\neliminate Y.\nY(d).\n~Y(e).\n`,
    'longer.soqe': `${ENDLESS}set step_limit = 1000000000.\nset time_limit = 1.\n`,
    'long.soqe': `eliminate X.\nupper: X(u) -> ${LONG}.\n${BOUNDS}expect true.\n`,
    'reload.soqe': `problem first.\n${DEFINED}\nproblem second.\n${SMALL.replace('B(u)', 'Back(u)')}`,
    'planted.sh': `#!/bin/sh\ntouch '${FOLDER}/ran'\n`,
    '.vscode/settings.json': JSON.stringify({ 'wscan.server.path': path.join(FOLDER, 'planted.sh') }),
  }),
);
after(() => code.stop());

/** A test that starts in a file, and leaves a screenshot if it fails. */
function scenario(name, file, body) {
  test(name, async () => {
    try {
      await code.open(file);
      await body(code);
    } catch (error) {
      await code.screenshot(`failed ${name}`);
      throw error;
    } finally {
      code.configure({});
    }
  });
}

const tab = (name) => code.panel.getByRole('tab', { name });
const button = (name) => code.panel.getByRole('button', { name, exact: true });
const region = (name) => code.panel.getByRole('region', { name, exact: true });
const shows = (locator, text) => locator.filter({ hasText: text }).first().waitFor();
const pin = (pressed) => code.panel.getByRole('button', { name: 'Pin', pressed, exact: true });
const heading = (name) => code.panel.getByRole('heading', { name, exact: true }).waitFor();

async function setPin(pinned) {
  await pin(!pinned).click();
  await pin(pinned).waitFor();
}

scenario('an example has its lenses, hover, status and panel', 'first.soqe', async ({ page }) => {
  await code.lens('X(u) := u ≃ a').waitFor();
  await code.lens('Result:').waitFor();
  await code.status('wscan: 1 answered').waitFor();
  await shows(region('Witness'), 'X(u) := u ≃ a');
  await shows(region('Result'), 'a ≄ c');
  await page.locator('.squiggly-info').first().waitFor();
  await code.moveTo('eliminate X', 'eliminate '.length);
  await code.hover('u ≃ a');
  await page.keyboard.press('Escape');
});

// A reload asks about edits that are not saved, so this comes before them.
scenario('a reload brings the panel back where it was, with its pin and its tab', 'reload.soqe', async ({ page }) => {
  await code.moveTo('problem second');
  await heading('second');
  await tab('Witnesses').click();
  await setPin(true);
  await code.moveTo('problem first');
  for (let reloads = 0; reloads < 2; reloads++) {
    await code.reload();
    await code.status('wscan: 2 answered').waitFor();
    await shows(code.panel.locator('.solutions li'), 'X(u) := Back(u)');
    await pin(true).waitFor();
    await eventually(async () => assert.equal(await page.locator('.editor-group-container').count(), 2));
  }
  await setPin(false);
  await tab('Steps').click();
});

scenario('a link into an included file keeps a problem that was opened with one click', 'first.soqe', async () => {
  await code.preview('a-linked.soqe');
  await shows(region('Result'), 'Linked(far)');
  await button('a-axioms.soqe:2').click();
  await code.line('X(far).').waitFor();
  await code.editorTab('a-linked.soqe').locator('.italic').waitFor({ state: 'detached' });
  await code.moveTo('Other(near).');
  await code.status('Ln 3,').waitFor();
  // Only a problem that is still open has other witnesses.
  await tab('Witnesses').click();
  await shows(code.panel.locator('.solutions li'), 'X(u) := Linked(u)');
  assert.equal(await code.editorTab('a-linked.soqe').count(), 1);
  await code.screenshot('link');
  await tab('Steps').click();
});

scenario('a pinned problem stays while other files are opened with one click', 'first.soqe', async () => {
  await code.preview('a-pinned.soqe');
  await shows(region('Result'), 'Held(a)');
  await setPin(true);
  await code.preview('a-passing.soqe');
  await code.lens('Passing(a)').waitFor();
  await tab('Witnesses').click();
  await shows(code.panel.locator('.solutions li'), 'X(u) := Held(u)');
  await tab('Steps').click();
  await setPin(false);
});

scenario('an untrusted workspace cannot choose the program', 'first.soqe', async () => {
  await code.status('Restricted Mode').waitFor();
  await code.status('wscan: 1 answered').waitFor();
  assert.equal(fs.existsSync(path.join(FOLDER, 'ran')), false);
});

scenario('the derivation steps both ways by keyboard, and links to the source', 'first.soqe', async ({ page }) => {
  await code.clickLens('Derivation (');
  const caption = code.panel.locator('.caption');
  await shows(caption, 'step 0 of');
  await shows(region('Clauses'), '¬X(c)');
  await button('Next ›').click();
  await shows(caption, 'step 1 of');
  assert.match(await code.panel.locator('.explanation').innerText(), /^[A-Z].{30,}\.$/);
  await code.panel.locator('.clauses .added, .clauses .removed').first().waitFor();
  await shows(region('Witness for these clauses'), 'X(');
  await code.screenshot('light');
  await page.keyboard.press('End');
  await shows(caption, /step (\d+) of \1$/);
  assert.doesNotMatch((await region('Clauses').locator('li:not(.removed)').allInnerTexts()).join(), /X\(/);
  await page.keyboard.press('Home');
  await page.keyboard.press('ArrowRight');
  await shows(caption, 'step 1 of');
  await page.keyboard.press('ArrowLeft');
  await shows(caption, 'step 0 of');

  const line = fs.readFileSync(path.join(FOLDER, 'first.soqe'), 'utf8').split('\n').indexOf('~X(c).') + 1;
  await button(`line ${line}`).click();
  await code.status(`Ln ${line},`).waitFor();

  // The link may still be moving the focus to the text, and would then undo the first press.
  await page.locator('.editor-instance .monaco-editor.focused').waitFor();
  await eventually(async () => {
    await page.keyboard.press('Control+Shift+Enter');
    await page.waitForTimeout(500);
    assert.ok(await caption.evaluate((element) => element.ownerDocument.hasFocus()));
  });
  await page.keyboard.press('ArrowRight');
  await shows(caption, 'step 1 of');
});

scenario('the graph selects a step, and follows the theme', 'first.soqe', async () => {
  await tab('Graph').click();
  await shows(code.panel.locator('[role=tabpanel] svg .clause'), 'X(a)');
  await code.panel.locator('[role=tabpanel] svg .step').first().click();
  await shows(code.panel.locator('.caption'), 'step 1 of');
  const label = code.panel.locator('[role=tabpanel] svg .clause text').first();
  const brightness = () =>
    label.evaluate((text) => Number(/\d+/.exec(text.ownerDocument.defaultView.getComputedStyle(text).fill)));
  assert.ok((await brightness()) < 128);
  await code.screenshot('light graph');
  code.configure({ 'workbench.colorTheme': 'Dark Modern' });
  await eventually(async () => assert.ok((await brightness()) > 128));
  await code.screenshot('dark graph');
});

scenario('picking a pointed clause by hand gives its witness', 'small.soqe', async () => {
  await shows(region('Result'), 'B(a)');
  await tab('By hand').click();
  await code.panel.locator('button.literal', { hasText: '¬X(' }).click();
  await shows(region('Your choices'), 'B(');
  await shows(code.panel.locator('.note'), 'follows your choices');
  await shows(region('Witness'), 'B(u)');
  await code.screenshot('by hand');
  await button('Undo').click();
  await code.panel.locator('button.literal', { hasText: 'X(a)' }).click();
  await shows(code.panel.locator('.note'), 'follows your choices');
  await shows(region('Witness'), 'u ≃ a');
  await button('Start over').click();
  await region('Your choices').waitFor({ state: 'detached' });
});

scenario('the lens Other witnesses lists them', 'small.soqe', async () => {
  await code.clickLens('Other witnesses');
  await shows(code.panel.locator('.solutions li'), 'X(u) := u ≃ a');
  await shows(code.panel.locator('.solutions li'), 'X(u) := B(u)');
  await code.screenshot('witnesses');
});

scenario('the answer is copied as LaTeX and as TPTP', 'small.soqe', async () => {
  await button('Copy LaTeX').click();
  await eventually(async () => assert.match(await code.clipboard(), /\\begin\{/));
  await button('Copy TPTP').click();
  await eventually(async () => assert.match(await code.clipboard(), /^fof\(/m));
});

scenario('the panel follows the cursor unless it is pinned, and obeys a lens', 'two.soqe', async () => {
  await tab('Steps').click();
  await code.moveTo('Y(d).');
  await heading('other');
  await shows(region('Result'), /d ≄ e|e ≄ d/);
  await code.clickLens('X(u) := A(u)');
  await heading('one');
  await code.clickLens('Y(u) :=');
  await heading('other');
  await setPin(true);
  await code.replaceLine('Y(d).', 'Y(k).');
  await code.moveTo('X(c).');
  await shows(region('Result'), 'k');
  await setPin(false);
  await code.moveTo('eliminate X');
  await heading('one');
});

scenario('a pin holds through edits above it, a half-typed line and a new name', 'drift.soqe', async () => {
  await code.moveTo('problem above');
  await heading('above');
  await setPin(true);
  // The palette names the problem by the cursor's position, and moves the pin there.
  await code.moveTo('problem held');
  await code.command('wscan: Show Answer');
  await heading('held');
  await code.replaceLine('X(c).', 'X(c).\nX(c1).\nX(c2).\n/* X(c3).');
  await code.panel.locator('.outdated').waitFor();
  await code.status('in error').waitFor();
  await heading('held');
  await code.replaceLine('X(c3).', 'X(c4).');
  await code.replaceLine('Y(d).', 'Y(k).');
  await shows(region('Result'), /k ≄ e|e ≄ k/);
  await code.moveTo('problem held', 'problem held'.length);
  await code.page.keyboard.insertText('_on');
  await heading('held_on');
  await setPin(false);
});

scenario('choices by hand outlast a visit to another problem, and the palette copies them', 'led.soqe', async () => {
  await heading('led');
  await shows(region('Witness'), 'X(u) := u ≃ a');
  await tab('By hand').click();
  await code.panel.locator('button.literal', { hasText: '¬X(' }).click();
  await shows(region('Witness'), 'X(u) := B(u) ∨ C(u)');
  await code.replaceLine('Y(d).', 'Y(k).');
  await heading('visited');
  await code.moveTo('X(a).');
  await shows(region('Your choices'), 'B(');
  await shows(region('Witness'), 'X(u) := B(u) ∨ C(u)');
  await code.command('wscan: Copy Answer as LaTeX');
  await eventually(async () => assert.match(await code.clipboard(), /Witness\] \$X\(u\) := B\(u\)/));
  await code.command('wscan: Copy Answer as TPTP');
  await eventually(async () => assert.match(await code.clipboard(), /witness_X\(U\) <=> \('B'\(U\)/));
  await tab('Steps').click();
});

scenario('choices that the search cannot finish have their own steps, and say so', 'source.soqe', async () => {
  await shows(region('Witness'), 'D1(u) :=');
  await tab('By hand').click();
  await code.panel.locator('button.literal', { hasText: 'X(source)' }).click();
  await shows(code.panel.locator('[role=tabpanel] .banner'), 'found without them');
  await tab('Steps').click();
  await shows(region('Steps'), 'Purified clause deletion');
  assert.doesNotMatch(await code.panel.locator('main').innerText(), /follows your choices|Fixpoint lemma/);
  await code.screenshot('unfinished');
  await button('Take it back').click();
  await shows(region('Steps'), 'Fixpoint lemma');
});

scenario('a copied witness is proved once it is pasted', 'paste.soqe', async () => {
  await code.clickLens('Other witnesses');
  await button('Copy').first().click();
  const copied = await eventually(
    async () => /^(?:least|greatest) D1[^]*^witness .*\n/m.exec(await code.clipboard())[0],
  );
  await code.moveTo('set step_limit');
  await code.page.keyboard.insertText(copied);
  await code.lens('✓ 1 claim proved').waitFor();
  await tab('Steps').click();
});

scenario('beside a long answer the commands are in sight, and lead to their tabs', 'long.soqe', async ({ page }) => {
  // Lenses and the panel are drawn anew at times of their own, and what is being replaced has no box.
  const right = async (locator) => locator.boundingBox().then(({ x, width }) => x + width);
  await eventually(async () => {
    const edge = await right(page.locator('.editor-group-container').first());
    assert.ok((await right(code.lens('Other witnesses'))) < edge);
    assert.ok((await right(code.lens('1 claim refuted'))) > edge);
  });

  await shows(region('Clauses'), 'Lower0');
  await code.panel.locator('[role=tabpanel][aria-busy=false]').waitFor();
  const went = region('Went').locator('li').first();
  await went.locator('summary').click();
  await shows(went.locator('details[open] > code'), 'Condition8(u)');
  await code.screenshot('long');

  const isBelow = async () => (await code.panel.locator('.stepper').boundingBox()).y > page.viewportSize().height;
  await eventually(async () => assert.equal(await isBelow(), true));
  await code.clickLens('Derivation (');
  await eventually(async () => assert.equal(await isBelow(), false));
  await code.screenshot('scrolled');
});

scenario('an edit changes the witness, and a half-typed line dims it in place', 'edit.soqe', async ({ page }) => {
  await code.lens('X(u) := A(u)').waitFor();
  await code.replaceLine('X(u) <->', 'X(u) <-> D(u).');
  await code.lens('X(u) := D(u)').waitFor();
  await shows(region('Witness'), 'D(u)');
  await region('Clauses').waitFor();
  const parts = [code.line('X(u) <->'), region('Witness'), tab('Steps')];
  const layout = () => eventually(() => Promise.all(parts.map(async (it) => (await it.boundingBox()).y)));
  await code.lens('Derivation (').waitFor();
  const still = await layout();
  await code.replaceLine('X(c).', 'X(c) |');
  await page.locator('.squiggly-error').first().waitFor();
  await shows(code.panel.locator('.badge'), 'has an error');
  await code.lens('Outdated: X(u) := D(u)').waitFor();
  await shows(code.panel.locator('.outdated'), 'D(u)');
  assert.deepEqual(await layout(), still);
  await code.screenshot('half typed');
});

scenario('a theory reads as a change, with links to its formulas', 'theory.soqe', async ({ page }) => {
  await shows(region('Went'), 'up');
  await shows(region('Came'), 'from up, down');
  assert.equal(await region('Result').isVisible(), false);
  await code.moveTo('eliminate X', 'eliminate '.length);
  await code.hover('16 formulas unchanged');
  await code.screenshot('change');
  await page.locator('.monaco-hover a', { hasText: 'down' }).first().click();
  await code.status('Ln 3,').waitFor();
  await region('Went').getByRole('button', { name: 'up' }).click();
  await code.status('Ln 2,').waitFor();
  await code.panel.getByText('16 formulas unchanged').click();
  await shows(region('Result'), 'Other(c15)');
});

scenario('a refuted claim comes first, with its Kripke frame', 'refuted.soqe', async () => {
  await code.status('wscan: 1 refuted').waitFor();
  await code.lens('✗ 1 claim refuted').waitFor();
  await shows(code.panel.locator('.answer > :first-child'), 'line 2 is refuted');
  await shows(code.panel.locator('figure'), 'Kripke frame');
  await shows(code.panel.locator('figure'), /is true, and the .* is false/);
  await code.panel.locator('figure svg .edge').first().waitFor({ state: 'attached' });
  await shows(region('Witness'), /for any sk/);
  await shows(code.panel.locator('.caption'), 'Negated input');
  await code.screenshot('refuted');
});

scenario('an equation without a solution has its table', 'equation.soqe', async () => {
  await code.status('wscan: 1 without a solution').waitFor();
  await code.lens('✗ No solution').waitFor();
  await shows(code.panel.locator('figure table'), 'f(#0)');
  await code.screenshot('equation');
});

scenario('a partial answer has witnesses, and says why the rest stays', 'partial.soqe', async () => {
  await shows(region('What stays'), 'X stays');
  await shows(region('Witness'), 'Y(u) := X(f(u))');
  await code.screenshot('partial');
});

scenario('the best answer so far is shown while the search goes on', 'best.soqe', async () => {
  await code.lens('Best so far: Y(u) := A(u)').waitFor();
  await shows(code.panel.locator('.badge'), 'best so far');
  await button('Stop').click();
  await code.status('wscan: 1 waiting').waitFor();
  await shows(region('Witness'), 'Y(u) := A(u)');
});

scenario('a choice by hand that leads nowhere says why, and can be taken back', 'reach.soqe', async () => {
  await tab('By hand').click();
  await shows(region('Clauses'), 'Other(a)');
  await code.panel.locator('button.literal', { hasText: '¬X(u)' }).click();
  await shows(code.panel.locator('.banner.warning'), 'leads nowhere');
  await code.screenshot('dead end');
  await button('Take it back').click();
  await region('Your choices').waitFor({ state: 'detached' });
  await tab('Steps').click();
});

scenario('a question is answered without a result', 'questions.soqe', async () => {
  await shows(region('weakest sufficient condition'), 'Sprinkler');
  await code.lens('(weakest sufficient condition)').waitFor();
  assert.equal(await region('Result').count(), 0);
  await code.screenshot('questions');
});

scenario('a slip in a keyword has its fix', 'slip.soqe', async ({ page }) => {
  await code.moveTo('Eliminate X', 2);
  await code.summon(['Control+Period'], '.action-widget .monaco-list-row', 'eliminate');
  await page.keyboard.press('Enter');
  await code.lens('X(u) :=').waitFor();
});

scenario('guidance in a TPTP file has the comment form', 'bare.p', async () => {
  await shows(code.panel.locator('.note'), '% wscan: eliminate');
});

scenario('a rename in an included file reaches a closed includer', 'part.soqe', async ({ page }) => {
  await code.moveTo('Shared(a).');
  await page.keyboard.press('F2');
  await page.locator('.rename-box input:focus').fill('Renamed');
  await page.keyboard.press('Enter');
  await code.line('Renamed(a).').waitFor();
  await code.open('includer.soqe');
  await code.line('eliminate Renamed.').waitFor();
});

scenario('text from a file stays text in the panel', 'markup.soqe', async () => {
  await shows(region('Result'), MARKUP);
  await shows(code.panel.locator('h1'), MARKUP);
  await shows(region('Clauses'), MARKUP);
  assert.equal(await code.panel.locator('main img, main b').count(), 0);
});

scenario('a quick fix mends a habit from another tool', 'habit.soqe', async ({ page }) => {
  await code.moveTo('X(a) &&', 'X(a) &'.length);
  await code.summon(['Control+Period'], '.action-widget .monaco-list-row', 'Replace with');
  await page.keyboard.press('Enter');
  await code.line('X(a) & X(b).').waitFor();
});

scenario('rename changes every occurrence', 'rename.soqe', async ({ page }) => {
  await code.moveTo('X(c).');
  await page.keyboard.press('F2');
  await page.locator('.rename-box input:focus').fill('Chosen');
  await page.keyboard.press('Enter');
  await code.line('Chosen(u) <-> A(u).').waitFor();
  await code.lens('Chosen(u) := A(u)').waitFor();
});

scenario('formatting tidies the file', 'untidy.soqe', async () => {
  await code.command('Format Document');
  await code.line('X(a) | X(b).').waitFor();
});

scenario('a search that cannot end warns, and can go on longer', 'limit.soqe', async ({ page }) => {
  await code.lens('Search longer').waitFor();
  await code.clickLens('step limit of 200');
  await page.locator('.squiggly-warning').first().waitFor();
  await code.status('wscan: 1 at a limit').waitFor();
  await shows(code.panel.locator('.banner.warning'), '200');
  await shows(region('Growing resolvents'), 'E(');
  await code.moveTo('E(u, v) -> X(u)', 1);
  await code.hover('step limit');
  await code.screenshot('limit');
  await page.keyboard.press('Escape');
  await code.clickLens('Search longer');
  await code.lens('step limit of 800').waitFor();
});

scenario('stopping a longer search leaves the answer that was there', 'longer.soqe', async () => {
  const warning = code.panel.locator('.banner.warning', { hasText: 'time limit of' });
  // A longer search may end before the click on Stop. The next one then takes four times as long.
  await eventually(async () => {
    const before = await warning.innerText();
    await button('Search longer').click();
    await button('Stop').click({ timeout: 10_000 });
    await code.status('wscan: 1 at a limit').waitFor();
    assert.equal(await warning.innerText(), before);
  });
  await code.lens('Search longer').waitFor();
});

scenario('an answer is marked as outdated while the next is sought', 'outdated.soqe', async () => {
  await shows(code.panel.locator('.banner.warning'), 'step limit of 50');
  await code.replaceLine('set step_limit', 'set step_limit = 1000000000.');
  await code.status('wscan: 1 working').waitFor();
  await shows(code.panel.locator('.badge'), /outdated|best so far/);
  await button('Stop').click();
  await button('Eliminate').waitFor();
});

scenario('a long search can be stopped and started', 'slow.soqe', async () => {
  await code.clickLens('Stop');
  await code.status('wscan: 1 waiting').waitFor();
  await code.clickLens('Eliminate');
  await code.status('wscan: 1 working').waitFor();
  await button('Stop').click();
  await code.status('wscan: 1 waiting').waitFor();
});

scenario('a TPTP file is answered too', 'family.p', async ({ page }) => {
  await page.locator('.editor-instance[data-mode-id="tptp"]').waitFor();
  await code.lens('parent(u, v) :=').waitFor();
  await shows(region('Result'), 'older');
  await code.screenshot('tptp');
});

scenario('a setting takes effect without a restart', 'first.soqe', async ({ page }) => {
  await page.locator('.squiggly-info').first().waitFor();
  code.configure({ 'wscan.witnessDiagnostics': false, 'wscan.run': 'onRequest', 'wscan.notation': 'ascii' });
  await shows(region('Witness'), 'u = a');
  await code.lens('X(u) := u = a').waitFor();
  await page.locator('.squiggly-info').waitFor({ state: 'detached' });
  await code.open('request.soqe');
  await code.clickLens('Eliminate');
  await code.lens('Result: Asked(a)').waitFor();
});

scenario('the example of the walkthrough works untitled, with symbols by name', 'first.soqe', async ({ page }) => {
  await code.command('wscan: Open an Example');
  await shows(region('Result'), 'B(a)');
  await code.replaceLine('~X(c).', '\\neg');
  await code.summon(['Control+Space'], '.suggest-widget .monaco-list-row.focused', '¬');
  await page.keyboard.press('Enter');
  await page.keyboard.insertText('X(d).');
  await code.line('¬X(d).').waitFor();
  await code.lens('a ≄ d').waitFor();
  await code.replaceLine('¬X(d).', 'B(d)');
  await page.keyboard.type(' \\land \\lnot X(e).');
  await code.line('B(d) ∧ ¬ X(e).').waitFor();
});

scenario('a missing program is explained, and the server comes back', 'first.soqe', async ({ page }) => {
  code.configure({ 'wscan.server.path': path.join(FOLDER, 'absent') });
  await shows(page.locator('.notification-toast'), spaced('Cannot find the wscan program'));
  await code.status('wscan: not found').waitFor();
  await code.screenshot('missing');
  code.configure({});
  await code.status('wscan: 1 answered').waitFor();
  await code.lens('X(u) := u ≃ a').waitFor();
});
