// The model of markup: earlier places with the same last bytes vote on the next.
//
// The places that share the longest context vote first, and one symbol says whether their choice
// is right. If it is not, shorter contexts vote among the other bytes.

import { checkLimit, Limit } from "../../errors.ts";
import { bits, max, min } from "../../numbers.ts";
import { Alphabet, context, slot } from "./alphabets.ts";
import { halve, symbol } from "./channel.ts";
import { choose, weights } from "./stream.ts";

/** For each round of voting: how many last bytes a place must share, and how many places are tried. */
const ORDERS = [12, 5, 3, 2, 1];
const TRIES = [6, 8, 12, 16, 24];
const ROUNDS = 5;

/** Shared bytes beyond this many count for no more. */
const LONGEST = 32;

const HEAD_BITS = 15;

/** Places further back than this do not vote. */
const WINDOW = 1 << 16;

/** A byte's count after its class of byte grows by this, and all are halved past the limit. */
const SEEN_STEP = 16;
const SEEN_LIMIT = 1340;

/** What each vote that was outvoted adds to a byte's count, when every round has been wrong. */
const VOTE_WEIGHT = 192;

/** A place's vote is divided by this plus the number of later places. */
const RECENCY = 3;

/** Ends each text. It occurs in no UTF-8. */
const END = 0xff;

export interface Text {
  /** It begins with zeros, so that every place has its longest context. */
  history: number[];
  /** The latest place after each hashed context. */
  heads: Int32Array;
  /** For each place in the window and each round, how far back that context last came, or 0. */
  links: Uint16Array;
  /** How often each byte has followed each class of byte. */
  seen: Uint16Array;
  /** A bit for each recent byte that the first vote got wrong. */
  surprises: number;
}

/** A model that has read `vocabulary`. */
export function newText(vocabulary: number[]): Text {
  const text = {
    history: Array(LONGEST).fill(0),
    heads: new Int32Array(1 << HEAD_BITS),
    links: new Uint16Array(WINDOW * ROUNDS),
    seen: new Uint16Array(4 * 256).fill(1),
    surprises: 0,
  };
  for (const byte of vocabulary) pushByte(text, byte);
  return text;
}

/** Digits, small letters, capitals and the rest. */
const byteClass = (byte: number): number =>
  byte > 47 && byte < 58 ? 0 : byte > 96 && byte < 123 ? 1 : byte > 64 && byte < 91 ? 2 : 3;

function pushByte({ history, heads, links, seen }: Text, byte: number): void {
  const row = 256 * byteClass(history[history.length - 1]);
  if ((seen[row + byte] += SEEN_STEP) > SEEN_LIMIT) halve(seen, row, 256, 1);
  const place = history.push(byte);
  for (let round = ROUNDS, hash = 0, hashed = 0; round--; ) {
    while (hashed < ORDERS[round]) hash = context(0, 0, hash + 1, history[place - ++hashed]) & 0x3fffffff;
    const head = slot(hash, HEAD_BITS);
    links[(place % WINDOW) * ROUNDS + round] = heads[head] && place - heads[head] < WINDOW ? place - heads[head] : 0;
    heads[head] = place;
  }
}

/** Reads a text. Bytes that are not UTF-8 become U+FFFD. */
export function readText(text: Text): string {
  const { history } = text;
  const start = history.length;
  for (let byte = 0; byte !== END; pushByte(text, byte)) {
    checkLimit(history.length - start, Limit.Bytes);
    byte = readByte(text);
  }
  return new TextDecoder("utf-8", { ignoreBOM: true }).decode(new Uint8Array(history.slice(start, -1)));
}

function readByte(text: Text): number {
  const { history, links, seen } = text;
  const end = history.length;
  const last = history[end - 1];
  const [ballots, refused]: number[][] = [[], []];
  text.surprises = (text.surprises << 1) & 7;
  for (let round = 0; round < ROUNDS; round++) {
    let best = -1;
    let longest = 0;
    let total = 0;
    let voters = 0;
    weights.fill(0);
    for (let age = 0, place = end; age < TRIES[round]; age++) {
      const link = links[(place % WINDOW) * ROUNDS + round];
      place -= link;
      if (!link || end - place >= WINDOW) break;
      const byte = history[place];
      let length = 0;
      while (length < LONGEST && history[place - length - 1] === history[end - length - 1]) length++;
      if (length < ORDERS[round] || refused.includes(byte)) continue;
      const vote = (((length * length * 16) / (age + RECENCY)) | 0) + 1;
      weights[byte] += vote;
      ballots.push(byte);
      total += vote;
      voters++;
      longest = max(longest, length);
      if (best < 0 || weights[byte] > weights[best]) best = byte;
    }
    if (best < 0) continue;
    // How far the voters agree: from 0 to 4 by the share, or 5 to 7 if all do, by their number.
    const agreement = weights[best] < total ? ((weights[best] * 5) / total) | 0 : 4 + min(bits(voters), 3);
    const situation = refused.length ? 4 : min(byteClass(best), 1) + (text.surprises & 6 && 2);
    const narrow = context(last, best, min(refused.length, 1), +(longest === LONGEST));
    if (symbol(Alphabet.Vote, (8 * round + agreement) * 5 + situation, narrow)) return best;
    refused.push(best);
    text.surprises |= 1;
  }
  weights.set(seen.subarray(256 * byteClass(last)).subarray(0, 256));
  for (const byte of ballots) weights[byte] += VOTE_WEIGHT;
  for (const byte of refused) weights[byte] = 0;
  return choose(weights.reduce((total, weight) => total + weight, 0));
}
