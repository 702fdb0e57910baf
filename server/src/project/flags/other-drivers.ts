/** Translates the options of cl.exe and nvcc into GCC's. */
import { withForwardSlashes } from '../files/paths';

const MSVC_WITH_VALUE: ReadonlyMap<string, string> = new Map([
  ['D', '-D'],
  ['U', '-U'],
  ['I', '-I'],
  ['FI', '-include'],
  ['external:I', '-isystem'],
  ['imsvc', '-isystem'],
]);

const MSVC_SWITCHES: ReadonlyMap<string, readonly string[]> = new Map([
  ['TP', ['-xc++']],
  ['TC', ['-xc']],
  ['J', ['-funsigned-char']],
  ['GR-', ['-fno-rtti']],
  ['X', ['-nostdinc']],
  ['MDd', ['-D_DEBUG']],
  ['MTd', ['-D_DEBUG']],
  ['LDd', ['-D_DEBUG']],
  ['openmp', ['-fopenmp']],
  ['Zc:trigraphs', ['-trigraphs']],
  ['arch:AVX', ['-mavx']],
  ['arch:AVX2', ['-mavx2']],
  ['std:c++latest', ['-std=c++23']],
  ['std:clatest', ['-std=c2x']],
]);

export function translateMsvc(args: readonly string[]): string[] {
  const flags: string[] = [];
  for (let index = 0; index < args.length; index++) {
    if (!/^[-/]/.test(args[index])) continue;
    const option = args[index].slice(1);
    if (option === 'link' || option === '-') break;
    const withValue = /^(?:[DUI]|FI|external:I|imsvc)/.exec(option)?.[0] ?? '';
    const gccOption = MSVC_WITH_VALUE.get(withValue);
    const known = MSVC_SWITCHES.get(option);
    if (gccOption) {
      const value = option.slice(withValue.length) || (args[++index] ?? '');
      // `/DNAME#value` is cl's other spelling of `/DNAME=value`.
      if (withValue === 'D') flags.push(`-D${value.replace(/^(\w+)#/, '$1=')}`);
      else flags.push(gccOption, withForwardSlashes(value));
    } else if (known) flags.push(...known);
    else if (option.startsWith('std:')) flags.push(`-std=${option.slice(4).replace(/preview$/, '')}`);
    else if (/^T[pc]/.test(option)) flags.push(option[1] === 'p' ? '-xc++' : '-xc');
    else if (option.startsWith('clang:')) flags.push(option.slice('clang:'.length));
    else if (option === 'Xclang') flags.push('-Xclang', args[++index] ?? '');
    else if (/^-(?:target=)|^[fm][a-z]+-/.test(option)) flags.push(`-${option}`);
  }
  return flags;
}

const NVCC_LISTS: ReadonlyMap<string, string> = new Map([
  ['-I', '-I'],
  ['--include-path', '-I'],
  ['-isystem', '-isystem'],
  ['--system-include', '-isystem'],
  ['-include', '-include'],
  ['--pre-include', '-include'],
  ['--define-macro', '-D'],
  ['--undefine-macro', '-U'],
  ['-std', '-std='],
  ['--std', '-std='],
  ['-Xcompiler', ''],
  ['--compiler-options', ''],
]);

export function translateNvcc(args: readonly string[]): { flags: string[]; hostCompiler?: string } {
  const flags = ['-D__NVCC__'];
  let hostCompiler: string | undefined;
  for (let index = 0; index < args.length; index++) {
    const [, name, joined] = /^(-I|[^=]*)=?(.*)$/s.exec(args[index]) ?? [];
    const value = (): string => joined || (args[++index] ?? '');
    const prefix = NVCC_LISTS.get(name);
    if (prefix !== undefined) {
      for (const item of value().split(prefix === '' ? /[,\s]/ : ',')) if (item) flags.push(prefix + item);
    } else if (name === '-ccbin' || name === '--compiler-bindir') hostCompiler = value();
    else if (/^-(?:X(?:ptxas|linker|nvlink|cudafe|fatbin)|arch|code|gencode|maxrregcount)$/.test(name)) value();
    else flags.push(args[index]);
  }
  return { flags, hostCompiler };
}

export function withOptionsFilesAsResponseFiles(args: readonly string[]): string[] {
  const isOption = (word = ''): boolean => word === '--options-file' || word === '-optf';
  return args.flatMap((word, index) => {
    const list = isOption(args[index - 1]) ? word : /^(?:--options-file|-optf)=(.*)/.exec(word)?.[1];
    return list?.split(',').map((file) => `@${file}`) ?? (isOption(word) ? [] : word);
  });
}
