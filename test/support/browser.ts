import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { brotliDecompressSync } from 'node:zlib';
import { type Browser, chromium } from 'playwright-core';
import { packagePath } from '@libs/cellfree';
import { onCleanUp } from './basics.js';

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

/** The Chromium inside an npm package, with the libraries and fonts that a bare Linux lacks. */
function packagedChromium(): { executablePath: string; env: NodeJS.ProcessEnv } {
  if (process.platform !== 'linux' || process.arch !== 'x64')
    throw new Error('the browser tests need Chrome or Chromium; install one');
  // The package would unpack itself into /tmp, where another user's copy could be in the way.
  const cache = packagePath('node_modules', '.cache', 'chromium');
  const [executablePath, fonts] = [join(cache, 'chromium'), join(cache, 'fonts.conf')];
  const unpacked = (file: string): Buffer =>
    brotliDecompressSync(readFileSync(packagePath('node_modules/@sparticuz/chromium/bin', file)));
  if (!existsSync(fonts)) {
    mkdirSync(cache, { recursive: true });
    writeFileSync(executablePath, unpacked('chromium.br'), { mode: 0o755 });
    for (const archive of ['al2023.tar.br', 'swiftshader.tar.br']) {
      execFileSync('tar', ['-x', '-C', cache], { input: unpacked(archive) });
    }
    writeFileSync(
      fonts,
      '<fontconfig><dir prefix="relative">../../dejavu-fonts-ttf/ttf</dir></fontconfig>',
    );
  }
  const ownFonts = existsSync('/etc/fonts/fonts.conf') ? {} : { FONTCONFIG_FILE: fonts };
  return {
    executablePath,
    env: { ...process.env, ...ownFonts, LD_LIBRARY_PATH: join(cache, 'lib') },
  };
}

export async function launchBrowser(): Promise<Browser> {
  const executablePath = installedChromium();
  const browser = await chromium.launch({
    ...(executablePath ? { executablePath } : packagedChromium()),
    args: ['--disable-gpu', '--disable-quic'],
  });
  onCleanUp(() => browser.close());
  return browser;
}
