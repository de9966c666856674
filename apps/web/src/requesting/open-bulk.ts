import { keepBulkTemplate } from './saved-bulk.ts';

/** Goes to the page that sends this template to many. */
export async function openBulk(template: File): Promise<void> {
  await keepBulkTemplate(template);
  location.assign('/requests/bulk');
}
