import { isUtf8 } from "node:buffer";
import { codePageNamed, decodeUtf32, encodeUtf32, tableOf } from "./code-pages";
import { UserError } from "./user-error";

export interface Encoding {
  /** As the Encoding Standard names it, or else utf-32le or utf-32be. */
  charset: string;
  bom: boolean;
}

export interface DecodedText {
  /** Without the byte-order mark. Line ends are as they were. */
  text: string;
  encoding: Encoding;
}

export const UTF8: Encoding = { charset: "utf-8", bom: false };

/** Git looks this far for a zero byte before it calls a file text. */
const SNIFFED_BYTES = 8000;

// Bytes 0x80 to 0x9F; all others are Latin-1. Node 20's decoder ignores this range, and iconv-lite turns its five
// unassigned bytes into U+FFFD, so neither can write a file back as it was.
const WINDOWS_1252_HIGH = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";

/**
 * Gives `undefined` for binary data. Encoding the text again gives the very same bytes, unless the encoding was
 * `declared`, by git's name for it. One that is not known is a `UserError`.
 */
export function decodeText(bytes: Buffer, declared?: string): DecodedText | undefined {
  if (declared !== undefined && !/^utf-?8$/i.test(declared)) return decodeDeclared(bytes, declared);
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return decodeUtf16(bytes.subarray(2), { charset: "utf-16le", bom: true });
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return decodeUtf16(bytes.subarray(2), { charset: "utf-16be", bom: true });
  if (bytes.subarray(0, SNIFFED_BYTES).includes(0)) return decodeUnmarkedUtf16(bytes);

  const bom = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  const body = bom ? bytes.subarray(3) : bytes;
  if (isUtf8(body)) return { text: body.toString("utf8"), encoding: { charset: "utf-8", bom } };
  // Every byte has a character here, so a file in another code page also survives an edit to its ASCII parts.
  return { text: decodeWindows1252(body), encoding: { charset: "windows-1252", bom } };
}

const decodeWindows1252 = (bytes: Buffer): string =>
  bytes.toString("latin1").replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252_HIGH.charAt(byte.charCodeAt(0) - 0x80));

function decodeDeclared(bytes: Buffer, declared: string): DecodedText | undefined {
  const [, bits, order = "", marked] = /^utf-?(16|32)(le|be)?(-bom)?$/i.exec(declared) ?? [];
  if (bits !== undefined) {
    // Saved as UTF-8 by mistake, which git refuses to add.
    if (bytes.length > 0 && !bytes.includes(0) && isUtf8(bytes)) return decodeText(bytes);
    const bom = order === "" || marked !== undefined;
    const isBigEndian = bom ? bytes.length > 0 && bytes[0] !== 0xff : order.toLowerCase() === "be";
    const encoding = { charset: `utf-${bits}${isBigEndian ? "be" : "le"}`, bom };
    const whole = bits === "16" ? decodeUtf16(bytes, encoding)?.text : decodeUtf32(bytes, isBigEndian);
    if (whole === undefined || (bom && whole !== "" && !whole.startsWith("\uFEFF"))) return decodeText(bytes);
    return { text: bom ? whole.slice(1) : whole, encoding };
  }
  const charset = codePageNamed(declared);
  // One that shifts between sets of characters has no table.
  if (charset === undefined || charset === "iso-2022-jp" || charset.startsWith("utf-")) {
    throw new UserError("unknown-encoding", {
      message: `its working-tree-encoding is ${declared}, which Echofix does not know`,
      nextStep: "Change that file by hand.",
    });
  }
  if (bytes.subarray(0, SNIFFED_BYTES).includes(0)) return undefined;
  const text = charset === "windows-1252" ? decodeWindows1252(bytes) : new TextDecoder(charset).decode(bytes);
  // A wide pattern in .gitattributes also covers files that are not git's, such as a patch.
  if (text.includes("\uFFFD") && isUtf8(bytes)) return decodeText(bytes);
  return { text, encoding: { charset, bom: false } };
}

function decodeUtf16(body: Buffer, encoding: Encoding): DecodedText | undefined {
  if (body.length % 2 !== 0) return undefined;
  const text = (encoding.charset === "utf-16be" ? Buffer.from(body).swap16() : body).toString("utf16le");
  return text.slice(0, SNIFFED_BYTES).includes("\0") ? undefined : { text, encoding };
}

/** Without a mark, UTF-16 shows itself by being mostly ASCII with no control characters. */
function decodeUnmarkedUtf16(bytes: Buffer): DecodedText | undefined {
  const encoding: Encoding = { charset: bytes[0] === 0 ? "utf-16be" : "utf-16le", bom: false };
  const sample = decodeUtf16(bytes.subarray(0, SNIFFED_BYTES), encoding)?.text;
  if (sample === undefined || /[^\P{Cc}\t\r\n\f]/u.test(sample)) return undefined;
  const ascii = sample.replace(/[^\t\r\n -~]/g, "").length;
  return ascii > sample.length * 0.7 ? decodeUtf16(bytes, encoding) : undefined;
}

/** `name` says in an error which file could not hold the text. */
export function encodeText(text: string, { charset, bom }: Encoding, name = "The file"): Buffer {
  if (charset === "windows-1252") {
    return Buffer.concat([Buffer.from(bom ? "\uFEFF" : ""), encodeWindows1252(text, name)]);
  }
  if (charset.startsWith("utf-32")) return encodeUtf32(bom ? `\uFEFF${text}` : text, charset === "utf-32be");
  if (!charset.startsWith("utf-")) return encodeCodePage(text, charset, name);
  const bytes = Buffer.from(bom ? `\uFEFF${text}` : text, charset === "utf-8" ? "utf8" : "utf16le");
  return charset === "utf-16be" ? bytes.swap16() : bytes;
}

function encodeWindows1252(text: string, name: string): Buffer {
  const latin1 = text.replace(/[^\p{ASCII}\xa0-\xff]/gu, (character) => {
    const index = WINDOWS_1252_HIGH.indexOf(character);
    if (index !== -1) return String.fromCharCode(0x80 + index);
    throw new UserError("cannot-encode", {
      message: `${name} is in a legacy code page, read as Windows-1252, which has no "${character}".`,
      nextStep: "Save the file as UTF-8 and try again.",
    });
  });
  return Buffer.from(latin1, "latin1");
}

function encodeCodePage(text: string, charset: string, name: string): Buffer {
  const table = tableOf(charset);
  const bytes = Array.from(text, (character) => {
    const known = table.get(character);
    if (known) return known;
    throw new UserError("cannot-encode", {
      message: `${name} is in ${charset}, in which Echofix cannot write "${character}".`,
      nextStep: "Change that file by hand.",
    });
  });
  return Buffer.from(bytes.flat());
}
