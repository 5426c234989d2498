// Logistic regression with weighted rows and a ridge penalty, by Newton's method. It has no randomness.

/** A row is `{ features, right, wrong }`: the weights of its places that are siblings, and of those that are not. */
export function fit(rows, ridge) {
  const names = [...new Set(rows.flatMap(({ features }) => Object.keys(features)))].sort();
  const vectors = rows.map(({ features }) => names.map((name) => features[name] ?? 0));
  const weights = names.map(() => 0);
  for (let round = 0; round < 25; round++) {
    // The Hessian, with the gradient as its last column.
    const system = names.map((_, i) => [...names.map((_, j) => (i === j ? ridge : 0)), -ridge * weights[i]]);
    vectors.forEach((vector, at) => {
      const { right, wrong } = rows[at];
      const chance = 1 / (1 + Math.exp(-vector.reduce((sum, value, i) => sum + value * weights[i], 0)));
      vector.forEach((value, i) => {
        if (value === 0) return;
        vector.forEach((other, j) => (system[i][j] += (right + wrong) * chance * (1 - chance) * value * other));
        system[i][names.length] += (right - (right + wrong) * chance) * value;
      });
    });
    solve(system).forEach((step, i) => (weights[i] += step));
  }
  return Object.fromEntries(names.map((name, i) => [name, Number(weights[i].toFixed(2)) || 0]));
}

/** Gauss-Jordan. The matrix is positive definite, so it needs no pivoting. */
function solve(system) {
  for (const [i, pivot] of system.entries()) {
    for (const row of system.filter((each) => each !== pivot)) {
      const factor = row[i] / pivot[i];
      pivot.forEach((value, j) => (row[j] -= factor * value));
    }
  }
  return system.map((row, i) => row.at(-1) / row[i]);
}

export const chanceOf = (features, weights) =>
  1 / (1 + Math.exp(-Object.entries(features).reduce((sum, [name, value]) => sum + value * (weights[name] ?? 0), 0)));
