// Dithering for dark gradients, which 8 bits would show as bands. A flat colour is left exact.

// `shown` is what `displayColor` made of this pixel of `source`. It takes a derivative.
vec4 dithered(vec4 shown, sampler2D source, ivec2 pixel) {
#ifndef TONE_RAW
  vec3 levels = 255.0 * shown.rgb;
  float change = 8.0 * dot(fwidth(levels), vec3(1.0 / 3.0)), level = max(levels.r, max(levels.g, levels.b));
  // Above this, a step of one level is too small a share of the light to see.
  float strength = clamp(3.0 - level / 48.0, 0.0, 1.0);
  if (strength > 0.0) {
    // A slow gradient is flat from one half-float pixel to the next, so look further too.
    vec3 here = texelFetch(source, pixel, 0).rgb;
    vec3 there = texelFetch(source, min(abs(pixel - ivec2(11, 7)), textureSize(source, 0) - 1), 0).rgb;
    change = max(change, 0.45 * level * dot(abs(there - here), vec3(1.0)) / max(here.r + here.g + here.b, 1e-6));
    // Interleaved gradient noise (Jimenez, 2014), just short of a level wide, so that a value on a level stays there.
    float noise = fract(52.9829189 * fract(dot(vec2(pixel), vec2(0.06711056, 0.00583715)))) - 0.5;
    if (change > 1e-3 && change < 3.0) shown.rgb += noise * (0.94 / 255.0) * strength * shown.a;
  }
#endif
  return shown;
}
