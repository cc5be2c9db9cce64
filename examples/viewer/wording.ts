/** What the panel calls the owners of the renderer's components. */
const SUBJECTS: Record<string, string | undefined> = {
  Multiview: 'The 3D display',
  Camera: 'The camera',
  Environment: 'The sky',
  Animator: 'The animation',
  AmbientOcclusion: 'Occlusion',
}

/** The renderer speaks of entities and functions. An artist knows a model's parts by their names. */
export function forArtists(message: string, nameOf: (entity: number) => string | undefined): string {
  const part = (entity: string): string => {
    const name = nameOf(Number(entity))
    return name ? `the part '${name}'` : 'a part of the model'
  }
  const text = message
    .replace(/^[a-z]+[A-Z]\w*: /, '')
    .replace(/\b(\w+) on entity (\d+)/g, (_, component: string, entity: string) => SUBJECTS[component] ?? part(entity))
    .replace(/\bentity (\d+)/gi, (_, entity: string) => part(entity))
  return text === message ? text : text[0].toUpperCase() + text.slice(1)
}

/** `a, b and c`, or `a, b, c, d and 7 more`. */
export function listOf(names: readonly string[]): string {
  const shown = names.length > 5 ? [...names.slice(0, 4), `${names.length - 4} more`] : names
  return new Intl.ListFormat('en-GB').format(shown)
}

/** `1 clip`, `3 clips`. */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`
}
