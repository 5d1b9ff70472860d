import { spawnSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, chromium } from 'playwright-core';
import { packagePath } from '@libs/cellfree';
import { fromApt } from '../../libs/redis-server/src/apt.js';
import { onCleanUp, scratchFolder } from './basics.js';

const MAC_CHROME = '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome';

function installedChromium(): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const onPath = ['chromium', 'chromium-browser', 'google-chrome'].flatMap((name) =>
    folders.map((folder) => join(folder, name)),
  );
  return [...onPath, MAC_CHROME].find(
    (path) => existsSync(path) && spawnSync(path, ['--version']).status === 0,
  );
}

/** Debian's Chromium, with fonts for a machine that has none set up. */
function fetchedChromium(): { executablePath: string; env: NodeJS.ProcessEnv } {
  let program;
  try {
    program = fromApt('chromium', {
      packages: ['chromium', 'chromium-common'],
      path: 'usr/lib/chromium/chromium',
    });
  } catch (cause) {
    throw new Error('the browser tests need Chrome or Chromium; install one', { cause });
  }
  const fonts = join(scratchFolder(), 'fonts.conf');
  const folder = packagePath('node_modules', 'dejavu-fonts-ttf', 'ttf');
  writeFileSync(fonts, `<fontconfig><dir>${folder}</dir></fontconfig>`);
  const ownFonts = existsSync('/etc/fonts/fonts.conf') ? {} : { FONTCONFIG_FILE: fonts };
  return { executablePath: program.command, env: { ...program.env, ...ownFonts } };
}

export async function launchBrowser(): Promise<Browser> {
  const executablePath = installedChromium();
  const browser = await chromium.launch({
    ...(executablePath ? { executablePath } : fetchedChromium()),
    args: ['--disable-gpu', '--disable-quic'],
  });
  onCleanUp(() => browser.close());
  return browser;
}
