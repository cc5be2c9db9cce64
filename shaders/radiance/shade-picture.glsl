// A material whose light comes from pictures of a ball. It answers neither lights nor the environment.
#include "./sphere-map.glsl"

// A matcap's own image, or else the blend of the photographs.
uniform sampler2D ballPicture;
uniform bool ballMirrors;

vec3 radianceDirect(Surface s, vec3 toLight, vec3 toEye) {
  return vec3(0.0);
}

void radianceIndirect(Surface s, vec3 toEye, out vec3 diffuse, out vec3 specular) {
  specular = vec3(0.0);
#ifdef MATCAP
  // The picture faces each pixel's own ray, so a ball at the edge of a wide view still shows all of it.
  vec3 right = normalize(cross(transpose(mat3(view.viewFromWorld))[1], toEye));
  vec2 disc = vec2(dot(s.normal, right), dot(s.normal, cross(toEye, right)));
  disc *= min(1.0, PICTURE_REACH / max(length(disc), 1e-6));
  diffuse = s.baseColor * texture(ballPicture, ballCoordinate(disc)).rgb;
#else
  diffuse = s.baseColor * readOctahedral(ballPicture, ballMirrors ? reflect(-toEye, s.normal) : s.normal).rgb;
#endif
}
