import { View } from '../controller/view.ts';
import { CsvView } from './csv.ts';
import { XlsxView } from './xlsx.ts';

export const builtInFormats: Record<string, typeof View> = { json: View, csv: CsvView, xlsx: XlsxView };
