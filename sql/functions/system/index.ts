import { definitionFunctions } from './definitions.js';
import { privilegeFunctions } from './privileges.js';
import { referenceFunctions } from './references.js';
import { sessionFunctions } from './session.js';
import { typeFunctions } from './types.js';

export const systemFunctions = [
  ...sessionFunctions,
  ...typeFunctions,
  ...referenceFunctions,
  ...definitionFunctions,
  ...privilegeFunctions,
];
