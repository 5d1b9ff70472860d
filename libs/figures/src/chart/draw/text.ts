/** Widths are in font sizes, for each class of characters. Tinos has the metrics of Times. */
export const FONTS = {
  sans: {
    family: 'DejaVu Sans Condensed',
    others: 'Helvetica, Arial, sans-serif',
    file: 'dejavu-fonts-ttf/ttf/DejaVuSansCondensed.ttf',
    widths: { narrow: 0.315, broad: 0.84, capital: 0.66, other: 0.565 },
  },
  serif: {
    family: 'Tinos',
    others: 'Times New Roman, Times, Liberation Serif, serif',
    file: '@expo-google-fonts/tinos/400Regular/Tinos_400Regular.ttf',
    widths: { narrow: 0.3, broad: 0.78, capital: 0.68, other: 0.485 },
  },
};
export type FontName = keyof typeof FONTS;

/** From one line to the next, in font sizes. */
export const LEADING = 1.18;

/** A font at a size in points. */
export interface Type {
  readonly name: FontName;
  readonly size: number;
}

export function textWidth(text: string, { name, size }: Type): number {
  const { narrow, broad, capital, other } = FONTS[name].widths;
  let width = 0;
  for (const character of text) {
    if (/[ fijlrtIJ.,:;'!|()[\]/\\-]/.test(character)) width += narrow;
    else if (/[mwMW%@&#=+<>~^−±×]/.test(character)) width += broad;
    else if (character >= '\u2e80') width += 1;
    else width += /\p{Lu}/u.test(character) ? capital : other;
  }
  return width * size;
}

export function widest(lines: readonly string[], type: Type): number {
  return lines.reduce((most, line) => Math.max(most, textWidth(line, type)), 0);
}

/** The pieces between which a line may break: after a space, a hyphen in a word, or an underscore. */
export function piecesOf(text: string): string[] {
  return text.split(/(?<= |[a-z]-(?=[a-z])|_)/i);
}

/** Breaks text into lines no wider than `width`, within a word only if nothing else will do. */
export function wrap(text: string, width: number, type: Type): string[] {
  const fits = (line: string): boolean => textWidth(line.trimEnd(), type) <= width;
  const lines: string[] = [];
  for (const piece of piecesOf(text).flatMap((each) => (fits(each) ? each : [...each]))) {
    if (lines.length > 0 && fits(lines[lines.length - 1] + piece)) lines[lines.length - 1] += piece;
    else lines.push(piece);
  }
  return lines.map((line) => line.trim()).filter(Boolean);
}
