import type { Study } from './study.js';
import { mai2022 } from './works/mai-2022.js';
import { ngo2017 } from './works/ngo-2017.js';
import { nguyen2017 } from './works/nguyen-2017/index.js';
import { textbook } from './works/textbook.js';
import { textbookUplink } from './works/textbook-uplink.js';

export const DEFAULT_STUDY = 'nguyen-2017';

export const STUDIES: Readonly<Record<string, Study>> = {
  [DEFAULT_STUDY]: nguyen2017,
  'ngo-2017': ngo2017,
  'mai-2022': mai2022,
  textbook,
  'textbook-uplink': textbookUplink,
};
