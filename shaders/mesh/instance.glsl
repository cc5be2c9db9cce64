// The instance table: four texels per slot. See scene/instances.ts.

uniform sampler2D instanceTable;

// The column and row of an index in rows whose length is a power of two. Not every compiler turns a division into a shift.
#define TEXEL_OF(index, perRow) ivec2((index) & (perRow - 1), (index) >> int(log2(float(perRow)) + 0.5))

struct Instance {
  mat3 worldFromLocal;
  // Relative to the view's origin.
  vec3 position;
  bool receivesShadow;
  int pose;
};

Instance instanceAt(int slot, vec3 originHigh, vec3 originLow) {
  ivec2 texel = TEXEL_OF(slot, INSTANCES_PER_ROW) * ivec2(4, 1);
  vec4 x = texelFetch(instanceTable, texel, 0);
  vec4 y = texelFetch(instanceTable, texel + ivec2(1, 0), 0);
  vec4 z = texelFetch(instanceTable, texel + ivec2(2, 0), 0);
  vec4 rest = texelFetch(instanceTable, texel + ivec2(3, 0), 0);
  // Positions are doubles, split into two floats. The large halves cancel exactly, before anything is rounded.
  vec3 position = (vec3(x.w, y.w, z.w) - originHigh) + (rest.xyz - originLow);
  int flags = int(rest.w);
  return Instance(transpose(mat3(x.xyz, y.xyz, z.xyz)), position, (flags & 1) == 1, flags >> 1);
}
