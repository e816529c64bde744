const locale = "en-US";

export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, value));
}

export function formatNumber(value: number): string {
  return value.toLocaleString(locale, { maximumFractionDigits: 9 });
}

/** All the labels of an axis that ends at `most` take one form. */
export function formatTick(value: number, most: number): string {
  if (most < 100_000) return formatNumber(value);
  return value.toLocaleString(locale, { notation: "compact", maximumSignificantDigits: 3 });
}

/** A count or a sum, which can have any number of digits. */
export function formatCount(count: string): string {
  const [whole = "", fraction] = count.split(".");
  if (whole.length <= 15)
    return formatNumber(Number(whole)) + (fraction ? `.${fraction.padEnd(2, "0").slice(0, 6)}` : "");
  const exponent = String(whole.length - 1).replace(/\d/g, (digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹".charAt(Number(digit)));
  return `${whole.slice(0, 1)}.${whole.slice(1, 3)} × 10${exponent}`;
}

/** Rounds down, so that only the whole is 100%. */
export function share(part: string, whole: string): number {
  const scale = 1_000_000;
  const places = Math.max(...[part, whole].map((number) => number.split(".")[1]?.length ?? 0));
  const units = (number: string): bigint => {
    const [digits = "", fraction = ""] = number.split(".");
    return BigInt(digits + fraction.padEnd(places, "0"));
  };
  return units(whole) === 0n ? 0 : Number((units(part) * BigInt(scale)) / units(whole)) / scale;
}

export function formatShare(part: string, whole: string): string {
  const percent = Math.floor(share(part, whole) * 1000 + 1e-6) / 10;
  return percent === 0 && part !== "0" ? "under 0.1%" : `${percent}%`;
}

/** Round numbers from 0 to `most`, no more than `count` steps apart in all. */
export function ticks(most: number, count: number, smallestStep: number): number[] {
  const rough = Math.max(most / count, smallestStep);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  return Array.from({ length: Math.floor(most / step + 1e-9) + 1 }, (_, index) => index * step);
}
