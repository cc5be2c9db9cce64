// For shaders that draw one step of a bake: a part of a cube's face, or of one of the atlas's tiles. See bake-plan.ts.

uniform mat3 axes;
// The centre in pixels, one over the radius, and 1 for a tile or 0 for a face.
uniform vec4 place;
out vec4 color;

vec2 pointAt(vec2 offsetTexels) {
  return (gl_FragCoord.xy + offsetTexels - place.xy) * place.z;
}

vec3 directionAt(vec2 offsetTexels) {
  vec2 point = pointAt(offsetTexels);
  return normalize(axes * vec3(point, 1.0 - place.w * dot(point, point)));
}

// A tile's corners are never read.
bool isUnused() {
  return place.w * length(pointAt(vec2(0.0))) > 1.0 + 2.0 * place.z;
}
