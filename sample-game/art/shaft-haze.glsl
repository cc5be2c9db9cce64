// A ray passes through the most haze at the shaft's middle, where it meets the side squarely.
void describe(inout Surface surface) {
  vec3 axis = normalize(vec3(lean.x, 1.0, lean.y));
  vec3 across = surface.position - axis * dot(axis, surface.position);
  float chord = abs(dot(normalize(surface.smoothNormal), normalize(across)));
  // It thins towards the floor and the camera, so that neither cuts it along a line.
  float ends = smoothstep(-0.5, 4.0, surface.worldPosition.y) * smoothstep(2.0, 9.0, length(surface.position));
  surface.alpha *= chord * chord * ends;
}
