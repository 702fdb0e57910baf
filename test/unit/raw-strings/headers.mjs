/** Real headers with no raw string, for each language. They come from the packages that `npm test` installs. */
import { readFileSync } from 'node:fs';

const C = ['stdio.h', 'stdlib.h', 'signal.h', 'linux/nfs4.h', 'tgmath.h'];
const CPP = ['boost/any.hpp', 'boost/assert.hpp', 'boost/rational.hpp', 'boost/system/detail/errc.hpp'];

export function realHeaders(language) {
  return (language.endsWith('cpp') ? CPP : C).map((name) => ({
    name,
    text: readFileSync(`/usr/include/${name}`, 'utf8'),
  }));
}
