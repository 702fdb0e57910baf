import type { Host } from '../../host';

/** By a file at the top of the project. ESP-IDF and Zephyr projects also have a CMakeLists.txt, so they come first. */
const COMMANDS: readonly (readonly [files: readonly string[], command: string])[] = [
  [['platformio.ini'], 'pio run -t compiledb'],
  [['sdkconfig', 'sdkconfig.defaults'], 'idf.py reconfigure'],
  [['prj.conf', 'west.yml'], 'west build -b YOUR_BOARD'],
  [['CMakeLists.txt'], 'cmake -B build -DCMAKE_EXPORT_COMPILE_COMMANDS=ON'],
  [['meson.build'], 'meson setup build'],
  [['Makefile', 'makefile', 'GNUmakefile'], 'bear -- make'],
  [['configure'], './configure && bear -- make'],
  [['configure.ac'], 'autoreconf -i && ./configure && bear -- make'],
];

/** The command that gives a project its compilation database. It is only ever shown. */
export function databaseCommand({ disk, paths }: Host, root: string): string | undefined {
  return COMMANDS.find(([files]) => files.some((name) => disk.exists(paths.join(root, name))))?.[1];
}
