import type { Request } from './arguments';

export function runCheck(_request: Request): Promise<number> {
  return Promise.reject(new Error('check is not built yet'));
}
