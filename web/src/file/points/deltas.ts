// The model of a glyph's deltas: set by set, every x and then every y.
//
// What is coded is a difference: the delta less what its anchors' deltas suggest. It is one of two
// remembered values, or lies near a weighted sum whose weights are learnt for each region.

import { abs, bits, clamp, floor, imul, min, short } from "../../numbers.ts";
import { Alphabet, context } from "../fast/alphabets.ts";
import { symbol, unfolded } from "../fast/channel.ts";
import { model } from "../fast/stream.ts";
import { agreementOf, Count, Flag, readFlag, readNumber, recall, remember, withinClass } from "./symbols.ts";
import { interpolate, Role, type Track } from "./tracks.ts";

/** The terms of the weighted sum. They are counted in eighths of a unit. */
const TERMS = 7;

/** A weight of 1, and a gain of 1, are two to these powers. */
const WEIGHT_BITS = 14;
const GAIN_BITS = 6;

/** A set may name a reference if so many come before it. */
const SETS_BEFORE_REFERENCES = 2;

/** The outcome of a delta that is neither of the two guesses begins here. */
const SPELT = 2;

/** Which of `count` points have no delta of their own. */
export function readInference(count: number, region: number, previous: number[]): number[] {
  const isInferred = [];
  if (readFlag(Flag.Sparse, region)) {
    for (let point = 0, recent = 0; point < count; point++) {
      isInferred[point] = readFlag(Flag.Inferred + 4 * (previous[point] ?? 0) + (recent & 3), recent);
      recent = ((recent << 1) | isInferred[point]) & 31;
    }
  }
  return isInferred;
}

/**
 * The deltas of one set along one axis, by point. `habit` is twice its region's number plus the axis.
 * `earlier` has the differences of the glyph's earlier sets along this axis, and gains those of this one.
 */
export function readRow(tracks: Track[], earlier: number[][], habit: number, isInferred: number[]): number[] {
  const { deltaMemory, termWeights, usualReferences, controlStep } = model;
  const deltas = tracks.map(() => 0);
  const differences = tracks.map(() => 0);
  const set = earlier.push(differences) - 1;
  if (readFlag(Flag.Still + +(tracks[1].role === Role.Component), habit)) return deltas;

  // A reference is an earlier set that this one is nearly a multiple of.
  let distance = 0;
  let gain = 0;
  if (set >= SETS_BEFORE_REFERENCES && readFlag(Flag.HasReference, habit)) {
    [distance, gain] = usualReferences[habit] ?? [0, 0];
    distance += unfolded(readNumber(Count.Distance, habit));
    gain += unfolded(readNumber(Count.Gain, habit));
    usualReferences[habit] = [distance, gain];
  }
  const previous = earlier[set - 1];
  const referred = distance && earlier[set - distance];
  // Only the reference counts at first.
  while (termWeights.length < (habit + 1) * 2 * Role.Count * TERMS) {
    termWeights.push(termWeights.length % TERMS < TERMS - 1 ? 0 : 1 << WEIGHT_BITS);
  }

  // For anchors and for controls: the usual size of a miss, times 4, and the last miss.
  const usualMisses = [16, 16];
  const lastMisses = [0, 0];
  let outcome = 0;
  for (const track of tracks) {
    const { point, fromAnchor, toAnchor, share, role, way, geometry } = track;
    const kind = +(fromAnchor !== toAnchor);
    const suggested = interpolate(deltas, fromAnchor, toAnchor, share);
    const shape = context(0, track.shape, habit, abs(deltas[toAnchor] - deltas[fromAnchor]));
    const place = context(0, 0, track.place, habit);
    let own = 0;
    let miss = 0;
    let difference = 0;
    if (!isInferred[point]) {
      let first = recall(deltaMemory, shape);
      let second = kind ? undefined : recall(deltaMemory, place);
      first &&= first * way;
      if (second !== undefined) second -= suggested;
      const situation = 5 * role + agreementOf(first, second);
      const usual = usualMisses[kind] >> 2;
      const narrow = context(situation, min(bits(abs(first ?? second ?? 0)), 3), track.outcome, outcome);
      own = symbol(Alphabet.Delta, 8 * situation + min(bits(usual), 7), narrow);
      if (own < SPELT) difference = (own ? second : first) ?? 0;
      else {
        const at = ((habit * Role.Count + role) * 2 + (referred ? 1 : 0)) * TERMS;
        const terms = [
          geometry[0],
          geometry[1],
          8 * lastMisses[kind],
          kind ? 0 : 8 * suggested,
          8 * (first ?? 0),
          previous ? 8 * previous[point] : 0,
          referred ? imul(referred[point], gain) >> (GAIN_BITS - 3) : 0,
        ];
        const estimate = (dot(terms, termWeights, at) + (1 << (WEIGHT_BITS + 2))) >> (WEIGHT_BITS + 3);
        const step = role === Role.CoarseControl ? controlStep : 1;
        miss = imul(unfolded(withinClass(own - SPELT)), way);
        difference = (floor((estimate + (step >> 1)) / step) + miss) * step;
        // Normalised least mean squares, at a rate of 1/16.
        const pull = (clamp(difference - estimate, -2000, 2000) << 20) / ((dot(terms, terms, 0) >>> 6) + 1024);
        for (let term = 0; term < TERMS; term++) termWeights[at + term] += (imul(terms[term], pull) + (1 << 12)) >> 13;
        usualMisses[kind] += abs(miss) - usual;
      }
    }

    const delta = (deltas[point] = short(suggested + difference));
    difference = imul((differences[point] = delta - suggested), way);
    remember(deltaMemory, shape, difference);
    if (!kind) remember(deltaMemory, place, delta);
    track.shape = context(0, 0, track.shape, difference);
    track.place = context(0, 0, track.place, delta);
    track.outcome = outcome = min(own, 3);
    lastMisses[kind] = miss;
  }
  return deltas;
}

function dot(terms: number[], others: number[], at: number): number {
  let sum = 0;
  for (let term = 0; term < TERMS; term++) sum = (sum + imul(terms[term], others[at + term])) | 0;
  return sum;
}
