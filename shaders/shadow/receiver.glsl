// The point whose shadow is looked up. Positions are relative to the camera.

vec3 receiverPosition, receiverNormal, receiverSmoothNormal;
// How far the point moves from one pixel to the next.
vec3 receiverRight, receiverUp;
// How far the curved surface that the vertices' normals describe stands above the triangle.
float receiverBulge;
// The part of that by which the light being looked up lifts the point.
vec3 receiverLift;
// A step towards the eye, as long as the stretch of surface that the pixel covers.
vec3 receiverBack;
float receiverReach;

#ifdef SWIFTSHADER
// SwiftShader interpolates between corners that it has rounded to a sixteenth of a pixel before clipping, so a triangle
// that runs from behind the camera into the distance lies centimetres off. This is the way back to the pixel's own ray.
vec3 rasteriserError(vec3 toEye) {
  vec4 clip = view.clipFromWorld * vec4(fragmentPosition.xyz, 1.0);
  vec2 pixels = gl_FragCoord.xy - (0.5 + 0.5 * clip.xy / clip.w) * view.size;
  vec3 shift = pixels.x * receiverRight + pixels.y * receiverUp;
  // Farther along the ray, the point could be behind something that the depth test found it to be in front of.
  return shift - toEye * min(dot(shift, toEye), 0.0);
}
#endif

void beginShadows(vec3 toEye) {
  receiverRight = positionPerPixel[0];
  receiverUp = positionPerPixel[1];
  receiverNormal = surfaceFaceNormal;
  receiverSmoothNormal = surfaceSmoothNormal;
  // A pixel's centre can lie outside its triangle, and so under the next one, which would shade it.
  receiverPosition = coveredPosition;
#ifdef SWIFTSHADER
  receiverPosition += rasteriserError(toEye);
#endif
  receiverReach = sqrt(max(dot(receiverRight, receiverRight), dot(receiverUp, receiverUp)));
  receiverBack = toEye * receiverReach;
  receiverBulge = 0.0;
#ifdef HAS_NORMAL
  // The mean height of the three corners' tangent planes (Hanika, "Hacking the shadow terminator", 2021).
  float height = fragmentTangentPlane - dot(fragmentPosition.xyz, fragmentNormal);
  receiverBulge = max(gl_FrontFacing ? height : -height, 0.0);
#endif
}
