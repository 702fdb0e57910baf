import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { decodeText } from '../../../server/src/host/decode';

const ASCII = '#define A 1\r\n#define B 2\r#define C 3\nA';
const ACCENTS = '#define PRICE "5 € für “Señor”"\n';
const CHINESE = `${`// ${'以上文件定义了一些宏'.repeat(3)}\n`.repeat(80)}#define A 1\n`;

test.each(['utf8', 'utf16le', 'utf16be', 'utf32le', 'utf32be'])('a %s mark wins over the setting', (encoding) => {
  expect(decodeText(iconv.encode(ACCENTS, encoding, { addBOM: true }), 'shiftjis')).toBe(ACCENTS);
});

test.each(['utf8', 'utf16le', 'utf16be'])('%s needs no mark, and line ends stay', (encoding) => {
  for (const text of [ASCII, ACCENTS, CHINESE, '// Привет, мир\nint a;', 'int a;', '']) {
    expect(decodeText(iconv.encode(text, encoding))).toBe(text);
  }
});

test('invalid UTF-8 is Windows-1252', () => {
  for (const setting of [undefined, 'utf8', 'utf8bom', 'no-such-encoding']) {
    expect(decodeText(iconv.encode(ACCENTS, 'windows1252'), setting)).toBe(ACCENTS);
  }
});

test('a stray byte does not spoil the rest of a UTF-8 file', () => {
  expect(decodeText(Buffer.concat([iconv.encode('// ©\n', 'windows1252'), Buffer.from(ACCENTS)]))).toBe(
    `// ©\n${ACCENTS}`,
  );
  expect(decodeText(iconv.encode('«CAFÉ» à Noël', 'windows1252'))).toBe('«CAFÉ» à Noël');
});

test.each([
  ['shiftjis', '"表示"'],
  ['windows1251', '"Привет"'],
  ['gb2312', '"定义"'],
  ['big5hkscs', '"定義"'],
  ['iso885915', '"€"'],
  ['macroman', '"é"'],
])("VS Code's %s is followed", (encoding, text) => {
  expect(decodeText(iconv.encode(text, encoding), encoding)).toBe(text);
});

test('a UTF-16 setting does not spoil UTF-8 headers', () => {
  for (const text of [ASCII, ACCENTS]) expect(decodeText(Buffer.from(text), 'utf16le')).toBe(text);
});

test('stray NULs do not make a file UTF-16', () => {
  for (const text of ['a\0b\n', 'a\0b\0c\0d;\n', '"é\0" x', `${ASCII}\n${'\0'.repeat(64)}`]) {
    expect(decodeText(Buffer.from(text))).toBe(text);
  }
});

test('a view reads only its own bytes', () => {
  expect(decodeText(new Uint8Array([97, 98, 99, 100]).subarray(1, 3))).toBe('bc');
});
