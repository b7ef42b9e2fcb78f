import * as k from 'knotwork';

export class Dept {
  Name = 'Ops';
  Staff: Emp[] = [];
  Head!: Emp;
  Tags = ['a', 'b'];
}
export class Emp {
  Note: string | null = null;
  constructor(
    public Name: string,
    public Dept: Dept,
    public Hired: Date,
    public Pay: string,
  ) {}
}
export class Mgr extends Emp {
  Level = 3;
}

const xml = { namespace: 'http://schemas.datacontract.org/2004/07/Shop' };
export const contracts = k.createSerializer().register(
  k.entity(Dept, {
    name: 'Dept',
    xml,
    fields: { Name: k.string, Staff: k.array(Emp), Head: Emp, Tags: k.array(k.string) },
  }),
  k.entity(Emp, {
    name: 'Emp',
    xml,
    fields: {
      Name: k.string,
      Dept,
      Hired: k.dateAssumingUtc,
      Pay: k.decimal,
      Note: k.nullable(k.string),
    },
  }),
  k.entity(Mgr, { name: 'Mgr', fields: { Level: k.integer } }),
);

/** A department whose head is also its first member of staff. */
export function department(): Dept {
  const dept = new Dept();
  dept.Head = new Mgr('Ida', dept, new Date('2020-01-02T03:04:05Z'), '12.50');
  dept.Staff = [dept.Head, new Emp('Jo', dept, new Date('2021-01-02T03:04:05Z'), '7')];
  return dept;
}

export class Team {
  name = 'Core';
  members: Member[] = [];
  lead!: Member;
}
export class Member {
  constructor(
    public name: string,
    public team: Team,
  ) {}
}
export class Coach extends Member {
  years = 4;
}

export const club = k.createSerializer().register(
  k.entity(Team, {
    name: 'team',
    fields: { name: k.string, members: k.array(Member), lead: Member },
  }),
  k.entity(Member, { name: 'member', fields: { name: k.string, team: Team } }),
  k.entity(Coach, { name: 'coach', fields: { years: k.integer } }),
);

/** A team whose lead is its first member. */
export function core(): Team {
  const team = new Team();
  team.members = [(team.lead = new Member('Ida', team)), new Coach('Jo', team)];
  return team;
}
