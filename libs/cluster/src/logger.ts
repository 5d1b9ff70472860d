import type { LoggerService } from '@nestjs/common';
import { type Level, pino, stdTimeFunctions } from 'pino';

/** Nest's own account of its start is of no use to an operator, and its failures are thrown too. */
const FRAMEWORK = /^(Nest|InstanceLoader|Route)/;

/** One JSON object a line, on standard error. A message may be an object of fields. */
export function jsonLogger(defaultLevel: Level = 'info'): LoggerService {
  const wanted = process.env.CELLFREE_LOG_LEVEL?.toLowerCase() ?? '';
  const level = ['debug', 'info', 'warn', 'error', 'silent'].includes(wanted)
    ? wanted
    : defaultLevel;
  const log = pino(
    {
      level,
      timestamp: stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
    },
    // Not pino's own, which throws once the terminal is gone.
    process.stderr,
  );
  const at =
    (own: Level) =>
    (message: unknown, ...rest: unknown[]): void => {
      const context = String(rest.at(-1));
      // An error may carry a Redis command with its password, so only its message is logged.
      const fields =
        message instanceof Error
          ? { msg: message.message }
          : typeof message === 'object'
            ? message
            : { msg: message };
      log[FRAMEWORK.test(context) ? 'debug' : own]({ context, ...fields });
    };
  return {
    log: at('info'),
    warn: at('warn'),
    error: at('error'),
    fatal: at('fatal'),
    debug: at('debug'),
  };
}
