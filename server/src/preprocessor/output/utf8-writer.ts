const CHUNK_BYTES = 1 << 16;
/** For a shorter text, calling the encoder costs more than copying it here. */
const LONG_TEXT = 48;
const MOST_BYTES_PER_UNIT = 3;

/** Collects text as bytes, which the garbage collector never copies. */
export class Utf8Writer {
  private readonly encoder = new TextEncoder();
  private readonly chunks: Uint8Array[] = [];
  private bytes = new Uint8Array(CHUNK_BYTES);
  private length = 0;

  writeAscii(code: number): void {
    if (this.length === this.bytes.length) this.startChunk(1);
    this.bytes[this.length++] = code;
  }

  write(text: string): void {
    const most = text.length * MOST_BYTES_PER_UNIT;
    if (this.length + most > this.bytes.length) this.startChunk(most);
    if (text.length < LONG_TEXT && this.tryAscii(text)) return;
    this.length += this.encoder.encodeInto(text, this.bytes.subarray(this.length)).written;
  }

  /** Writes the text if it is ASCII. If not, it writes nothing. */
  tryAscii(text: string): boolean {
    if (this.length + text.length > this.bytes.length) this.startChunk(text.length);
    const { bytes, length } = this;
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (code >= 0x80) return false;
      bytes[length + i] = code;
    }
    this.length += text.length;
    return true;
  }

  finish(): Uint8Array[] {
    return [...this.chunks, this.bytes.subarray(0, this.length)];
  }

  private startChunk(least: number): void {
    this.chunks.push(this.bytes.subarray(0, this.length));
    this.bytes = new Uint8Array(Math.max(least, CHUNK_BYTES));
    this.length = 0;
  }
}
