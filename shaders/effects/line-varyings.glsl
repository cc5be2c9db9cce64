// One segment of a line. All of it is the same at the quad's four corners.

// Its start and its end, in pixels.
VARYING vec4 segmentEnds;
// The point before its start and the one after its end. Where there is none, it is that end again.
VARYING vec4 segmentNeighbours;
// The half widths in pixels at those four points, in their order along the line.
VARYING vec4 segmentRadii;
// The w of its ends' clip coordinates.
VARYING vec2 segmentDepths;
// Not premultiplied.
VARYING vec4 startColor;
VARYING vec4 endColor;
// Relative to the view's origin. The w is 1 if it covers what is behind it, and 0 if it adds to it.
VARYING vec4 startPosition;
VARYING vec3 endPosition;
