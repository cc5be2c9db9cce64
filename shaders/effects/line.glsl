// A segment as a capsule with an analytic edge. Round a joint, each pixel belongs to the segment that it is deeper in,
// so that a translucent line is not blended twice there.

#include "./line-varyings.glsl"

layout(location = 0) out vec4 color;

// How far along a segment its nearest point lies, from 0 to 1, and how far outside its edge the pixel is.
vec2 nearest(vec2 start, vec2 end, vec2 radii) {
  vec2 along = end - start, offset = gl_FragCoord.xy - start;
  float share = saturate(dot(offset, along) / max(dot(along, along), 1e-9));
  return vec2(share, length(offset - share * along) - mix(radii.x, radii.y, share));
}

// The share of a pixel that lies behind a straight edge, which is `offset` from its centre along the unit `normal`.
float behindEdge(float offset, vec2 normal) {
  float wide = max(abs(normal.x), abs(normal.y)), narrow = min(abs(normal.x), abs(normal.y));
  float corner = max(0.5 * (wide + narrow) - abs(offset), 0.0);
  float share = corner < narrow ? 0.5 - corner * corner / (2.0 * wide * narrow) : min(abs(offset) / wide, 0.5);
  return 0.5 + sign(offset) * share;
}

void main() {
  // Rounding takes out the errors of interpolation, so that both segments of a joint compare the very same numbers.
  vec4 ends = round(segmentEnds * SUBPIXELS) / SUBPIXELS, neighbours = round(segmentNeighbours * SUBPIXELS) / SUBPIXELS;
  vec4 radii = round(segmentRadii * SUBPIXELS) / SUBPIXELS;
  vec2 own = nearest(ends.xy, ends.zw, radii.yz);
  // A tie goes to the earlier segment.
  const float TIE = 1.0 / 512.0;
  bool earlier = neighbours.xy != ends.xy && own.y >= nearest(neighbours.xy, ends.xy, radii.xy).y - TIE;
  bool later = neighbours.zw != ends.zw && nearest(ends.zw, neighbours.zw, radii.zw).y < own.y - TIE;

  float radius = mix(segmentRadii.y, segmentRadii.z, own.x), fromAxis = own.y + mix(radii.y, radii.z, own.x);
  vec2 normal = normalize(gl_FragCoord.xy - mix(ends.xy, ends.zw, own.x) + 1e-5);
  // Both edges count, which keeps a line that is thinner than a pixel as bright as it should be.
  float coverage = behindEdge(radius - fromAxis, normal) - behindEdge(-radius - fromAxis, normal);
  // That takes a cap for a straight edge, which would make too much of a hairline's.
  vec2 along = normalize(ends.zw - ends.xy + 1e-5);
  float beforeStart = neighbours.xy == ends.xy ? dot(ends.xy - gl_FragCoord.xy, along) : -1.0;
  float pastEnd = neighbours.zw == ends.zw ? dot(gl_FragCoord.xy - ends.zw, along) : -1.0;
  coverage = min(coverage, 2.0 * radius * behindEdge(radius - max(beforeStart, pastEnd), along));

  float share = own.x * segmentDepths.x / mix(segmentDepths.y, segmentDepths.x, own.x);
  vec4 paint = mix(startColor, endColor, share);
  vec3 position = mix(startPosition.xyz, endPosition, share);
  float transmittance = fogTransmittance(position, normalize(view.eye.xyz - position * view.eye.w));
  color = vec4(finite(paint.rgb * transmittance + fogLight(transmittance) * startPosition.w), startPosition.w);
  color *= earlier || later ? 0.0 : coverage * saturate(paint.a);
}
