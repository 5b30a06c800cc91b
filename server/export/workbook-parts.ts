// The parts of an XLSX file around its sheets.

const OFFICE = 'http://schemas.openxmlformats.org';
const RELATIONS = `${OFFICE}/officeDocument/2006/relationships`;
const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';

/** Places in the list of styles below. */
export const styles = { heading: 1, date: 2, datetime: 3 };

export const opening = (root: string): string =>
  `${DECLARATION}<${root} xmlns="${OFFICE}/spreadsheetml/2006/main" xmlns:r="${RELATIONS}">`;

const style = (format: number, font = 0) =>
  `<xf numFmtId="${format}" fontId="${font}" fillId="0" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1"/>`;
const font = (weight: string) => `<font>${weight}<sz val="11"/><name val="Calibri"/></font>`;

const styleSheet = [
  opening('styleSheet'),
  '<numFmts count="2"><numFmt numFmtId="164" formatCode="yyyy-mm-dd"/>',
  '<numFmt numFmtId="165" formatCode="yyyy-mm-dd hh:mm:ss"/></numFmts>',
  `<fonts count="2">${font('')}${font('<b/>')}</fonts>`,
  '<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>',
  '<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>',
  '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>',
  `<cellXfs count="4">${style(0)}${style(0, 1)}${style(164)}${style(165)}</cellXfs>`,
  '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>',
];

type Part = [name: string, kind: string];

const relations = (parts: Part[]) => [
  `${DECLARATION}<Relationships xmlns="${OFFICE}/package/2006/relationships">`,
  ...parts.map(
    ([name, kind], index) => `<Relationship Id="rId${index + 1}" Type="${RELATIONS}/${kind}" Target="${name}"/>`,
  ),
  '</Relationships>',
];

export const sheetPart = (number: number): string => `worksheets/sheet${number}.xml`;

export function partsAround(sheetCount: number): [name: string, content: string[]][] {
  const numbers = Array.from({ length: sheetCount }, (_, index) => index + 1);
  const parts = [
    ...numbers.map((number): Part => [sheetPart(number), 'worksheet']),
    ['styles.xml', 'styles'] satisfies Part,
  ];
  const sheets = numbers.map((number) => `<sheet name="Sheet${number}" sheetId="${number}" r:id="rId${number}"/>`);
  const types = [
    `${DECLARATION}<Types xmlns="${OFFICE}/package/2006/content-types">`,
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>',
    '<Default Extension="xml" ContentType="application/xml"/>',
    ...[...parts, ['workbook.xml', 'sheet.main']].map(
      ([name, kind]) =>
        `<Override PartName="/xl/${name}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${kind}+xml"/>`,
    ),
    '</Types>',
  ];
  return [
    ['xl/styles.xml', styleSheet],
    [
      'xl/workbook.xml',
      [opening('workbook'), '<bookViews><workbookView/></bookViews><sheets>', ...sheets, '</sheets></workbook>'],
    ],
    ['xl/_rels/workbook.xml.rels', relations(parts)],
    ['_rels/.rels', relations([['xl/workbook.xml', 'officeDocument']])],
    ['[Content_Types].xml', types],
  ];
}
