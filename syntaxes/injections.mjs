/** The injections, which find the start of a literal in each of VS Code's five grammars. */
import { LITERAL_SCOPE } from './literal.mjs';
import { DELIMITER, OPENER, PREFIX, TOKEN_START, captures, include, re } from './patterns.mjs';

export const HOSTS = ['c', 'cpp', 'cuda-cpp', 'objc', 'objcpp'];

export function injections() {
  return [
    ...HOSTS.map((host) => ({ name: host, hosts: [host], selector: `L:source.${host} -string -comment`, patterns: code(host) })),
    { name: 'disabled', hosts: ['c', 'objc', 'objcpp'], selector: 'comment.block.preprocessor -meta.string', patterns: disabled() },
  ];
}

function code(host) {
  const hasSuffixes = host.endsWith('cpp');
  const at = host.startsWith('objc') ? '@?' : '';
  return [
    {
      name: `string.quoted.double.raw.${host}`,
      begin: `${at}(?=${OPENER})`,
      beginCaptures: { 0: { name: `punctuation.definition.string.begin.${host}` } },
      end: re`(?!\G)` + (hasSuffixes ? re`([[:alpha:]_]\w*)?` : ''),
      endCaptures: captures(`keyword.other.suffix.literal.user-defined.string.${host}`),
      patterns: include(LITERAL_SCOPE),
    },
    { match: re`\s+(?=${OPENER})` },
    ...(hasSuffixes ? [{ match: re`(?:(?<=[\w$])(?:[uUL]8?)?|[UL]8)R(?=")` }] : []),
  ];
}

function disabled() {
  return [
    { name: 'meta.string.raw', begin: re`${TOKEN_START}${PREFIX}"(${DELIMITER})\(`, end: re`\)\1"` },
    { match: re`//.*|"(?:[^"\\\n]|\\.)*+"?|'(?:[^'\\\n]|\\.)*+'?|\b\d[\w'.]*` },
    {
      begin: re`/\*`,
      end: re`\*/|^(?=\s*#\s*(?:if|el|endif|pragma))`,
      patterns: [{ match: re`(?:(?!\*/).)+` }],
    },
  ];
}
