// Gives a particle's state at its age, in closed form from its birth. particles/record.ts lays out the records.

#include "./records.glsl"
#define VARYING out
#include "../mesh/varyings.glsl"
#include "./quad-varyings.glsl"
#include "./flipbook.glsl"

uniform sampler2D births;

const float TURN = 6.28318531;
// A dot that is narrower than this many pixels would flicker. It is drawn this wide, and fainter.
const float LEAST_PIXELS = 2.5;

// Four numbers from 0 to 1.
vec4 randomOf(int serial) {
  uint x = uint(serial & 0xffffff) * 0x9e3779b1u + 1u;
  x = (x ^ (x >> 16)) * 0x7feb352du;
  x = (x ^ (x >> 15)) * 0x846ca68bu;
  return vec4((uvec4(x ^ (x >> 16)) >> uvec4(0, 8, 16, 24)) & 255u) / 255.0;
}

vec4 curveAt(int first, float keys, float life) {
  float at = life * (keys - 1.0);
  return mix(texelOf(records, first + int(at)), texelOf(records, first + int(ceil(at))), fract(at));
}

// Under dv/dt = gravity − drag · v, the factors on the first velocity and on gravity that give the way travelled.
vec2 travel(float drag, float age) {
  float x = drag * age;
  if (x < 0.05) return vec2(age * (1.0 - x * (0.5 - x / 6.0)), age * age * (0.5 - x * (1.0 / 6.0 - x / 24.0)));
  float coasted = (1.0 - exp(-x)) / drag;
  return vec2(coasted, (age - coasted) / drag);
}

void main() {
  int quad = gl_VertexID >> 2;
  int entry = 2 * (firstEntry + (quad >> PAGE_SHIFT)), index = quad & ((1 << PAGE_SHIFT) - 1);
  vec4 clock = texelOf(list, entry);
  ivec4 page = ivec4(texelOf(list, entry + 1));
  int particle = 2 * ((page.x << PAGE_SHIFT) + index), record = page.y;
  vec4 birth = texelOf(births, particle), launch = texelOf(births, particle + 1);
  float age = max(clock.w - birth.w, 0.0);
  bool alive = index < page.z && age < launch.w;
  float life = alive ? age / launch.w : 0.0;

  vec4 x = texelOf(records, record), y = texelOf(records, record + 1), z = texelOf(records, record + 2);
  vec4 gravity = texelOf(records, record + 3), shape = texelOf(records, record + 4);
  float drag = x.w, stretch = y.w, turbulence = z.w, variation = gravity.w, spin = shape.z;
  mat3 localFromWorld = mat3(x.xyz, y.xyz, z.xyz);
  vec4 random = randomOf(page.w + index);
  vec2 way = travel(drag, age);
  vec3 eddy = sin(vec3(5.0, 3.1, 4.3) * life + TURN * random.xyz) * vec3(1.0, 0.5, 1.0);
  vec3 center = clock.xyz + (birth.xyz + launch.xyz * way.x) * localFromWorld + gravity.xyz * way.y + turbulence * life * eddy;
  vec3 velocity = launch.xyz * localFromWorld * exp(-drag * age) + gravity.xyz * way.x;

  quadStyle = texelOf(records, record + 5);
  quadColor = curveAt(record + EMITTER_TEXELS, shape.w, life);
  quadExtra = vec3(random.xz, life);
  vec2 corner = quadCorner();
  showFrame(texelOf(records, record + 6), shape.xy, floor(life * shape.x * shape.y), corner);
  float size = curveAt(record + EMITTER_TEXELS + int(shape.w), texelOf(records, record + 7).x, life).x;
  size *= 1.0 - variation * random.w;

  // The quad's up, and the length of its streak, in the view's axes.
  vec3 seen = (view.viewFromWorld * vec4(center, 1.0)).xyz, motion = mat3(view.viewFromWorld) * velocity;
  vec2 streak = stretch * (motion.xy - view.eye.w * seen.xy * motion.z / min(seen.z, -1e-3));
  float angle = spin > 0.0 ? TURN * random.y + spin * age * (2.0 * random.z - 1.0) : 0.0;
  float extra = length(streak);
  vec2 up = extra > 1e-6 ? streak / extra : vec2(-sin(angle), cos(angle));

  vec2 sides = vec2(size, size + extra);
  if ((int(quadStyle.x) & STYLE_LOOK) == LOOK_DOT) {
    vec2 widened = max(sides, max(LEAST_PIXELS * pixelSize(mix(1.0, -seen.z, view.eye.w)), 1e-9));
    quadColor.a *= sides.x * sides.y / (widened.x * widened.y);
    sides = widened;
  }
  vec2 offset = mat2(up.y, -up.x, up) * (0.5 * sides * quadPoint.zw) - 0.5 * streak;
  vec3 outwards = vec3(offset, 0.0) * mat3(view.viewFromWorld);
  fragmentPosition = vec4(center + outwards, 1.0);
  gl_Position = alive ? view.clipFromWorld * fragmentPosition : NOWHERE;
#ifdef LIT
  quadNormal = vec4(outwards * (2.0 / max(sides.y, 1e-9)), 0.5 * size);
#endif
}
