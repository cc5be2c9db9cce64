// A table by the half vector's tilt, its turn from the view, and the view's tilt. What rises above `matt` is glossy.

vec3 measuredValue(vec3 l, vec3 v, vec3 n) {
  vec3 h = l + v;
  vec3 hAcross = h - n * dot(n, h);
  vec3 vAcross = v - n * dot(n, v);
  float tilt = atan(length(hAcross), max(dot(n, h), 1e-6));
  float turn = atan(length(cross(hAcross, vAcross)) + 1e-12, dot(hAcross, vAcross));
  float incidence = acos(clamp(dot(n, v), 0.0, 1.0));
  vec3 at = clamp(vec3(sqrt(tilt * 2.0 / PI), turn / PI, incidence * 2.0 / PI), 0.0, 0.9999) * (tableShape - 1.0);
  vec2 uv = (at.xy + 0.5 + vec2(0.0, floor(at.z) * tableShape.y)) / vec2(tableShape.x, tableShape.y * tableShape.z);
  return mix(textureLod(table, uv, 0.0).rgb, textureLod(table, uv + vec2(0.0, 1.0 / tableShape.z), 0.0).rgb, fract(at.z));
}

vec3 diffuseLobe(vec3 l, vec3 v, vec3 n) {
  return min(measuredValue(l, v, n), matt);
}

vec3 glossyLobe(vec3 l, vec3 v, vec3 n) {
  return max(measuredValue(l, v, n) - matt, 0.0);
}
