/** Turns a comment into paragraphs of plain text. It knows the commands of Doxygen, GTK-Doc and kernel-doc. */

/** Commands that start a paragraph, with the words that stand for them. */
const PARAGRAPH_COMMANDS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    brief: '',
    short: '',
    details: '',
    par: '',
    remark: '',
    remarks: '',
    return: 'Returns: ',
    returns: 'Returns: ',
    result: 'Returns: ',
    retval: 'Returns: ',
    note: 'Note: ',
    warning: 'Warning: ',
    attention: 'Attention: ',
    deprecated: 'Deprecated: ',
    see: 'See ',
    sa: 'See ',
    since: 'Since ',
    pre: 'Requires: ',
    post: 'Ensures: ',
    throws: 'Throws ',
    throw: 'Throws ',
    todo: 'To do: ',
  }),
);
const PARAMETER = /^[@\\]t?param\s*(?:\[[\w, ]*\])?\s*([\w.]+)\s*[-:]?\s*|^@([\w.]+):\s*/;
const COMMAND = /^[@\\]([a-z]+)\b:?\s*/;
/** Lines that speak to a tool. */
const FOR_TOOLS =
  /^(?:[@\\](?:ingroup|defgroup|addtogroup|name|def|fn|cond|endcond|hideinitializer|internal|section|anchor|page|[{}])(?!\w)|clang-format |NOLINT|\*?INDENT-|IWYU |cppcheck-|coverity\[|lint -)/;
const EXAMPLE_START = /^(?:[@\\](?:code|verbatim)\b|\|\[|```|<pre>)/;
const EXAMPLE_END = /[@\\]end(?:code|verbatim)\b|\]\||```$|<\/pre>/;
const EXAMPLE_TITLE =
  /^(?:#+ |[@\\]par |<b>)?(?:(?:for |usage |an )?examples?|(?:example |sample |typical )?usage)[:,.]?(?:<\/b>:?)?$/i;
const FILE_NAME = /^\w+\. ?h(?:pp)?$/;
const RULE = /[-=*/#_~+]{4,}/g;
const CODE = /^#\s*(?:define|undef|include|if|endif)|^[\w\s*]+(?:\(.*\)|=.*);$/;

/** Examples of code are left out: they would not survive as prose. */
export function proseOf(comment: string, macroName: string): string[] {
  const paragraphs: string[] = [];
  let isOpen = false;
  for (const line of proseLines(linesOf(comment))) {
    const parameter = PARAMETER.exec(line);
    const command = parameter ? undefined : COMMAND.exec(line);
    const lead = parameter ? `${parameter[1] ?? parameter[2]}: ` : PARAGRAPH_COMMANDS.get(command?.[1] ?? '');
    const isItem = /^[-*] /.test(line);
    if (lead !== undefined) paragraphs.push(lead + line.slice((parameter ?? command)?.[0].length));
    else if (line === '' || FOR_TOOLS.test(line)) paragraphs.push('');
    else if (isOpen && !isItem) paragraphs[paragraphs.length - 1] += ` ${line}`;
    else paragraphs.push(line);
    isOpen = lead !== undefined || paragraphs.at(-1) !== '';
  }
  const texts = paragraphs
    .map((text) => withoutTitle(inPlainWords(text), macroName))
    .filter((text) => /\p{L}/u.test(text) && !FILE_NAME.test(text));
  // GTK-Doc lists the parameters before it says what the macro is for.
  const summary = texts.findIndex((text) => !/^[\w.]+: /.test(text));
  return summary > 0 ? [texts[summary], ...texts.toSpliced(summary, 1)] : texts;
}

/** Without the comment's marks, and with the indentation that is left. */
function linesOf(comment: string): string[] {
  return comment.split(/\r\n?|\n/).map((line) =>
    line
      .trimEnd()
      .replace(/\*\/$/, '')
      .replace(/^\s*(?:\/\*[*!]?|\/\/[/!]?|\*+(?=\s|$))/, '')
      .replace(RULE, '')
      .replace(/\s\*+$/, ''),
  );
}

/** An example's title goes with the example. */
function proseLines(lines: readonly string[]): string[] {
  const kept = withoutExamples(lines);
  return kept.map((text, i) => {
    if (!EXAMPLE_TITLE.test(text)) return text;
    const next = lines.findIndex((line, k) => k > i && line.trim() !== '');
    return kept[next] === '' && !/\w$/.test(kept[i - 1] ?? '') ? '' : text;
  });
}

function withoutExamples(lines: readonly string[]): string[] {
  const indentOf = (line: string): number => line.replaceAll('\t', '    ').search(/\S/);
  let isFenced = false;
  let isIndented = false;
  let margin = Infinity;
  return lines.map((line, i) => {
    const text = line.trim();
    if (isFenced || EXAMPLE_START.test(text)) {
      isFenced = !EXAMPLE_END.test(isFenced ? text : text.slice(3));
      return '';
    }
    if (text === '') return '';
    const followsBreak = i > 0 && /(?:^|:)$/.test(lines[i - 1].trim());
    isIndented = indentOf(line) >= margin + 2 && (isIndented || (followsBreak && /[(){};]/.test(text)));
    if (!isIndented && i > 0) margin = indentOf(line);
    if (i === 0 && line.length > 0) margin = indentOf(line);
    return isIndented || CODE.test(text) ? '' : text;
  });
}

function inPlainWords(text: string): string {
  return text
    .replace(/(?<!\S)[@\\](?:[abcep]|em|ref|link|endlink|li|arg|n|brief)\s+/g, '')
    .replace(/(?<![^\s(])[@%#](?=[A-Za-z_]\w+|\w\b)(?!(?:if|ifdef|ifndef|define|include|undef|pragma|error)\b)/g, '')
    .replace(/<\/?(?:b|i|p|em|tt|br|code|strong)\s*\/?>/gi, '')
    .replace(/`([^`]+)`/g, '$1')
    .replace(/\s+/g, ' ')
    .trim();
}

/** `NAME:` and `NAME() - summary` repeat what the hover shows. */
function withoutTitle(text: string, name: string): string {
  const title = text.startsWith(name) ? /^(?:\([^()]*\))?\s*(?::|-+\s|$)\s*/.exec(text.slice(name.length)) : undefined;
  return title ? text.slice(name.length + title[0].length) : text;
}
