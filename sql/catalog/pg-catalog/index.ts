import { pgCursors } from './pg-cursors.js';
import { pgSettings } from './pg-settings.js';

export const PG_CATALOG_TABLES = [pgCursors, pgSettings];
