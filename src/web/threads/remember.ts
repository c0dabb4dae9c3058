/** Keeps the last result of a slow step while its arguments, which are plain data, stay the same. */
export function rememberLast<Args extends unknown[], Result>(
  step: (...args: Args) => Promise<Result>,
): (...args: Args) => Promise<Result> {
  let last: { key: string; result: Promise<Result> } | undefined;
  return (...args) => {
    const key = JSON.stringify(args);
    if (last?.key === key) return last.result;
    const result = step(...args);
    last = { key, result };
    // A file that could not be read may be there next time.
    result.catch(() => (last = undefined));
    return result;
  };
}
