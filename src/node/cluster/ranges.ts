/** Ascending whole numbers as `0-3,7,9-10`, which people and `sbatch --array` both read. */
export function formatRanges(numbers: readonly number[]): string {
  const firsts = numbers.filter((own, i) => numbers[i - 1] !== own - 1);
  const lasts = numbers.filter((own, i) => numbers[i + 1] !== own + 1);
  return firsts.map((first, i) => (first === lasts[i] ? first : `${first}-${lasts[i]}`)).join(",");
}
