import assert from 'node:assert/strict';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { after, test } from 'node:test';
import { transformSync } from 'esbuild';

const { code } = transformSync(fs.readFileSync(new URL('../src/binary.ts', import.meta.url), 'utf8'), { loader: 'ts' });
const { findBinary } = await import(`data:text/javascript,${encodeURIComponent(code)}`);

const root = fs.mkdtempSync(path.join(os.tmpdir(), 'wscan-'));
after(() => fs.rmSync(root, { recursive: true }));
for (const folder of ['extension/bin', 'path', 'home/.cargo/bin', 'workspace/target']) {
  fs.mkdirSync(path.join(root, folder), { recursive: true });
  fs.writeFileSync(path.join(root, folder, 'wscan'), '', { mode: 0o755 });
}

/** Searches with only the named places in use. */
function find(setting, ...places) {
  const at = (name) => path.join(root, places.includes(name) ? name : 'nowhere');
  const workspace = places.includes('workspace') ? at('workspace') : undefined;
  const found = findBinary({
    setting,
    extension: at('extension'),
    home: at('home'),
    searchPath: at('path'),
    workspace,
  });
  return found && path.relative(root, found);
}

test('without a setting: the packed program, then PATH, then the folder of Cargo', () => {
  assert.equal(find('', 'extension', 'path', 'home'), 'extension/bin/wscan');
  assert.equal(find('', 'path', 'home'), 'path/wscan');
  assert.equal(find('', 'home'), 'home/.cargo/bin/wscan');
  assert.equal(find(''), undefined);
});

test('a setting wins, and nothing stands in for it', () => {
  assert.equal(find('wscan', 'extension', 'path'), 'path/wscan');
  assert.equal(find('~/.cargo/bin/wscan', 'extension', 'home'), 'home/.cargo/bin/wscan');
  assert.equal(find(path.join(root, 'path'), 'extension', 'path'), undefined);
});

test('a relative setting needs a trusted workspace', () => {
  assert.equal(find('target/wscan', 'workspace'), 'workspace/target/wscan');
  assert.equal(find('target/wscan'), undefined);
});
