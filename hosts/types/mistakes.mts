/* Each line that ends in a comment must be reported, with those words, and no other line. */
import * as k from 'knotwork';

class Team {
  size = 0;
}
class User {
  name = '';
  age = 0;
  nick?: string;
  boss: User | null = null;
  team!: Team;
}

k.entity(User, {
  name: 'User',
  fields: {
    nmae: k.string, // 'nmae' is not a public property of this class
    age: k.string, // 'age' holds other values than this type describes
    nick: k.string, // 'nick' may be undefined, so its type needs k.optional
    boss: User, // 'boss' may be null, so its type needs k.nullable
    team: () => User, // 'team' holds other values than this type describes
    name: k.string,
  },
});
k.entity(Team, {
  name: 'Team',
  fields: {},
  omit: [], // 'size' is in neither fields nor omit
});
k.entity(User, {
  name: 'User',
  fields: { name: k.string, age: k.integer },
  omit: ['nick', 'boss'], // 'team' is in neither fields nor omit
});
