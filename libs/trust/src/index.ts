export { downloadList, type Download } from './download.ts';
export { EU_SOURCE, type ListSource } from './list-of-lists.ts';
export { isXml, readNationalList } from './national-list.ts';
export * from './trusted-lists.ts';
export { checkListOfLists, updateTrustedLists, type UpdateOptions } from './update.ts';
