// For shaders that fill one face of a cube.

in vec2 uv;
uniform mat3 mapFromFace;
// The side of a texel, on a face that runs from 0 to 1.
uniform float texel;
out vec4 color;

vec3 directionAt(vec2 offsetTexels) {
  return normalize(mapFromFace * vec3((uv + offsetTexels * texel) * 2.0 - 1.0, 1.0));
}
