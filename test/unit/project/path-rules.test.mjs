import { expect, test } from 'vitest';
import { pathRulesOf } from '../../../server/src/host/path-rules';

test.each([
  ['c:/Src/a.h', 'C:\\Src\\a.h'],
  ['C:\\Src/lib\\..\\a.h', 'C:\\Src\\a.h'],
  ['\\\\?\\c:\\Src\\a.h', 'C:\\Src\\a.h'],
  ['//server/Share/a.h', '\\\\server\\Share\\a.h'],
  ['\\\\?\\UNC\\server\\Share\\a.h', '\\\\server\\Share\\a.h'],
])('on Windows %s is kept as %s', (written, canonical) => {
  const paths = pathRulesOf('win32');
  expect([paths.canonical(written), paths.resolve('D:\\build', written)]).toEqual([canonical, canonical]);
});

test.each([
  ['win32', 'c:\\a\\b.h', 'C:/A/b.h', true],
  ['win32', 'C:\\a\\b.h', 'D:\\a\\b.h', false],
  ['darwin', '/a/b.h', '/A/B.h', true],
  ['darwin', '/caf\u00e9/b.h', '/cafe\u0301/b.h', true],
  ['darwin', '/a/b.h', '/a\\b.h', false],
  ['linux', '/a/b.h', '/A/b.h', false],
])('on %s, whether %s and %s are one file is %s', (platform, first, second, same) => {
  expect(pathRulesOf(platform).same(first, second)).toBe(same);
});

test.each([
  ['win32', 'C:\\Work\\Src\\A.c', 'c:\\work', 'Src\\A.c'],
  ['win32', 'D:\\work\\a.c', 'C:\\work', undefined],
  ['darwin', '/Work/Src/A.c', '/work', 'Src/A.c'],
  ['darwin', '/Work', '/work', ''],
  ['darwin', '/workshop/a.c', '/work', undefined],
  ['linux', '/work/..a.c', '/work', '..a.c'],
  ['linux', '/Work/a.c', '/work', undefined],
])('on %s, %s lies below %s as %s', (platform, path, folder, way) => {
  expect(pathRulesOf(platform).below(path, folder)).toBe(way);
});
