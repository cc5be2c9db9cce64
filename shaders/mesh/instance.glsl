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

// An instance's matrix, whose last column is relative to the origin. Fragment shaders use it rather than an Instance,
// whose members Adreno drivers can give 16 bits.
mat4x3 placementAt(int slot, vec3 originHigh, vec3 originLow, out float flags) {
  ivec2 texel = TEXEL_OF(slot, INSTANCES_PER_ROW) * ivec2(4, 1);
  vec4 x = texelFetch(instanceTable, texel, 0);
  vec4 y = texelFetch(instanceTable, texel + ivec2(1, 0), 0);
  vec4 z = texelFetch(instanceTable, texel + ivec2(2, 0), 0);
  vec4 rest = texelFetch(instanceTable, texel + ivec2(3, 0), 0);
  // Positions are doubles, split into two floats. The large halves cancel exactly, before anything is rounded.
  // The `max` changes no value. It keeps Metal's fast math from regrouping the sum.
  vec3 position = max(vec3(x.w, y.w, z.w) - originHigh, -3e38) + (rest.xyz - originLow);
  flags = rest.w;
  return mat4x3(x.x, y.x, z.x, x.y, y.y, z.y, x.z, y.z, z.z, position);
}

Instance instanceAt(int slot, vec3 originHigh, vec3 originLow) {
  float flags;
  mat4x3 placement = placementAt(slot, originHigh, originLow, flags);
  return Instance(mat3(placement), placement[3], (int(flags) & 1) == 1, int(flags) >> 1);
}
