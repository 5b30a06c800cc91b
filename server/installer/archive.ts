import { createWriteStream, mkdirSync } from 'node:fs';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import yauzl from 'yauzl';
import { messageOf, SetupError } from '../common/errors.ts';
import { isInside } from '../common/files.ts';
import type { Limits } from '../common/limits.ts';

const SYMBOLIC_LINK = 0o120000;
const FILE_TYPE_BITS = 0o170000;

/** Unpacks a ZIP. The library refuses paths that climb out, and entries that hold more than they declare. */
export async function unpack(file: string, folder: string, { archiveBytes, archiveFiles }: Limits): Promise<void> {
  try {
    const zip = await yauzl.openPromise(file, { autoClose: false });
    try {
      if (zip.entryCount > archiveFiles) throw new Error(`it has more than ${archiveFiles} entries (archiveFiles)`);
      let bytes = 0;
      for await (const entry of zip.eachEntry()) {
        const target = path.join(folder, entry.fileName);
        bytes += entry.uncompressedSize;
        if (bytes > archiveBytes) throw new Error(`it unpacks to more than ${archiveBytes} bytes (archiveBytes)`);
        if (((entry.externalFileAttributes >>> 16) & FILE_TYPE_BITS) === SYMBOLIC_LINK)
          throw new Error(`${entry.fileName} is a symbolic link`);
        if (entry.fileName.endsWith('/') || entry.fileName.startsWith('__MACOSX/')) continue;
        if (!isInside(folder, target)) throw new Error(`${entry.fileName} would lie outside the package`);
        mkdirSync(path.dirname(target), { recursive: true });
        await pipeline(await zip.openReadStreamPromise(entry), createWriteStream(target));
      }
    } finally {
      zip.close();
    }
  } catch (error) {
    throw new SetupError(`${file} cannot be unpacked: ${messageOf(error).replace(/\.$/, '')}.`);
  }
}
