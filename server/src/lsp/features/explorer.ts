import type { Service } from '../service';

export function serveExplorer(_service: Service): void {}
