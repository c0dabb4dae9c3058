/** Words made safe for a POSIX shell, and for a Windows batch file. */
const PLAIN = /^[\w@+=:,./-]+$/;
export const quoteForSh = (word: string): string => (PLAIN.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`);
export const quoteForBat = (word: string): string =>
  PLAIN.test(word) ? word : `"${word.replaceAll('"', '""').replaceAll("%", "%%")}"`;
