const stages = ['dev', 'a', 'b', 'rc'];

/** Numbers as they are; `dev`, `alpha`, `beta` and `rc` below any of them, in that order. */
function ranksOf(version: string): number[] {
  return (version.toLowerCase().match(/\d+|[a-z]+/g) ?? []).map((part) =>
    /\d/.test(part)
      ? Number(part)
      : Math.max(
          stages.findIndex((stage) => part.startsWith(stage)),
          0,
        ) - stages.length,
  );
}

/** Negative, zero or positive. It takes versions such as `5.1`, `5.1.0.b2` and `2.0.0-rc1`, which are not all semver. */
export function compareVersions(one: string, other: string): number {
  const [left, right] = [ranksOf(one), ranksOf(other)];
  const gaps = Array.from(
    { length: Math.max(left.length, right.length) },
    (_, index) => (left[index] ?? 0) - (right[index] ?? 0),
  );
  return gaps.find((gap) => gap !== 0) ?? 0;
}
