export { decodeFont, type LoadFontOptions, loadFont } from "./font.ts";
export { decodeSvg, openPack, type Pack } from "./picture.ts";
