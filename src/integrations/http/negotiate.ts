import type { Format } from '../../index.js';
import { parseMediaType, splitUnquoted, syntaxOf } from '../media-type.js';

/** A format, and the media type under which it is sent. */
export interface Offer {
  readonly format: Format;
  readonly mediaType: string;
}

interface Range {
  readonly essence: string;
  readonly quality: number;
  readonly position: number;
}

/** Asking for a web page or for a problem document is not asking for data in the same syntax. */
const NOT_DATA = /^application\/(xhtml|problem)\+/;

/** A format's media type without its parameters. */
export function essenceOf({ mediaType }: { readonly mediaType: string }): string {
  return mediaType.split(';')[0].trim().toLowerCase();
}

/** The format that reads a media type: its own, or else that of its syntax. */
export function formatFor(formats: readonly Format[], essence: string): Format | undefined {
  const named = (name: string): Format | undefined =>
    formats.find((format) => essenceOf(format) === name);
  return named(essence) ?? named(syntaxOf(essence));
}

/** The formats to answer in. Forms are listed in order to be read, and cannot hold every value. */
export function answerFormats(formats: readonly Format[]): Format[] {
  const isForm = (format: Format): boolean =>
    essenceOf(format) === 'application/x-www-form-urlencoded';
  return formats.filter((format, index) => !index || !isForm(format));
}

/** What to answer an Accept header with, if anything is acceptable. */
export function negotiate(formats: readonly Format[], accept?: string): Offer | undefined {
  const offers = answerFormats(formats).map((format): Offer => ({
    format,
    mediaType: format.mediaType,
  }));
  const xml = formatFor(formats, 'application/xml');
  if (xml) offers.push({ format: xml, mediaType: 'text/xml' });
  return best(offers, accept);
}

/**
 * The offer that is wanted most. An offer has the quality of the most specific range that covers it.
 * Ties go to the more specific range, then to the client's order, then to the order of the offers.
 */
export function best(offers: readonly Offer[], accept?: string): Offer | undefined {
  if (!accept?.trim()) return offers[0];
  const ranges = parseAccept(accept);
  return offers
    .flatMap((offer) =>
      ranges
        .map((range) => ({ ...range, offer, specificity: specificity(range, essenceOf(offer)) }))
        .filter((match) => match.specificity > 0)
        .sort((a, b) => b.specificity - a.specificity || b.quality - a.quality)
        .slice(0, 1),
    )
    .filter((match) => match.quality > 0)
    .sort(
      (a, b) => b.quality - a.quality || b.specificity - a.specificity || a.position - b.position,
    )[0]?.offer;
}

function specificity({ essence, quality }: Range, offered: string): number {
  if (essence === offered) return 4;
  if (essence === '*/*') return 1;
  if (essence.endsWith('/*')) return offered.startsWith(essence.slice(0, -1)) ? 2 : 0;
  // To refuse one +json type is not to refuse JSON.
  if (quality === 0) return 0;
  if (offered.startsWith('application/problem+')) {
    return syntaxOf(essence) === syntaxOf(offered) && !NOT_DATA.test(essence) ? 3 : 0;
  }
  return essence.includes('+') && syntaxOf(essence) === offered && !NOT_DATA.test(essence) ? 3 : 0;
}

function parseAccept(accept: string): Range[] {
  return splitUnquoted(accept, ',').flatMap((text, position) => {
    const range = parseMediaType(text);
    // Looser than the grammar, because Java's HttpURLConnection sends `q=.2`.
    const quality = Number(range?.parameters.get('q') ?? 1);
    return range && quality >= 0 && quality <= 1
      ? [{ essence: range.essence, quality, position }]
      : [];
  });
}
