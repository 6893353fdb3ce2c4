// Maps times to positions on an axis whose nights and weekends are folded away.

class Folding {
  // Both lists have time 0, and then the start and the end of each fold.
  constructor({ times, positions }) {
    Object.assign(this, { times, positions });
    this.folds = Array.from({ length: times.length >> 1 }, (_, i) => times.slice(2 * i + 1, 2 * i + 3));
  }

  position(time) {
    return interpolate(time, this.times, this.positions);
  }

  time(position) {
    return interpolate(position, this.positions, this.times);
  }

  hides(time) {
    return lastAtMost(this.times, time) % 2 === 1;
  }
}

const UNFOLDED = new Folding({ times: [0], positions: [0] });

// The index of the last of some rising values that is not above this one, or else 0.
function lastAtMost(values, value) {
  let [low, high] = [0, values.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (values[middle] <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

function interpolate(value, from, to) {
  const i = lastAtMost(from, value);
  const slope = i % 2 ? (to[i + 1] - to[i]) / (from[i + 1] - from[i]) : 1;
  return to[i] + (value - from[i]) * slope;
}
