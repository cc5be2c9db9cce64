import { materialShader, standardMaterial, type StandardMaterial } from 'relievo'

const surface = `
// The slope of a few waves, each shorter than the last and in another direction.
vec2 slopeAt(vec2 place) {
  vec2 slope = vec2(0.0);
  for (float i = 0.0; i < 7.0; i++) {
    vec2 direction = vec2(cos(2.4 * i), sin(2.4 * i));
    float waveNumber = 2.5 * pow(1.37, i);
    slope += 0.028 * direction * cos(waveNumber * dot(direction, place) - sqrt(waveNumber) * time + 2.0 * slope.x);
  }
  return slope;
}

void describe(inout Surface s) {
  vec2 slope = slopeAt(s.worldPosition.xz);
  s.normal = normalize(vec3(-slope.x, 1.0, -slope.y));

  // The deeper the water, the further the waves shift the floor, and the more red it absorbs.
  float depth = depthBehind(vec3(0.0));
  vec3 shift = min(depth, 2.0) * 0.5 * vec3(slope.x, 0.0, slope.y);
  vec3 passed = exp(-absorption * depthBehind(shift));
  float reflected = 0.02 + 0.98 * pow(1.0 - abs(dot(s.normal, normalize(-s.position))), 5.0);

  // Foam gathers where something breaks the surface.
  float foam = 0.7 * (1.0 - smoothstep(0.02, 0.1, depth + 0.4 * slope.x));
  s.emissive = colorBehind(shift) * passed * (1.0 - reflected) * (1.0 - foam);
  s.baseColor = mix(s.baseColor * (1.0 - passed), vec3(1.0), foam);
}`

/** Water of the game's own making. Set `shader.uniforms.time` to move its waves. */
export function waterMaterial(): StandardMaterial {
  const shader = materialShader({ surface, readsBehind: true, uniforms: { time: 0, absorption: [0.9, 0.2, 0.12] } })
  return standardMaterial({ name: 'water', baseColor: [0.01, 0.08, 0.12], roughness: 0.06, ior: 1.33, shader })
}
