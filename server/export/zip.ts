import { Readable } from 'node:stream';
import { crc32, createDeflateRaw } from 'node:zlib';
import { BadRequestError } from '../common/errors.ts';

export type ZipEntry = [name: string, content: Iterable<string> | AsyncIterable<string>];

const MOST_BYTES = 2 ** 32 - 1;
/** Version 2.0, sizes after the data, deflated, and dated 1 January 1980. */
const TRAITS = [20, 8, 8, 0, 33];

const shorts = (...numbers: number[]) => Buffer.from(numbers.flatMap((each) => [each & 255, each >>> 8]));
const longs = (...numbers: number[]) => shorts(...numbers.flatMap((each) => [each & 0xffff, each >>> 16]));

/** A ZIP file that is made only as fast as it is read. Names are ASCII. */
export async function* zipOf(entries: AsyncIterable<ZipEntry>): AsyncGenerator<Buffer> {
  const directory: Buffer[] = [];
  let offset = 0;
  for await (const [name, content] of entries) {
    let [checksum, size, packedSize] = [0, 0, 0];
    async function* measured() {
      for await (const text of content) {
        const bytes = Buffer.from(text);
        [checksum, size] = [crc32(bytes, checksum), size + bytes.length];
        if (size + offset > MOST_BYTES) throw new BadRequestError('This is too much for a workbook. Export as CSV.');
        yield bytes;
      }
    }
    const nameBytes = Buffer.from(name);
    const header = Buffer.concat([
      longs(0x04034b50),
      shorts(...TRAITS),
      longs(0, 0, 0),
      shorts(name.length, 0),
      nameBytes,
    ]);
    yield header;
    const [source, deflater] = [Readable.from(measured(), { highWaterMark: 1 }), createDeflateRaw({ level: 3 })];
    const packed: AsyncIterable<Buffer> = source.on('error', (error) => deflater.destroy(error)).pipe(deflater);
    try {
      for await (const piece of packed) {
        packedSize += piece.length;
        yield piece;
      }
    } finally {
      source.destroy();
    }
    const sizes = longs(checksum, packedSize, size);
    const trailer = Buffer.concat([longs(0x08074b50), sizes]);
    yield trailer;
    const place = [shorts(name.length, 0, 0, 0, 0), longs(0, offset), nameBytes];
    directory.push(Buffer.concat([longs(0x02014b50), shorts(20, ...TRAITS), sizes, ...place]));
    offset += header.length + packedSize + trailer.length;
  }
  const [listing, count] = [Buffer.concat(directory), directory.length];
  yield Buffer.concat([
    listing,
    longs(0x06054b50),
    shorts(0, 0, count, count),
    longs(listing.length, offset),
    shorts(0),
  ]);
}
