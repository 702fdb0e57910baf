/** Runs every script in screenshots/, or the ones named: npm run screenshots -- hover */
import { readdirSync } from 'node:fs';

const folder = new URL('screenshots/', import.meta.url);
const named = process.argv.slice(2).map((name) => `${name}.mjs`);
for (const script of named.length > 0 ? named : readdirSync(folder)) {
  console.log(script);
  await import(new URL(script, folder));
}
