// The warp of Cabral, Olano and Nemec: a source is read where its lobe points the same way as the destination's.
#include "./sphere-map.glsl"

uniform sampler2D source0, source1, source2;
uniform mat3 mapFromSource0, mapFromSource1, mapFromSource2;
uniform vec3 sourceWeights;
// A photograph with the normal warp shows only the normals that face it. Every other source holds all directions.
uniform bool frontOnly;
// The share of the ball's radius that may be read. A photograph's outermost pixels are mixed with its background.
uniform float reach;
uniform float mapSize;

// `central` is the reflection for the mirror warp, and the normal for the normal warp. Alpha is the source's fade,
// which stays above 0 so that a lone source still counts.
vec4 warp(sampler2D source, mat3 mapFromSource, vec3 central) {
  vec3 local = central * mapFromSource;
  vec2 disc = frontOnly ? local.xy : local.xy * inversesqrt(max(2.0 + 2.0 * local.z, 1e-9));
  float radius = max(length(disc), 1e-6);
  disc *= (frontOnly && local.z < 0.0 ? reach : min(radius, reach)) / radius;
  float fade = frontOnly ? smoothstep(0.0, 0.25, local.z) : smoothstep(-1.0, -0.94, local.z);
  float level = log2(float(textureSize(source, 0).x) / mapSize);
  return vec4(textureLod(source, ballCoordinate(disc), level).rgb, max(fade, 0.01));
}
