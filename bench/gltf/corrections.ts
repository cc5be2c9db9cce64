// three.js takes short cuts that change its picture. Each correction here replaces one with the long way, inside
// three.js and with none of Relievo's code. The result is the referee for models on which the engines differ.
import * as THREE from 'three'

export interface Correction {
  name: string
  /** Rewrites the fragment shader of three.js's lit materials, with its includes resolved. */
  shader(source: string): string
}

function replaced(source: string, pattern: string | RegExp, text: string): string {
  const result = source.replace(pattern, text)
  if (result === source) throw new Error(`three.js's shader no longer holds ${pattern}.`)
  return result
}

/** The sky's light in a GGX lobe, from 256 samples of the visible normals (Dupuy and Benyoub, 2023). */
const SKY_INTEGRAL = `
vec3 getIBLRadiance(const in vec3 viewDir, const in vec3 normal, const in float roughness) {
  vec3 x = normalize(cross(normal, abs(normal.x) < 0.7 ? vec3(1, 0, 0) : vec3(0, 1, 0)));
  mat3 frame = mat3(x, cross(normal, x), normal);
  vec3 v = viewDir * frame, alpha = vec3(vec2(pow2(roughness)), 1.0);
  v.z = max(v.z, 1e-3);
  vec3 stretched = normalize(v * alpha);
  vec4 sum = vec4(0.0);
  for (float i = 0.5; i < 256.0; i++) {
    float z = mix(1.0, -stretched.z, i / 256.0), ring = sqrt(1.0 - z * z);
    vec3 l = reflect(-v, normalize((vec3(ring * cos(2.399963 * i), ring * sin(2.399963 * i), z) + stretched) * alpha));
    float weight = max(l.z, 0.0) / (abs(l.z) * length(v * alpha) + v.z * length(l * alpha));
    vec3 direction = envMapRotation * transformDirectionByInverseViewMatrix(frame * l, viewMatrix);
    sum += weight * vec4(textureLod(envMap, direction, roughnessToMip(0.25 * roughness)).rgb, 1.0);
  }
  return envMapIntensity * sum.rgb / max(sum.a, 1e-6);
}
vec3 prefilteredRadiance(`

export const CORRECTIONS: readonly Correction[] = [
  {
    // The clear colour is not tone-mapped, except where glass shows it. Khronos's curve takes 0.04 from dark colours.
    name: 'the backdrop keeps its colour behind glass',
    shader: (source) =>
      replaced(source, 'transmittance * transmittedLight.rgb', 'transmittance * (transmittedLight.rgb + 0.04)'),
  },
  {
    name: 'the sky by its integral',
    shader: (source) => replaced(source, 'vec3 getIBLRadiance(', SKY_INTEGRAL),
  },
  {
    // three.js adds the normal's turn per pixel to the roughness, against shimmer. Supersampling needs none of that.
    name: 'no added roughness',
    shader: (source) => replaced(source, /\+= geometryRoughness/g, '+= 0.0'),
  },
]

/** Applies corrections to a model that three.js has loaded. */
export function correct(root: THREE.Object3D, corrections: readonly Correction[]): void {
  root.traverse((object) => {
    if (!(object instanceof THREE.Mesh && object.material instanceof THREE.MeshStandardMaterial)) return
    object.material.customProgramCacheKey = (): string => corrections.map(({ name }) => name).join()
    object.material.onBeforeCompile = (program): void => {
      program.fragmentShader = corrections.reduce(
        (source, correction) => correction.shader(source),
        withIncludes(program.fragmentShader),
      )
    }
  })
}

function withIncludes(source: string): string {
  const chunks: Record<string, string> = THREE.ShaderChunk
  return source.replace(/#include <(\w+)>/g, (_, name: string) => withIncludes(chunks[name]))
}
