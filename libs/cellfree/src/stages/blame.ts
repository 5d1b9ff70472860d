import { DropFault } from './drop.js';

/** Our messages count from 0. */
export function countFromOne(message: string): string {
  return message.replace(/(?<=\b(?:AP|user|pilot) )-?\d+(\.\d+)?\b/g, (number) =>
    String(Number(number) + 1),
  );
}

export const isMatlabFile = (name: string): boolean => name.endsWith('.m');

/** The fault with the name of the file whose answer caused it, unless it has a place already. */
export function blameFile(fault: DropFault, file: string | undefined): DropFault {
  if (fault.isPlaced || !file) return fault;
  const words = isMatlabFile(file) ? countFromOne(fault.message) : fault.message;
  return new DropFault(`${file}: ${words}`, true);
}
