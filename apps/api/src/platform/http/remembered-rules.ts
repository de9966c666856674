import { getMetadataStorage } from 'class-validator';

/**
 * For each object that it checks, class-validator searches the rules of all classes for inherited
 * ones. That takes longer than the check, so the answer is kept until a rule is added.
 */
export function rememberRules(): void {
  const storage = getMetadataStorage();
  const search = storage.getTargetValidationMetadatas.bind(storage);
  const add = storage.addValidationMetadata.bind(storage);
  let known = new WeakMap<object, ReturnType<typeof search>>();

  storage.addValidationMetadata = (rule) => {
    known = new WeakMap();
    add(rule);
  };
  storage.getTargetValidationMetadatas = (target, schema, always, strictGroups, groups) => {
    const isUsual = typeof target === 'function' && !schema && !always && !strictGroups && !groups;
    if (!isUsual) return search(target, schema, always, strictGroups, groups);
    const rules = known.get(target) ?? search(target, schema, always, strictGroups);
    known.set(target, rules);
    return rules;
  };
}
