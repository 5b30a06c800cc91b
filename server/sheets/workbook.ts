// The parts of an XLSX file, read a few elements at a time.
import path from 'node:path';
import { StringDecoder } from 'node:string_decoder';
import { parseXml, XmlElement } from '@rgrove/parse-xml';
import yauzl from 'yauzl';
import { BadRequestError } from '../common/errors.ts';
import type { Limits } from '../common/limits.ts';
import type { ByteFile } from '../common/spool.ts';
import { pastLimit, rowTooLong } from './sheet.ts';

/** How much larger than the largest file a workbook's XML may be. */
const UNPACKED_RATIO = 5;
/** The share of that size which the parts other than sheets may have, since they are held in memory. */
const HELD_SHARE = 0.5;

export const localName = ({ name }: XmlElement): string => name.slice(name.indexOf(':') + 1);

export const childrenOf = (parent: XmlElement | undefined, name?: string): XmlElement[] =>
  (parent?.children ?? []).filter(
    (child): child is XmlElement => child instanceof XmlElement && (name === undefined || localName(child) === name),
  );

export const unescapeText = (text: string): string =>
  text.replace(/_x([\dA-F]{4})_/gi, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)));

/** Plain or in runs of their own style. Hints for pronunciation are left out. */
export const richText = (holder: XmlElement): string =>
  [holder, ...childrenOf(holder, 'r')]
    .flatMap((each) => childrenOf(each, 't'))
    .map(({ text }) => unescapeText(text))
    .join('');

const isBuiltInDate = (id: number) =>
  [
    [14, 22],
    [27, 36],
    [45, 47],
    [50, 58],
  ].some(([from = 0, to = 0]) => id >= from && id <= to);

export class Workbook {
  readonly sheets: { name: string; isVisible: boolean; part: string }[] = [];
  readonly strings: string[] = [];
  /** By the number of a cell's style. */
  readonly isDateStyle: boolean[] = [];
  countsFrom1904 = false;
  readonly #zip: yauzl.ZipFile;
  readonly #limits: Limits;
  readonly #parts = new Map<string, yauzl.Entry>();

  private constructor(zip: yauzl.ZipFile, limits: Limits) {
    this.#zip = zip;
    this.#limits = limits;
  }

  static async open(file: ByteFile, limits: Limits): Promise<Workbook> {
    const workbook = new Workbook(await yauzl.fromFdPromise(file.descriptor, { autoClose: false }), limits);
    await workbook.#list();
    await workbook.#readSheets();
    await workbook.#readStyles();
    for await (const text of workbook.elements('xl/sharedStrings.xml', 'si')) workbook.strings.push(richText(text));
    return workbook;
  }

  /** The elements of a part that have one of these names, such as `row|mergeCell`, and do not nest. */
  async *elements(part: string, names: string): AsyncGenerator<XmlElement> {
    const entry = this.#parts.get(part.toLowerCase());
    if (!entry) return;
    const opening = new RegExp(`<((?:\\w+:)?(?:${names}))(?=[\\s/>])[^<>]*>`, 'g');
    const decoder = new StringDecoder('utf8');
    let text = '';
    for await (const piece of await this.#zip.openReadStreamPromise(entry)) {
      text += decoder.write(piece);
      let [whole, rest] = ['', Math.max(text.lastIndexOf('<'), 0)];
      opening.lastIndex = 0;
      for (let found = opening.exec(text); found; found = opening.exec(text)) {
        const closing = found[0].endsWith('/>') ? '' : `</${found[1]}>`;
        const end = text.indexOf(closing, opening.lastIndex);
        if (end < 0) {
          rest = found.index;
          break;
        }
        opening.lastIndex = end + closing.length;
        rest = Math.max(rest, opening.lastIndex);
        whole += text.slice(found.index, opening.lastIndex);
      }
      text = text.slice(rest);
      if (text.length > this.#limits.bodyBytes) throw rowTooLong(this.#limits);
      if (whole) yield* childrenOf(parseXml(`<all>${whole}</all>`).root ?? undefined);
    }
    if (text.search(opening) >= 0) throw new Error(`${part} ends too early`);
  }

  /** Sizes are known before anything is unpacked. The library refuses an entry that holds more than it declares. */
  async #list(): Promise<void> {
    const { importBytes, archiveFiles } = this.#limits;
    if (this.#zip.entryCount > archiveFiles)
      throw pastLimit(`A workbook has at most ${archiveFiles} parts (archiveFiles).`);
    let total = 0;
    for await (const entry of this.#zip.eachEntry()) {
      const name = entry.fileName.toLowerCase();
      const isHeld = /^xl\/(sharedstrings|styles|workbook|_rels\/workbook)\.xml/.test(name);
      const [size, most] = isHeld
        ? [entry.uncompressedSize, importBytes * HELD_SHARE]
        : [(total += entry.uncompressedSize), importBytes * UNPACKED_RATIO];
      if (size > most)
        throw pastLimit(`The workbook${isHeld ? "'s text" : ''} unpacks to more than ${most} bytes. Save it as CSV.`);
      this.#parts.set(name, entry);
    }
  }

  async #readSheets(): Promise<void> {
    const parts = new Map<string | undefined, string>();
    for await (const { attributes } of this.elements('xl/_rels/workbook.xml.rels', 'Relationship')) {
      const { Id: id, Target: target = '', Type: type = '' } = attributes;
      if (type.endsWith('/worksheet')) parts.set(id, path.posix.resolve('/xl', target).slice(1));
    }
    for await (const element of this.elements('xl/workbook.xml', 'sheet|workbookPr')) {
      const { name, state = 'visible', date1904 } = element.attributes;
      const part = parts.get(Object.entries(element.attributes).find(([key]) => key.endsWith(':id'))?.[1]);
      if (name !== undefined && part) this.sheets.push({ name, part, isVisible: state === 'visible' });
      this.countsFrom1904 ||= date1904 === '1' || date1904 === 'true';
    }
    if (this.sheets.length === 0)
      throw new BadRequestError('This ZIP is not an XLSX workbook. Save it as XLSX or CSV.');
  }

  async #readStyles(): Promise<void> {
    const ownFormats = new Map<number, boolean>();
    for await (const list of this.elements('xl/styles.xml', 'numFmts|cellXfs')) {
      for (const { attributes } of childrenOf(list)) {
        const [id, code] = [Number(attributes.numFmtId), attributes.formatCode];
        if (code === undefined) this.isDateStyle.push(ownFormats.get(id) ?? isBuiltInDate(id));
        else ownFormats.set(id, /[ymdhs]/i.test(code.replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, '')));
      }
    }
  }
}
