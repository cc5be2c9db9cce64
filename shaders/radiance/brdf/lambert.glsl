vec3 diffuseLobe(vec3 l, vec3 v, vec3 n) {
  return baseColor / PI;
}
