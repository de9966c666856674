// What a revision did, why that is not allowed, and what its fields lie over.
import type { ChangeParams } from '@freesign/pdf';
import type { Finding, Sentences } from './finding.ts';

const PLAIN = {
  encryption_changed: 'The encryption was changed.',
  metadata_updated: "The file's metadata was updated.",
  validation_data_added: 'Validation data was added.',
  validation_data_replaced: 'Some validation data was replaced.',
  validation_data_removed: 'Validation data was removed.',
  stamp_appearances_changed: 'The appearances of stamps were changed.',
  named_objects_changed: 'Attachments, scripts or named destinations were changed.',
  attachments_changed: 'Attachments were changed.',
  layers_changed: 'Layers were changed.',
  open_action_changed: 'What happens when the file opens was changed.',
  scripts_changed: 'Scripts were changed.',
  bookmarks_changed: 'Bookmarks were changed.',
  tags_changed: 'The tags that screen readers follow were changed.',
  catalog_replaced: "The document's catalog was replaced.",
  page_tree_changed: 'The order or the count of the pages was changed.',
  document_timestamp_added: 'A document timestamp was added.',
  form_resource_replaced: 'A font or another resource of the form was replaced.',
  form_redraw_requested: 'Viewers were told to redraw all fields.',
  form_redraw_stopped: 'Viewers were told to stop drawing fields from their values.',
  form_style_changed: "The style of the form's text was changed.",
  xfa_data_changed: "The XFA form's data was changed.",
  revision_unreadable: 'A revision cannot be read.',
  revision_offsets_wrong: 'A revision has wrong offsets, so viewers may differ on what it shows.',
  bytes_after_end: "Bytes that belong to no revision were added after the file's end.",
  object_listed_twice: 'A revision lists an object twice, so viewers may differ on what it shows.',
  trailer_ambiguous:
    'A revision has an oddly written trailer, so viewers may differ on what it shows.',
};

/** The parameters of each finding about changes after a signature. */
export interface LaterChangeParams extends ChangeParams {
  forbidden_by_certification: { change: Finding };
  forbidden_annotation: { change: Finding };
  forbidden_by_lock: { change: Finding };
  overlay_on_text: { page: number };
  overlay_on_signature: { page: number };
  overlay_on_picture: { page: number };
  overlay_unsigned: { page: number };
}

/** The English for findings about changes after a signature. */
export const CHANGES: Sentences<LaterChangeParams> = {
  ...PLAIN,
  catalog_entry_changed: ({ key }) => `The document's /${key} entry was changed.`,
  page_added: ({ page }) => `Page ${page} was added.`,
  page_removed: ({ page }) => `Page ${page} was removed.`,
  page_content_changed: ({ page }) => `The content of page ${page} was changed.`,
  page_resource_changed: ({ page }) =>
    `A font, image or other resource of page ${page} was changed.`,
  page_size_changed: ({ page }) => `The size of page ${page} was changed.`,
  page_visible_area_changed: ({ page }) => `The visible area of page ${page} was changed.`,
  page_rotation_changed: ({ page }) => `The rotation of page ${page} was changed.`,
  page_entry_changed: ({ key, page }) => `The /${key} entry of page ${page} was changed.`,
  page_hidden: ({ page }) => `Fields or signatures were put over a large part of page ${page}.`,
  annotation_added: ({ subtype, page }) => `An annotation (${subtype}) on page ${page} was added.`,
  annotation_removed: ({ subtype, page }) =>
    `An annotation (${subtype}) on page ${page} was removed.`,
  annotation_changed: ({ subtype, page }) =>
    `An annotation (${subtype}) on page ${page} was changed.`,
  annotation_brought_forward: ({ subtype, page }) =>
    `An annotation (${subtype}) on page ${page} was brought forward.`,
  annotation_put_behind: ({ subtype, page }) =>
    `An annotation (${subtype}) on page ${page} was put behind another.`,
  widget_added: ({ page }) => `A field on page ${page} was added.`,
  widget_removed: ({ page }) => `A field on page ${page} was removed.`,
  widget_changed: ({ page }) => `A field on page ${page} was changed.`,
  widget_brought_forward: ({ page }) => `A field on page ${page} was brought forward.`,
  widget_put_behind: ({ page }) => `A field on page ${page} was put behind another.`,
  field_added: ({ field, label = field }) => `The field “${label}” was added.`,
  field_removed: ({ field, label = field }) => `The field “${label}” was removed or renamed.`,
  field_name_repeated: ({ field, label = field }) => `A second field named “${label}” was added.`,
  field_moved: ({ field, label = field }) => `The field “${label}” was moved or copied.`,
  field_filled: ({ field, label = field }) => `The field “${label}” was filled in or changed.`,
  field_shows_other_text: ({ field, label = field, shown, value }) =>
    `The field “${label}” was made to show “${shown}”, while its value is “${value}”.`,
  field_entry_changed: ({ key, field, label = field }) =>
    `The /${key} entry of the field “${label}” was changed.`,
  field_value_not_signature: ({ field, label = field }) =>
    `The field “${label}” got a value that is no signature.`,
  empty_field_covers_page: ({ field, label = field }) =>
    `The empty field “${label}” was drawn over what the page shows.`,
  signature_added: ({ field, label = field }) => `A signature was added in “${label}”.`,
  signature_changed: ({ field, label = field }) =>
    `The signature in “${label}” was changed or removed.`,
  form_entry_changed: ({ key }) => `The form's /${key} entry was changed.`,
  form_drawing_entry_changed: ({ key }) =>
    `The form's /${key} entry, by which a value is drawn, was changed.`,
  object_listed_for_some_viewers: ({ object }) =>
    `A revision lists object ${object} only for some viewers, so viewers may differ on what it ` +
    'shows.',
  object_listed_wrongly: ({ object }) =>
    `A revision lists object ${object} wrongly, so viewers may differ on what it shows.`,
  object_ambiguous: ({ object }) =>
    `A revision writes object ${object} oddly, so viewers may differ on what it shows.`,
  object_missing: ({ object }) =>
    `A revision leaves a reference to object ${object} that leads nowhere, so viewers may differ ` +
    'on what the file shows.',
  object_not_counted: ({ object }) =>
    `A revision leaves object ${object} out of its count, so viewers may differ on what it ` +
    'shows.',
  object_version_unlisted: ({ object }) =>
    `A revision holds a second version of object ${object} that it does not list, so viewers ` +
    'may differ on what it shows.',
  revision_incomparable: ({ message }) =>
    `A revision cannot be compared with the one before it. ${message}`,
  forbidden_by_certification: ({ change }, say) => `${say(change)} The certification forbids that.`,
  forbidden_annotation: ({ change }, say) => `${say(change)} An annotation can cover text.`,
  forbidden_by_lock: ({ change }, say) => `${say(change)} This signature had locked it.`,
  overlay_on_text: ({ page }) => `A field or signature lies over text on page ${page}.`,
  overlay_on_signature: ({ page }) => `A field or signature lies over a signature on page ${page}.`,
  overlay_on_picture: ({ page }) => `A field or signature lies over a picture on page ${page}.`,
  overlay_unsigned: ({ page }) => `A field that nobody signed draws something on page ${page}.`,
};
