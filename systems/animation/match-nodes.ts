import { ancestorsOf, type Nodes } from './rest-pose.ts'

/** Ways to spell a node's name, from the strictest. The first under which a name has a match is used. */
const SPELLINGS: ((name: string, prefix: string) => string)[] = [
  (name) => name,
  withoutNamespace,
  (name) => plain(withoutNamespace(name)),
  (name, prefix) => plain(name.startsWith(prefix) ? name.slice(prefix.length) : name),
  // Blender numbers a repeated name `.001`, and Sketchfab numbers every joint `_01`, `_02` and so on.
  (name) => plain(withoutNamespace(name).replace(/(\.\d{3}|_0\d+)$/, '')),
]

/** Per node of `from`, the node of `to` that is the same part of the rig, or −1. No node is given out twice. */
export function matchNodes(from: Nodes, to: Nodes): number[] {
  const matches = from.map(() => -1)
  const taken = new Set<number>()
  const [ours, theirs] = [traitsOf(from), traitsOf(to)]

  /** Among nodes of one name, the right one has the same ancestors, and is a joint if the other is. */
  const likeness = (a: number, b: number): number => {
    const shared = ours.lineage(a).filter((name, i) => name === theirs.lineage(b)[i]).length
    const sameDepth = ours.lineage(a).length === theirs.lineage(b).length
    const joint = ours.joints.size === 0 || ours.joints.has(a)
    return 4 * shared + 2 * Number(joint === theirs.joints.has(b)) + Number(sameDepth)
  }

  for (const spell of SPELLINGS) {
    const named = new Map<string, number[]>()
    to.forEach(({ name }, node) => {
      const key = spell(name, theirs.prefix)
      if (key && !taken.has(node)) named.set(key, [...(named.get(key) ?? []), node])
    })
    const pairs = from.flatMap(({ name }, a) =>
      matches[a] >= 0 ? [] : (named.get(spell(name, ours.prefix)) ?? []).map((b) => [a, b, likeness(a, b)]),
    )
    for (const [a, b] of pairs.sort((p, q) => q[2] - p[2])) {
      if (matches[a] < 0 && !taken.has(b)) taken.add((matches[a] = b))
    }
  }
  return matches
}

export function jointsOf(nodes: Nodes): Set<number> {
  return new Set([...new Set(nodes.map(({ skin }) => skin))].flatMap((skin) => skin?.joints ?? []))
}

function traitsOf(nodes: Nodes): { joints: Set<number>; prefix: string; lineage: (node: number) => string[] } {
  const lineages: string[][] = []
  return {
    joints: jointsOf(nodes),
    prefix: prefixOf(nodes),
    lineage: (node) =>
      (lineages[node] ??= ancestorsOf(nodes, node).map((above) => plain(withoutNamespace(nodes[above].name)))),
  }
}

/** The first word that most of the joints' names begin with, such as `Bip01 ` or `Character1_`; or else nothing. */
function prefixOf(nodes: Nodes): string {
  const joints = jointsOf(nodes)
  const words = nodes
    .filter((_, node) => joints.size === 0 || joints.has(node))
    .map(({ name }) => /^.+?[ _.:|-]/.exec(name)?.[0])
  const counts = new Map<string | undefined, number>()
  for (const word of words) counts.set(word, (counts.get(word) ?? 0) + 1)
  return [...counts].find(([, count]) => count > 0.6 * words.length)?.[0] ?? ''
}

/** Some tools drop the colon from Mixamo's namespace, or make it an underscore. */
function withoutNamespace(name: string): string {
  return name.replace(/^.*[:|]|^mixamorig\d*_?/i, '')
}

function plain(name: string): string {
  return name.toLowerCase().replace(/[ _.-]/g, '')
}
