// The order in which a glyph's points are read along one axis, and what each is measured from.
//
// A point off the curve that lies strictly between its neighbours is a control. It is read after
// the anchors on either side, which are all the other points.

/** What is known of a point before its coordinates are. Its lowest bit says that it ends a contour. */
export type Token = number;

/** A point that is an anchor along both axes. */
export const ALONE: Token = 27;

/** The sign of the step from the point before. */
export const headingAlong = (token: Token, axis: number): number => (((token / (axis ? 2 : 6)) % 3) | 0) - 1;

export const isOnCurve = (token: Token): boolean => token > 17;

export const startsContour = (tokens: Token[], point: number): number => (point ? tokens[point - 1] & 1 : 1);

/**
 * One point's turn: the anchors before and after it, and the one of those that it is measured from.
 * For an anchor, all three are the anchor before. The point after the last is the glyph's origin.
 */
export type Visit = [point: number, from: number, to: number, near: number];

export function visitsAlong(tokens: Token[], axis: number): Visit[] {
  const visits: Visit[] = [];
  let from = tokens.length;
  tokens.forEach((token, point) => {
    const mayBeControl = !(startsContour(tokens, point) || token & 1 || isOnCurve(token));
    if (mayBeControl && headingAlong(token, axis) * headingAlong(tokens[point + 1], axis) > 0) return;
    visits.push([point, from, from, from]);
    while (visits.length <= point) {
      const control = visits.length - 1;
      // By this rule a shape and its mirror image are measured alike.
      visits.push([control, from, point, 2 * control < from + point + +isOnCurve(tokens[from]) ? from : point]);
    }
    from = point;
  });
  return visits;
}
