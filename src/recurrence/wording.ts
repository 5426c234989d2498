const MONTHS = "January February March April May June July August September October November December".split(" ");
const ORDINALS = ["second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth"];

function ordinal(count: number): string {
  const suffix = Math.floor(count / 10) % 10 === 1 ? undefined : ["th", "st", "nd", "rd"][count % 10];
  return ORDINALS[count - 2] ?? `${count}${suffix ?? "th"}`;
}

/** The dates are YYYY-MM-DD. */
export function describeRecurrence(count: number, since: string, today: string): string {
  const [year = "", month] = since.split("-");
  const start = `${MONTHS[Number(month) - 1] ?? ""}${today.startsWith(year) ? "" : ` ${year}`}`;
  return (
    `This bug has been fixed for the ${ordinal(count)} time since ${start}. ` +
    "The API itself may be the fault: a wrapper, a type or a safer default could make the mistake impossible."
  );
}
