import axe from 'axe-core';
import type { Browser, Locator, Page, ViewportSize } from 'playwright-core';
import { launchBrowser } from './browser.js';

/** A page of the dashboard that also records what must never happen on it. */
export class Visit {
  readonly offences: string[] = [];
  /** The browser also logs each request that is refused, which some tests bring about. */
  readonly consoleErrors: string[] = [];
  policy = '';

  private constructor(readonly page: Page) {}

  static async open(url: string, viewport?: ViewportSize, browser?: Browser): Promise<Visit> {
    const page = await (browser ?? (await launchBrowser())).newPage({ viewport });
    const visit = new Visit(page);
    const { offences, consoleErrors } = visit;
    page.setDefaultTimeout(90_000);
    page.on('pageerror', ({ message }) => offences.push(message));
    page.on('dialog', (dialog) => offences.push(dialog.message()));
    page.on('console', (entry) => {
      if (/Content Security Policy/.test(entry.text())) offences.push(entry.text());
      if (entry.type() === 'error') consoleErrors.push(entry.text());
    });
    const { origin } = new URL(url);
    page.on('request', (asked) => asked.url().includes(origin) || offences.push(asked.url()));
    visit.policy = (await page.goto(url))?.headers()['content-security-policy'] ?? '';
    return visit;
  }

  readonly button = (name: string): Locator => this.page.getByRole('button', { name, exact: true });

  readonly press = (name: string): Promise<void> => this.button(name).click();

  readonly sees = (text: string | RegExp): Promise<void> =>
    this.page.getByText(text).first().waitFor();

  /** The serious findings of axe-core, and whether the page is wider than its window. */
  readonly flaws = async (): Promise<string[]> => {
    if (await this.page.evaluate('!window.axe')) await this.page.evaluate(axe.source);
    const { violations } = await this.page.evaluate<axe.AxeResults>(
      `axe.run({ resultTypes: ['violations'] })`,
    );
    const isTooWide = await this.page.evaluate('document.documentElement.scrollWidth > innerWidth');
    return [
      ...violations
        .filter(({ impact }) => impact === 'serious' || impact === 'critical')
        .map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
      ...(isTooWide ? ['the page scrolls sideways'] : []),
    ];
  };
}
