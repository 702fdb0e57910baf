/** The rest of Markdown's grammar leads to fenced code, for which every C file would wait on 60 more grammars. */
const MARKDOWN_RULES = ['separator', 'heading', 'fenced_code_block_unknown', 'link-def', 'table', 'paragraph'];

/**
 * The languages that a raw string's delimiter can choose, in lower or upper case.
 * `id` is VS Code's name for the language, and `scope` is its grammar, of which `rules` can name a part.
 * Run generate.mjs after a change.
 */
export const LANGUAGES = [
  { delimiters: ['sql'], id: 'sql', scope: 'source.sql' },
  { delimiters: ['json'], id: 'json', scope: 'source.json' },
  { delimiters: ['xml'], id: 'xml', scope: 'text.xml' },
  { delimiters: ['html'], id: 'html', scope: 'text.html.basic' },
  { delimiters: ['css'], id: 'css', scope: 'source.css' },
  { delimiters: ['js', 'javascript'], id: 'javascript', scope: 'source.js' },
  { delimiters: ['python', 'py'], id: 'python', scope: 'source.python' },
  { delimiters: ['lua'], id: 'lua', scope: 'source.lua' },
  { delimiters: ['shell', 'sh', 'bash'], id: 'shellscript', scope: 'source.shell' },
  { delimiters: ['yaml', 'yml'], id: 'yaml', scope: 'source.yaml' },
  { delimiters: ['markdown', 'md'], id: 'markdown', scope: 'text.html.markdown', rules: MARKDOWN_RULES },
  { delimiters: ['regex', 're', '_r'], scope: 'source.regexp.python' },
  { delimiters: ['glsl'], id: 'glsl', scope: 'source.glsl' },
  { delimiters: ['hlsl'], id: 'hlsl', scope: 'source.hlsl' },
  { delimiters: ['cpp'], id: 'cpp', scope: 'source.cpp' },
];
