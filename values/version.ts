/** As in package.json. */
export const PRODUCT_VERSION = '0.1.0';

/** The release of CrateDB whose dialect and protocols this one speaks. */
export const DIALECT_VERSION = '6.4.3';
