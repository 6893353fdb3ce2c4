// Writes times as the shop's wall clock shows them, wherever the page is opened.

const DAY = 86400;
const FIRST_MONDAY = 4 * DAY; // of 1970
const TICK_STEPS = [
  1, 5, 15, 60, 300, 900, 1800, 3600, 3 * 3600, 6 * 3600, 12 * 3600,
  ...[1, 2, 7, 14, 28, 91, 364].map((days) => days * DAY),
];

class Clock {
  // Each shift is [time, origin]: from then on, the wall shows origin + time * seconds.
  constructor({ seconds, shifts }) {
    Object.assign(this, { seconds, shifts });
  }

  wall(time) {
    const [, origin] = this.shifts.findLast(([from]) => from <= time) ?? this.shifts[0];
    return origin + time * this.seconds;
  }

  text(time) {
    return dayAndHour(Math.round(this.wall(time)), this.seconds).join(" ");
  }

  // Round times of the wall clock.
  ticks([low, high], count) {
    const least = ((high - low) * this.seconds) / count;
    const step = TICK_STEPS.find((size) => size >= least) ?? Math.ceil(least / DAY) * DAY;
    const ticks = [];
    this.shifts.forEach(([from, origin], i) => {
      const first = origin + Math.max(low, from) * this.seconds;
      const last = origin + Math.min(high, this.shifts[i + 1]?.[0] ?? high) * this.seconds;
      for (let wall = Math.ceil((first - FIRST_MONDAY) / step) * step + FIRST_MONDAY; wall < last; wall += step) {
        ticks.push((wall - origin) / this.seconds);
      }
    });
    return ticks;
  }

  // [time, label, second line]: the hour, with the day below it where that changes.
  labelled(times) {
    const walls = times.map((time) => Math.round(this.wall(time)));
    const grain = walls.some((wall) => wall % 60) ? 1 : 60;
    const areDays = walls.every((wall) => wall % DAY === 0);
    const parts = walls.map((wall) => dayAndHour(wall, grain));
    return parts.map(([day, hour], i) => [times[i], ...(areDays ? [day] : [hour, day === parts[i - 1]?.[0] ? "" : day])]);
  }
}

function dayAndHour(wall, grain) {
  const [weekday, day, month, , hour = ""] = new Date(1000 * wall).toUTCString().split(/,? /);
  return [`${weekday} ${Number(day)} ${month}`, hour.slice(0, grain < 60 ? 8 : 5)];
}
