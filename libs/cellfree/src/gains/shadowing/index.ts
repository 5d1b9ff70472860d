import { independent } from './independent.js';
import { twoComponent } from './two-component.js';
import { userCorrelated } from './user-correlated.js';

export const SHADOWINGS = {
  independent,
  'user-correlated': userCorrelated,
  'two-component': twoComponent,
};

export type ShadowingName = keyof typeof SHADOWINGS;
