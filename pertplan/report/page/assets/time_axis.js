// The Gantt chart's time scale. Times are working time, or for a dated plan days from 1970.

const DAY = 86400000;

function dateText(day, parts = { day: "numeric", month: "short", year: "numeric" }) {
  return new Date(day * DAY).toLocaleDateString("en-GB", { ...parts, timeZone: "UTC" });
}

// Return [time, label] for ticks from `first` to `last` that are at least `gap` apart.
function ticksBetween(first, last, gap, dated) {
  const ticks = [];
  if (dated && gap > 14) {
    const months = [1, 2, 3, 6, 12].find((count) => count * 30 >= gap) ?? 12 * Math.ceil(gap / 365);
    const year = new Date(first * DAY).getUTCFullYear();
    for (let n = 0, day; (day = Date.UTC(year, n * months) / DAY) <= last; n++) {
      if (day >= first) ticks.push([day, dateText(day, months < 12 ? { month: "short", year: "numeric" } : { year: "numeric" })]);
    }
    return ticks;
  }
  const power = 10 ** Math.floor(Math.log10(gap));
  const step = (dated ? [1, 2, 7, 14] : [1, 2, 5, 10].map((factor) => factor * power)).find((size) => size >= gap);
  const monday = dated ? 4 : 0; // 5 January 1970
  for (let time = Math.ceil((first - monday) / step) * step + monday; time <= last; time += step) {
    ticks.push([time, dated ? dateText(time, { day: "numeric", month: "short" }) : String(+time.toPrecision(10))]);
  }
  return ticks;
}
