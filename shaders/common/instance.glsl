// The instance table: four texels per slot. See frame/instances.ts.

uniform sampler2D instanceTable;

struct Instance {
  mat3 worldFromLocal;
  // Relative to the view's origin.
  vec3 position;
  bool receivesShadow;
  int pose;
};

Instance instanceAt(int slot, vec3 originHigh, vec3 originLow) {
  ivec2 texel = ivec2((slot % INSTANCES_PER_ROW) * 4, slot / INSTANCES_PER_ROW);
  vec4 x = texelFetch(instanceTable, texel, 0);
  vec4 y = texelFetch(instanceTable, texel + ivec2(1, 0), 0);
  vec4 z = texelFetch(instanceTable, texel + ivec2(2, 0), 0);
  vec4 rest = texelFetch(instanceTable, texel + ivec2(3, 0), 0);
  // Positions are doubles, split into two floats. The large halves cancel exactly, before anything is rounded.
  vec3 position = (vec3(x.w, y.w, z.w) - originHigh) + (rest.xyz - originLow);
  int flags = int(rest.w);
  return Instance(transpose(mat3(x.xyz, y.xyz, z.xyz)), position, (flags & 1) == 1, flags >> 1);
}
