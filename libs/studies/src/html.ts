import { type Figure, renderSvg } from '@libs/figures';

const STYLE = `
body { max-width: 58rem; margin: 0 auto; padding: 2rem 1rem 4rem; font: 1rem/1.55 system-ui, sans-serif; color: #1c2430; background: #fff }
h1 { font-size: clamp(1.3rem, 4vw, 2rem); line-height: 1.2 } h2 { margin-top: 2.5rem }
.figures { display: grid; gap: 0 1.5rem; grid-template-columns: repeat(auto-fit, minmax(min(22rem, 100%), 1fr)) }
figure { margin: 1rem 0 } figure.small { max-width: 28rem } figure.wide { grid-column: 1 / -1 } img { width: 100%; height: auto }
figcaption, small { color: #525c6b; font-size: 0.875rem } code { overflow-wrap: anywhere }
.scroll { overflow-x: auto } table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums }
th, td { padding: 0.5rem 0.75rem 0.5rem 0; border-bottom: 1px solid #d9dee5; text-align: left; vertical-align: top }
strong, .whole { white-space: nowrap } .holds { color: #11693f } .differs { color: #a33c00 }`;

export function escape(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** One file that needs nothing else. */
export function page(title: string, sections: readonly string[]): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escape(title)}</title>
<style>${STYLE}</style>
<main>
<h1>${escape(title)}</h1>
${sections.filter(Boolean).join('\n\n')}
</main>
</html>
`;
}

export async function figure(drawn: Figure, caption: string): Promise<string> {
  const isWide = drawn.panels.length > 1;
  const svg = await renderSvg(drawn, isWide ? 'wide' : 'column');
  const source = `data:image/svg+xml;base64,${Buffer.from(svg).toString('base64')}`;
  return `<figure class="${isWide ? 'wide' : 'small'}"><img alt="${escape(`${drawn.yLabel} against ${drawn.xLabel}`)}" src="${source}"><figcaption>${escape(caption)}</figcaption></figure>`;
}

/** The cells are HTML. */
export function table(header: readonly string[], rows: readonly (readonly string[])[]): string {
  const row = (tag: string, cells: readonly string[]): string =>
    `<tr>${cells.map((cell) => `<${tag}>${cell}</${tag}>`).join('')}</tr>`;
  return `<div class="scroll" tabindex="0"><table>${[row('th', header), ...rows.map((cells) => row('td', cells))].join('\n')}</table></div>`;
}
