import ts from 'typescript'
import { isOwn } from './declarations.ts'

/**
 * Which way a value travels. `in`: a game makes it, so all that was accepted must still be, and nothing more be
 * required. `out`: the package makes it, so it must still be what a game expects. `held`: like `in`, for a value that a
 * game stores in a field or names the type of, which may have gained members.
 */
export type Flow = 'in' | 'out' | 'held'

const ABSENT = ts.TypeFlags.Null | ts.TypeFlags.Undefined

/**
 * Compares released types with current ones. The compiler's assignability decides for primitives and libraries' types.
 * The package's own are walked member by member: whole, they would pass with an optional member removed, and fail
 * when a material gains a field.
 */
export class Comparison {
  /** The types that the package's functions return. No game writes one out by hand. */
  private readonly products = new Set<ts.Type>()
  private readonly results = new Map<ts.Type, Map<ts.Type, Partial<Record<Flow, string[]>>>>()

  constructor(
    private readonly checker: ts.TypeChecker,
    released: readonly ts.Symbol[],
  ) {
    for (const symbol of released.filter(({ flags }) => flags & ts.SymbolFlags.Function)) {
      for (const signature of checker.getTypeOfSymbol(symbol).getCallSignatures()) {
        const product = checker.getAwaitedType(signature.getReturnType())
        if (product && this.isWalked(product)) this.products.add(product)
      }
    }
  }

  /** A sentence for each way in which `after` breaks the promise of `before`. */
  of(before: ts.Type, after: ts.Type, flow: Flow, name: string): string[] {
    return [...new Set(this.compare(before, after, flow))].map((fault) => name + fault)
  }

  /** Each fault starts with the rest of its path. */
  private compare(before: ts.Type, after: ts.Type, flow: Flow): string[] {
    if (before === after) return []
    if (this.products.has(before) || (!before.isUnion() && before.getProperty('kind'))) flow = 'out'
    const known = this.results.get(before) ?? new Map<ts.Type, Partial<Record<Flow, string[]>>>()
    const results = known.get(after) ?? {}
    this.results.set(before, known.set(after, results))
    if (!results[flow]) {
      // A type that contains itself finds this empty list, and stops.
      results[flow] = []
      results[flow] = this.compareAnew(before, after, flow)
    }
    return results[flow] ?? []
  }

  private compareAnew(before: ts.Type, after: ts.Type, flow: Flow): string[] {
    const { checker } = this
    if (before.isUnion() || after.isUnion()) return this.unions(before, after, flow)
    if (this.isWalked(before) && this.isWalked(after)) {
      return [...this.members(before, after, flow), ...this.calls(before, after, flow)]
    }
    const [from, to] = flow === 'out' ? [after, before] : [before, after]
    const [container, other] = [before, after].map((type) => (type as ts.TypeReference).target)
    const loosened = checker.isArrayType(from) && checker.isArrayType(to) && to.symbol.name === 'ReadonlyArray'
    if (container && (container === other || loosened)) {
      const [items, now] = [before, after].map((type) => checker.getTypeArguments(type as ts.TypeReference))
      const writable = before.symbol?.name === 'Array'
      return items.flatMap((item, i) => below('[]', this.slot(item, now[i], flow, writable)))
    }
    return checker.isTypeAssignableTo(from, to) ? [] : [this.changed(before, after)]
  }

  /** A choice may gain options. What a game receives may not become a choice, or become absent. */
  private unions(before: ts.Type, after: ts.Type, flow: Flow): string[] {
    const [old, now] = [before, after].map((type) => (type.isUnion() ? type.types : [type]))
    const [present, presentNow] = [old, now].map((types) => types.filter(({ flags }) => !(flags & ABSENT)))
    const faultsOf = (option: ts.Type): string[] => {
      if (now.some((other) => this.compare(option, other, flow).length === 0)) return []
      const nameOf = (type: ts.Type): string => this.checker.typeToString(type)
      const heir = presentNow.find((other) => nameOf(other) === nameOf(option) || presentNow.length === 1)
      return heir && this.isWalked(heir) ? this.compare(option, heir, flow) : [this.changed(before, after)]
    }
    if (flow !== 'out') return old.flatMap(faultsOf)
    const wasChoice = present.length > 1 && !present.every(({ flags }) => flags & ts.TypeFlags.BooleanLiteral)
    const gained = now.filter((other) => old.every((option) => this.compare(option, other, flow).length > 0))
    if (gained.length === 0) return []
    const lost = present.flatMap(faultsOf)
    if (lost.length > 0) return lost
    return wasChoice && !gained.some(({ flags }) => flags & ABSENT) ? [] : [this.changed(before, after)]
  }

  private members(before: ts.Type, after: ts.Type, flow: Flow): string[] {
    const { checker } = this
    const faults = before.getProperties().flatMap((member) => {
      const now = after.getProperty(member.name)
      if (!now) return [`.${member.name} is gone.`]
      if (flow !== 'out' && isOptional(member) && !isOptional(now)) return [`.${member.name} is now required.`]
      if (flow === 'out' && isWritable(member) && isReadonly(now)) return [`.${member.name} is now read-only.`]
      const [type, typeNow] = [member, now].map((symbol) => checker.getTypeOfSymbol(symbol))
      return below(`.${member.name}`, this.slot(type, typeNow, flow, isWritable(member)))
    })
    for (const member of flow === 'in' ? after.getProperties() : []) {
      if (!isOptional(member) && !before.getProperty(member.name)) faults.push(`.${member.name} is new, and required.`)
    }
    const [item, itemNow] = [before, after].map((type) => type.getStringIndexType())
    if (item) faults.push(...(itemNow ? below('[]', this.compare(item, itemNow, flow)) : [this.changed(before, after)]))
    return faults
  }

  /** A field or an array's item. A game may write to one that it was handed, as it does to a component's column. */
  private slot(before: ts.Type, after: ts.Type, flow: Flow, writable: boolean): string[] {
    const written = flow === 'out' && writable ? this.compare(before, after, 'held') : []
    return [...this.compare(before, after, flow), ...written]
  }

  private calls(before: ts.Type, after: ts.Type, flow: Flow): string[] {
    return before.getCallSignatures().flatMap((signature) => {
      const overloads = after.getCallSignatures().map((now) => this.call(signature, now, flow))
      return overloads.sort((a, b) => a.length - b.length)[0] ?? [' can no longer be called.']
    })
  }

  /** With `out`, the function is the package's and a game calls it. Otherwise it is a game's callback. */
  private call(before: ts.Signature, after: ts.Signature, flow: Flow): string[] {
    const { checker } = this
    const faults = before.parameters.flatMap(({ name }, i) => {
      if (i >= after.parameters.length) return [`(${name}) is gone.`]
      const [type, now] = [before, after].map(({ parameters }) => checker.getTypeOfSymbol(parameters[i]))
      return below(`(${name})`, this.compare(type, now, flow === 'out' ? 'in' : 'out'))
    })
    if (flow === 'out' && this.required(after) > this.required(before)) faults.push('() needs more arguments.')
    if (flow === 'out' && before.getReturnType().flags & ts.TypeFlags.Void) return faults
    return [...faults, ...below('()', this.compare(before.getReturnType(), after.getReturnType(), flow))]
  }

  private required({ parameters }: ts.Signature): number {
    const nodes = parameters.map(({ valueDeclaration }) => valueDeclaration as ts.ParameterDeclaration)
    return nodes.filter((node) => !this.checker.isOptionalParameter(node) && !node.dotDotDotToken).length
  }

  private isWalked(type: ts.Type): boolean {
    if (type.isIntersection()) return type.types.every(({ flags }) => flags & ts.TypeFlags.Object)
    if (!(type.flags & ts.TypeFlags.Object)) return false
    return Boolean(
      (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Mapped || type.symbol?.declarations?.some(isOwn),
    )
  }

  private changed(before: ts.Type, after: ts.Type): string {
    const [was, is] = [before, after].map((type) =>
      this.checker.typeToString(type, undefined, ts.TypeFormatFlags.InTypeAlias),
    )
    return ` was ${was}, and is ${is}.`
  }
}

function below(step: string, faults: string[]): string[] {
  return faults.map((fault) => step + fault)
}

function isOptional(member: ts.Symbol): boolean {
  return Boolean(member.flags & ts.SymbolFlags.Optional)
}

function isReadonly({ declarations = [] }: ts.Symbol): boolean {
  return declarations.some((node) => ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Readonly)
}

/** A member of a mapped type, such as `Readonly<T>`, has no declaration of its own, and counts as not writable. */
function isWritable(member: ts.Symbol): boolean {
  return Boolean(member.flags & ts.SymbolFlags.Property && member.valueDeclaration) && !isReadonly(member)
}
