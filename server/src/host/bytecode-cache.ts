/**
 * Keeps V8's bytecode between runs, with a checksum. V8 itself checks only that the source has the same length, and
 * damaged bytecode would crash every later start.
 */
import { crc32 } from 'node:zlib';
import { readCached, writeCached } from './cache-folder';

/** Node has it from 20.15 on. Before that, no bytecode is kept. */
const CAN_CHECK = typeof crc32 === 'function';
/** V8 copies bytecode that does not start at a multiple of 8. */
const STAMP_BYTES = 8;

/** `digest` is a hash of the source. */
export function readBytecode(name: string, digest: string): Buffer | undefined {
  const stored = CAN_CHECK ? readCached(name) : undefined;
  if (!stored) return undefined;
  const bytecode = stored.subarray(STAMP_BYTES);
  return stored.subarray(0, STAMP_BYTES).equals(stampOf(bytecode, digest)) ? bytecode : undefined;
}

export function writeBytecode(name: string, digest: string, bytecode: Buffer): void {
  if (CAN_CHECK) writeCached(name, Buffer.concat([stampOf(bytecode, digest), bytecode]));
}

function stampOf(bytecode: Buffer, digest: string): Buffer {
  return Buffer.from(Uint32Array.of(crc32(digest), crc32(bytecode)).buffer);
}
