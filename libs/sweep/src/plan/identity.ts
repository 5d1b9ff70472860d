import { hash } from 'node:crypto';
import type { Point } from '@libs/cellfree';
import { isOption, type OptionName } from '../keys/options.js';
import { PARAMETER_NAMES, PARAMETERS } from '../keys/parameters.js';
import { type Spec, sweptNames } from '../spec/spec.js';
import { defaultAt, hasEffect, valueAt } from './points.js';
import { describeCalls, listCalls } from './calls.js';

/** Of 128 bits, as hexadecimal digits. */
const POINT_DIGEST_LENGTH = 32;

export function sha256(text: string): string {
  return hash('sha256', text);
}

/** A digest of what all points of a sweep share. Only sweeps that agree in it have points in common. */
export function digestFamily({ seed, apPositions, userPositions }: Spec): string {
  return sha256(JSON.stringify({ seed, apPositions, userPositions }));
}

/**
 * Gives a function that digests what decides the drops of a point. Stored work is found by that
 * digest, so it must never change. Parameters at their default and those without effect are left
 * out, which lets a later release add more.
 */
export function pointDigester(spec: Spec): (point: Point) => string {
  const family = digestFamily(spec);
  const given = PARAMETER_NAMES.filter((name) => name === 'qos' || spec[name]).sort();
  const changed = given.filter(
    (name) =>
      (name === 'csi' && spec.modelCsi) ||
      spec[name]?.length !== 1 ||
      spec[name][0] !== PARAMETERS[name].default?.[0],
  );
  const writeOptions = makeOptionWriter(spec);
  return (point) => {
    let text = family;
    for (const name of changed) {
      if (point[name] !== defaultAt(point, name) && hasEffect(point, name, spec))
        text += `,${name}=${JSON.stringify(point[name])}`;
    }
    for (const { stage, file } of spec.schemeDigests ? listCalls(point) : [])
      text += `,${stage === 'allocate' ? 'digest' : stage}=${spec.schemeDigests?.[file]}`;
    return sha256(text + writeOptions(point)).slice(0, POINT_DIGEST_LENGTH);
  };
}

/** Gives a function that writes the options that a point's functions get. Most are as at the point before. */
function makeOptionWriter(spec: Spec): (point: Point) => string {
  const options = sweptNames(spec).filter(isOption).sort();
  if (options.length === 0) return () => '';
  const byCalls = new Map<string, { name: OptionName; value?: unknown; text?: string }[]>();
  return (point) => {
    const calls = describeCalls(point);
    const used =
      byCalls.get(calls) ??
      options
        .filter((name) => hasEffect(point, name, spec))
        .map((name) => ({ name, text: undefined, value: undefined }));
    byCalls.set(calls, used);
    let text = '';
    for (const last of used) {
      const value = valueAt(point, last.name);
      if (last.text === undefined || value !== last.value)
        Object.assign(last, { value, text: `,${last.name}=${JSON.stringify(value)}` });
      text += last.text;
    }
    return text;
  };
}

/** The name as part of a file name or a header, on any system. */
export function safeName(name: string): string {
  const ascii = name
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[^\w.]+/g, '-');
  return ascii.slice(0, 60).replace(/^[-.]+|[-.]+$/g, '') || 'sweep';
}
