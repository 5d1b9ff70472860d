import { Error as ERRORS_ONLY, logger, parse, type Spec, View } from 'vega';
import { type Caption } from './page.js';
import { INK, type Polygon } from './style.js';
import { FONTS, LEADING, type Type } from './text.js';

/** A piece of a Vega definition. */
export type Part = Record<string, unknown>;

/** A mark, with its data where it has any. Users' text is only ever data, never an expression. */
export interface Mark extends Part {
  readonly rows?: readonly object[];
  readonly marks?: readonly Mark[];
}

/** Constant properties. An object, such as a field, passes as it is. */
export function encoding(properties: Part): Part {
  const isConstant = (value: unknown): boolean => typeof value !== 'object' || Array.isArray(value);
  const entries = Object.entries(properties).map(([key, value]) => [
    key,
    isConstant(value) ? { value } : value,
  ]);
  return { update: Object.fromEntries(entries) as Part };
}

/** A mark for each row, whose fields are its properties. */
export function marks(type: string, rows: readonly Part[], shared: Part = {}): Mark[] {
  const fields = Object.keys(rows[0] ?? {}).map((field) => [field, { field }] as const);
  const encode = encoding({ ...Object.fromEntries(fields), ...shared });
  return rows.length > 0 ? [{ type, rows, encode }] : [];
}

export function fontFamily({ name }: Type): string {
  return `${FONTS[name].family}, ${FONTS[name].others}`;
}

/** From the top of a line to its baseline, in font sizes. */
const ASCENT = 0.9;

export function captions(all: readonly Caption[], type: Type, more: Part = {}): Mark[] {
  const isTurned = more.angle === -90;
  const rows = all.flatMap(({ lines, x, y }) =>
    lines.map((text, i) => {
      const down = (ASCENT + i * LEADING) * type.size;
      return isTurned ? { text, x: x + down, y } : { text, x, y: y + down };
    }),
  );
  const font = { font: fontFamily(type), fontSize: type.size };
  return marks('text', rows, { ...font, fill: INK.text, align: 'center', ...more });
}

export function symbolShape(shape: Polygon | 'circle'): string {
  return shape === 'circle' ? shape : `M${shape.join('L')}Z`;
}

/** Vega's size of a symbol is the area of the square around it. */
export function symbolSize(radius: number): number {
  return 4 * radius * radius;
}

export interface Definition {
  readonly width: number;
  readonly height: number;
  readonly scales: readonly Part[];
  readonly marks: readonly Mark[];
}

function toSpec({ marks: top, ...page }: Definition): Spec {
  const data: Part[] = [];
  const hoist = ({ rows, marks: inner, ...mark }: Mark): Part => {
    const name = `rows${data.length}`;
    // Vega writes into the rows that it is given.
    if (rows) data.push({ name, values: rows.map((row) => ({ ...row })) });
    return {
      ...mark,
      ...(rows && { from: { data: name } }),
      ...(inner && { marks: inner.map(hoist) }),
      aria: false,
    };
  };
  const spec = { ...page, marks: top.map(hoist), data, background: 'white' };
  return { ...spec, autosize: 'none', padding: 0 } as unknown as Spec;
}

export async function toSvg(definition: Definition, zoom: number): Promise<string> {
  const view = new View(parse(toSpec(definition)), {
    renderer: 'none',
    logger: logger(ERRORS_ONLY),
  });
  try {
    // Vega numbers its clips through the life of the process, but equal figures are equal bytes.
    const clips = new Map<string, number>();
    return (await view.toSVG(zoom)).replace(
      /(<clipPath id="|<[^<>]* clip-path="url\(#)(clip\d+)/g,
      (_, before: string, id: string) =>
        `${before}clip${clips.get(id) ?? clips.set(id, clips.size).size - 1}`,
    );
  } finally {
    view.finalize();
  }
}
