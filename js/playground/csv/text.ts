/** From a file's bytes to text. */

const MARKED: [mark: number[], encoding: string][] = [
  [[0xff, 0xfe], "utf-16le"],
  [[0xfe, 0xff], "utf-16be"],
  [[0xef, 0xbb, 0xbf], "utf-8"],
];
/** How zip files (.xlsx, .ods) and the older Office files begin. */
const WORKBOOKS = [
  [0x50, 0x4b, 3, 4],
  [0xd0, 0xcf, 0x11, 0xe0],
];
/** What a spreadsheet on Windows saves, by its user's language. */
const CODE_PAGES: [languages: RegExp, encoding: string][] = [
  [/^(bs|cs|hr|hu|pl|ro|sk|sl|sq)\b/, "windows-1250"],
  [/^(be|bg|kk|mk|ru|sr|uk)\b/, "windows-1251"],
  [/^el\b/, "windows-1253"],
  [/^tr\b/, "windows-1254"],
  [/^he\b/, "windows-1255"],
  [/^(ar|fa|ur)\b/, "windows-1256"],
  [/^(et|lt|lv)\b/, "windows-1257"],
  [/^th\b/, "windows-874"],
  [/^ja\b/, "shift_jis"],
  [/^ko\b/, "euc-kr"],
  [/^zh-(Hant|HK|MO|TW)\b/, "big5"],
  [/^zh\b/, "gbk"],
];
const ADVICE = 'Save it as "CSV UTF-8"';

function encodingOf(bytes: Uint8Array): string | undefined {
  const startsWith = (mark: number[]): boolean => mark.every((byte, i) => bytes[i] === byte);
  if (WORKBOOKS.some(startsWith)) throw new Error(`it is a workbook or an archive. ${ADVICE}.`);
  const marked = MARKED.find(([mark]) => startsWith(mark));
  if (marked) return marked[1];
  // In UTF-16, one byte of each comma, digit and line end is zero.
  const start = bytes.subarray(0, 1000);
  const zeros = start.filter((byte) => byte === 0).length;
  if (10 * zeros > start.length) return start.indexOf(0) % 2 ? "utf-16le" : "utf-16be";
  return undefined;
}

const lineOf = (text: string, character: string): number =>
  text.slice(0, text.indexOf(character)).split("\n").length;

function decode(bytes: Uint8Array, language: string, notes: string[]): string {
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    if (encoding) throw new Error(`it is not valid ${encoding.toUpperCase()} text. ${ADVICE}.`);
  }
  const damaged = new TextDecoder().decode(bytes);
  if (damaged.replace(/[\0-\x7f\ufffd]/g, "").length > damaged.split("\ufffd").length) {
    throw new Error(`it is UTF-8, but for a byte in line ${lineOf(damaged, "\ufffd")}. ${ADVICE}.`);
  }
  const codePage =
    CODE_PAGES.find(([languages]) => languages.test(language))?.[1] ?? "windows-1252";
  const text = new TextDecoder(codePage).decode(bytes);
  const word = /\p{L}{0,20}[^\0-\x7f]\p{L}{0,20}/u.exec(text)?.[0] ?? "";
  notes.push(
    `It is not UTF-8, so it was read as ${codePage}. Does "${word}" look wrong? ${ADVICE}.`,
  );
  return text;
}

/** The text, with each line ending in \n. Adds to `notes` if the encoding had to be assumed. */
export function textOf(bytes: Uint8Array, language: string, notes: string[]): string {
  const text = decode(bytes, language, notes);
  if (text.includes("\0")) {
    throw new Error(`line ${lineOf(text, "\0")} has a zero byte, so it is not text. ${ADVICE}.`);
  }
  const endOfFile = text.trimEnd().endsWith("\x1a") ? text.lastIndexOf("\x1a") : text.length;
  return text
    .slice(0, endOfFile)
    .replace(/\r*\n|\r/g, "\n")
    .replace(/^\ufeff+/gm, "")
    .replace(/^```\w*(\n[^]*\n)```\s*$/, "$1"); // as copied from Markdown
}
