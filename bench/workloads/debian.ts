/* The Debian archive, as `apt-cache dumpavail` lists it: a large graph with long cycles that we did not design. */
import { execFileSync } from 'node:child_process';
import * as k from 'knotwork';
import { values } from '../../spec/support/same-graph.js';
import type { Classes } from '../peers.js';

export class Maintainer {
  packages: DebianPackage[] = [];
  constructor(public name: string) {}
}
export class Dependency {
  constructor(
    readonly target: DebianPackage,
    readonly kind: string,
    readonly constraint: string | null,
  ) {}
}
export class DebianPackage {
  depends: Dependency[] = [];
  dependents: DebianPackage[] = [];
  constructor(
    public name: string,
    public version: string,
    public section: string,
    public size: number,
    public summary: string,
    public maintainer: Maintainer,
  ) {}
}
values.add(Dependency);

export const codecs = [
  k.entity(Maintainer, {
    name: 'Maintainer',
    fields: { name: k.string, packages: k.array(DebianPackage) },
  }),
  k.value(Dependency, {
    name: 'Dependency',
    fields: { target: DebianPackage, kind: k.string, constraint: k.nullable(k.string) },
    create: (f) => new Dependency(f.target, f.kind, f.constraint),
  }),
  k.entity(DebianPackage, {
    name: 'DebianPackage',
    fields: {
      name: k.string,
      version: k.string,
      section: k.string,
      size: k.integer,
      summary: k.string,
      maintainer: Maintainer,
      depends: k.array(Dependency),
      dependents: k.array(DebianPackage),
    },
  }),
];

export const type = k.array(DebianPackage);

export const classes: Classes = { entities: { Maintainer, DebianPackage, Dependency }, values: {} };

const KINDS = ['Pre-Depends', 'Depends', 'Recommends', 'Suggests'];

/** Every package that APT knows of. It needs Debian or Ubuntu, after `apt-get update`. */
export function debianArchive(): DebianPackage[] {
  const listing = execFileSync('apt-cache', ['dumpavail'], {
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  });
  const maintainers = new Map<string, Maintainer>();
  const packages = new Map<string, [DebianPackage, string[]]>();
  for (const stanza of listing.split('\n\n')) {
    // A copy, since a slice would keep the whole listing in memory.
    const field = (name: string) =>
      Buffer.from(new RegExp(`^${name}: (.*)`, 'm').exec(stanza)?.[1] ?? '').toString();
    const [name, owner] = [field('Package'), field('Maintainer')];
    if (!name || packages.has(name)) continue;
    if (!maintainers.has(owner)) maintainers.set(owner, new Maintainer(owner));
    const maintainer = maintainers.get(owner)!;
    const [version, section, summary] = ['Version', 'Section', 'Description'].map(field);
    const made = new DebianPackage(name, version, section, +field('Size'), summary, maintainer);
    maintainer.packages.push(made);
    packages.set(name, [made, KINDS.map(field)]);
  }
  for (const [owner, lists] of packages.values()) {
    for (const [index, list] of lists.entries()) {
      for (const [, name, constraint] of list.matchAll(
        /([a-z\d][\w.+-]*)(?::\w+)?(?: \((.*?)\))?/g,
      )) {
        // A virtual package has no entry.
        const target = packages.get(name)?.[0];
        if (!target) continue;
        owner.depends.push(new Dependency(target, KINDS[index], constraint ?? null));
        target.dependents.push(owner);
      }
    }
  }
  if (packages.size < 10_000) throw new Error('APT has no package lists. Run apt-get update.');
  return [...packages.values()].map(([made]) => made);
}
