type PlainCode =
  | 'encryption_changed'
  | 'metadata_updated'
  | 'validation_data_added'
  | 'validation_data_replaced'
  | 'validation_data_removed'
  | 'stamp_appearances_changed'
  | 'named_objects_changed'
  | 'attachments_changed'
  | 'layers_changed'
  | 'open_action_changed'
  | 'scripts_changed'
  | 'bookmarks_changed'
  | 'tags_changed'
  | 'catalog_replaced'
  | 'page_tree_changed'
  | 'document_timestamp_added'
  | 'form_resource_replaced'
  | 'form_redraw_requested'
  | 'form_redraw_stopped'
  | 'form_style_changed'
  | 'xfa_data_changed'
  | 'revision_unreadable'
  | 'revision_offsets_wrong'
  | 'bytes_after_end'
  | 'object_listed_twice'
  | 'trailer_ambiguous';

/** The changes that say no more than their page. */
export type PageCode =
  | 'page_added'
  | 'page_removed'
  | 'page_content_changed'
  | 'page_resource_changed'
  | 'page_size_changed'
  | 'page_visible_area_changed'
  | 'page_rotation_changed'
  | 'page_hidden'
  | `widget_${AnnotationEdit}`;

type FieldCode =
  | 'field_added'
  | 'field_removed'
  | 'field_name_repeated'
  | 'field_moved'
  | 'field_filled'
  | 'empty_field_covers_page'
  | 'field_value_not_signature'
  | 'signature_added'
  | 'signature_changed';

type EntryCode = 'catalog_entry_changed' | 'form_entry_changed' | 'form_drawing_entry_changed';

type ObjectCode =
  | 'object_listed_for_some_viewers'
  | 'object_listed_wrongly'
  | 'object_ambiguous'
  | 'object_missing'
  | 'object_not_counted'
  | 'object_version_unlisted';

/** What can happen to an annotation, or to a field's widget, in a page's list. */
export type AnnotationEdit = 'added' | 'removed' | 'changed' | 'brought_forward' | 'put_behind';

/** A field's full name, and what people see it called, where the file says. */
export interface NamedField {
  field: string;
  label?: string;
}

/** The parameters of each code that a comparison can give. The verifier has the sentences. */
export interface ChangeParams
  extends
    Record<PlainCode, Record<string, never>>,
    Record<PageCode, { page: number }>,
    Record<FieldCode, NamedField>,
    Record<EntryCode, { key: string }>,
    Record<ObjectCode, { object: number }>,
    Record<`annotation_${AnnotationEdit}`, { subtype: string; page: number }> {
  page_entry_changed: { key: string; page: number };
  /** The start of what its appearance spells, and of its value. */
  field_shows_other_text: NamedField & { shown: string; value: string };
  field_entry_changed: NamedField & { key: string };
  /** The code and the message of the error that stopped the comparison. */
  revision_incomparable: { error: string; message: string };
}

/** What changed, as a stable code with its parameters. */
export type ChangeFinding = {
  [Code in keyof ChangeParams]: { code: Code; params: ChangeParams[Code] };
}[keyof ChangeParams];

/** Makes a change's finding. The compiler holds the parameters against the code. */
export function finding(code: PlainCode): ChangeFinding;
export function finding<Code extends keyof ChangeParams>(
  code: Code,
  params: ChangeParams[Code],
): ChangeFinding;
export function finding(code: string, params: object = {}): { code: string; params: object } {
  return { code, params };
}
