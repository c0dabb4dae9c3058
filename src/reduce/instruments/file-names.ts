/** How the instruments name their files. It stands apart from the readers, so that listing a folder loads none. */

const MULTIFLEXX_NAME = /^\d{6}$/;
const NICOS_NAME = /^.*_(\d+)\.dat$/i;
const CAMEA_NAME = /^camea.*\.(hdf5?|h5|nxs)$/i;

/** Completes the sentence "a scan's name is …". */
export const SCAN_NAMES = "six digits, or like run_00000123.dat or camea2018n000136.hdf";

export const isScanName = (name: string): boolean =>
  [MULTIFLEXX_NAME, NICOS_NAME, CAMEA_NAME].some((form) => form.test(name));

export const hasHdf5Name = (name: string): boolean => /\.(hdf5?|h5|nxs)$/i.test(name);

/** The short name of a scan: 058773 may be called 58773, and camea2018n000136.hdf may be called 136. */
export const scanNumber = (name: string): string =>
  name
    .replace(NICOS_NAME, "$1")
    .replace(/^camea\d{4}n(\d+)\.\w+$/i, "$1")
    .replace(/^0+(?=\d)/, "");
