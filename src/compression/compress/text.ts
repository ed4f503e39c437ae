import { upTo } from "../../math/numeric/arrays.ts";
import { countBytes } from "./burrows-wheeler.ts";

// Text preprocessing (Abel and Teahan 2005; Ndzana 2009, section 4.1.2). Every step can be undone, whatever the
// bytes. Files rest on `restoreText`. It works on bytes, since patterns over a whole block take ten times the memory.

const CAPITAL = 0x01;
const ESCAPE = 0x02;
/** After ESCAPE, it stands for a CAPITAL that the text held. */
const LITERAL_CAPITAL = 0x03;
const NEWLINE = 0x0a;
const SPACE = 0x20;
const CASE_BIT = 0x20;
const FIRST_TOKEN = 0x80;
const MOST_LETTERS = 24;
/** A word is replaced where that saves at least so many bytes. */
const LEAST_SAVING = 120;
/** No step makes more than so many bytes of one. */
const MOST_GROWTH = 3;

const bytesOf = (text: string): Uint8Array => Uint8Array.from(text, (character) => character.charCodeAt(0));

/** A word that follows one of these gets a space before it, and so sorts with its other uses. */
const STUFFED = new Set(bytesOf('>("\n\t'));
/** Letters that are followed by the same kinds of text sort near each other. */
const LETTERS = "snlmgqzbpcfwrhaouiyextvdkj";
const BYTE_AT_PLACE = Uint8Array.from(
  new Set([...bytesOf(`\r\n ?!.;:,-${LETTERS}`), CAPITAL, ...bytesOf(LETTERS.toUpperCase()), ...upTo(256)]),
);
const PLACE_OF_BYTE = BYTE_AT_PLACE.map((_, byte) => BYTE_AT_PLACE.indexOf(byte));

const isLower = (byte: number = 0): boolean => byte >= 0x61 && byte <= 0x7a;
const isLetter = (byte: number = 0): boolean => isLower(byte | CASE_BIT);

function afterSpaces(bytes: Uint8Array, from: number): number | undefined {
  let at = from;
  while (bytes[at] === SPACE) at++;
  return bytes[at];
}

/** The thesis's test: mostly letters, digits and spaces, with a space to every ten of those. */
export function looksLikeText(bytes: Uint8Array): boolean {
  const counts = countBytes(bytes);
  const plain = counts.reduce(
    (sum, count, byte) => (/[A-Za-z\d ]/.test(String.fromCharCode(byte)) ? sum + count : sum),
    0,
  );
  return 100 * plain > 66 * bytes.length && 10 * (counts[SPACE] as number) > plain;
}

/** Escapes, capital conversion and space stuffing. */
function markWords(bytes: Uint8Array): Uint8Array {
  const marked = new Uint8Array(MOST_GROWTH * bytes.length);
  let end = 0;
  bytes.forEach((byte, at) => {
    if (byte === CAPITAL || byte === ESCAPE) {
      marked[end++] = ESCAPE;
      marked[end++] = byte === ESCAPE ? ESCAPE : LITERAL_CAPITAL;
    } else if (isLetter(byte) && !isLower(byte) && !isLetter(bytes[at - 1]) && isLower(bytes[at + 1])) {
      marked[end++] = CAPITAL;
      marked[end++] = SPACE;
      marked[end++] = byte | CASE_BIT;
    } else {
      marked[end++] = byte;
      if (STUFFED.has(byte) && isLetter(afterSpaces(bytes, at + 1))) marked[end++] = SPACE;
    }
  });
  return marked.subarray(0, end);
}

/** In place. */
function unmarkWords(marked: Uint8Array): Uint8Array {
  let end = 0;
  for (let at = 0; at < marked.length; at++) {
    let byte = marked[at] as number;
    if (byte === ESCAPE) byte = marked[++at] === ESCAPE ? ESCAPE : CAPITAL;
    else if (byte === CAPITAL) {
      at += 2;
      byte = (marked[at] ?? 0) ^ CASE_BIT;
    } else if (STUFFED.has(byte)) {
      const next = afterSpaces(marked, at + 1);
      if (next === CAPITAL || isLetter(next)) at++;
    }
    marked[end++] = byte;
  }
  return marked.subarray(0, end);
}

function wordEnd(bytes: Uint8Array, start: number): number {
  let end = start;
  while (isLower(bytes[end])) end++;
  return end;
}

/** Each stretch of lower-case letters that a token could stand for, and where it starts. */
function* wordsOf(bytes: Uint8Array): Generator<[word: string, start: number]> {
  for (let start = 0; start < bytes.length; ) {
    const end = wordEnd(bytes, start);
    if (end - start >= 2 && end - start <= MOST_LETTERS) {
      let word = "";
      for (let at = start; at < end; at++) word += String.fromCharCode(bytes[at] as number);
      yield [word, start];
    }
    start = end + 1;
  }
}

/** Bytes that the text lacks, for its commonest words. */
function chooseTokens(bytes: Uint8Array): Map<string, number> {
  const used = countBytes(bytes);
  const free = upTo(256).filter((byte) => byte >= FIRST_TOKEN && used[byte] === 0);
  const counts = new Map<string, number>();
  for (const [word] of wordsOf(bytes)) counts.set(word, (counts.get(word) ?? 0) + 1);
  const savings: { word: string; saving: number }[] = [];
  for (const [word, count] of counts) {
    const saving = (count - 8) * (word.length - 1);
    if (saving >= LEAST_SAVING) savings.push({ word, saving });
  }
  const words = savings
    .sort((a, b) => b.saving - a.saving)
    .slice(0, free.length)
    .map(({ word }) => word)
    .sort();
  return new Map(words.map((word, index) => [word, free[index] as number]));
}

/** The first line lists each token and its word. */
function replaceWords(bytes: Uint8Array): Uint8Array {
  const tokens = chooseTokens(bytes);
  const dictionary = [...[...tokens].flatMap(([word, token]) => [token, ...bytesOf(word)]), NEWLINE];
  const replaced = new Uint8Array(dictionary.length + bytes.length);
  replaced.set(dictionary);
  let [from, end] = [0, dictionary.length];
  for (const [word, start] of wordsOf(bytes)) {
    const token = tokens.get(word);
    if (token === undefined) continue;
    while (from < start) replaced[end++] = bytes[from++] as number;
    replaced[end++] = token;
    from += word.length;
  }
  replaced.set(bytes.subarray(from), end);
  return replaced.subarray(0, end + bytes.length - from);
}

/** Undefined where there is no dictionary, or the result would pass `most` bytes. */
function expandWords(replaced: Uint8Array, most: number): Uint8Array | undefined {
  const words = upTo(256).map((byte): Uint8Array => Uint8Array.of(byte));
  let at = 0;
  while ((replaced[at] ?? 0) >= FIRST_TOKEN) {
    const end = wordEnd(replaced, at + 1);
    words[replaced[at] as number] = replaced.subarray(at + 1, end);
    at = end;
  }
  const text = replaced.subarray(at + 1);
  const length = countBytes(text).reduce(
    (sum, count, byte) => sum + count * (words[byte] as Uint8Array).length,
    0,
  );
  if (replaced[at] !== NEWLINE || length > most) return undefined;
  const expanded = new Uint8Array(length);
  let end = 0;
  for (const byte of text) for (const letter of words[byte] as Uint8Array) expanded[end++] = letter;
  return expanded;
}

/** Capital conversion, space stuffing, word replacement and alphabet reordering. */
export function prepareText(bytes: Uint8Array): Uint8Array {
  return replaceWords(markWords(bytes)).map((byte) => PLACE_OF_BYTE[byte] as number);
}

/** Undefined where `prepared` is not what `prepareText` gives for a text of `length` bytes. */
export function restoreText(prepared: Uint8Array, length: number): Uint8Array | undefined {
  const marked = expandWords(
    prepared.map((place) => BYTE_AT_PLACE[place] as number),
    MOST_GROWTH * length,
  );
  const text = marked && unmarkWords(marked);
  return text?.length === length ? text : undefined;
}
