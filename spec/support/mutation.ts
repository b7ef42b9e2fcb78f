const PIECES = [
  '<',
  '>',
  '/',
  '</',
  '/>',
  '&',
  ';',
  '#',
  '"',
  "'",
  '=',
  ' ',
  '\n',
  '\r',
  ':',
  '?',
  '!',
  '-',
  '--',
  ']',
  ']]>',
  '<![CDATA[',
  '<!--',
  '-->',
  '<?p',
  '?>',
  '&amp;',
  '&#x41;',
  '&#1;',
  'a',
  'é',
  '\0',
  '\ufffe',
  '<a>',
  '</a>',
  '<a/>',
  ' a="1"',
  ' xmlns:k="u"',
  ' xmlns=""',
  'xml',
  ' k:id="1"',
  ' k:ref="1"',
  ' k:type="array"',
  ' k:type="Map"',
  ' k:wrapped="true"',
  '<k:value/>',
  '<k:defs/>',
  '{',
  '}',
  '[',
  ',',
  '\\',
  '0',
  '1',
  '9007199254740993',
  '.',
  'e',
  'null',
  '"$id":"1",',
  '"$ref":"2"',
  '"$type":"Set",',
  '"$values":[],',
];

/** Inserts, copies and deletes pieces of a document's text. */
export function mutate(text: string, random: (bound: number) => number): string {
  for (let edits = 1 + random(3); edits--;) {
    const at = random(text.length + 1);
    const from = random(text.length + 1);
    const inserted = [PIECES[random(PIECES.length)], text.slice(from, from + random(40)), ''][
      random(3)
    ];
    text = text.slice(0, at) + inserted + text.slice(at + [0, 0, 1, random(20)][random(4)]);
  }
  // saxes does not look for half of a surrogate pair.
  return text.replace(/\p{Surrogate}/gu, '?');
}

/** Moves, copies and replaces parts of wire data, which keeps it JSON but little else. */
export function scramble(wire: unknown, random: (bound: number) => number): unknown {
  const root = { wire };
  const slots: [any, string][] = [];
  const collect = (owner: any) => {
    for (const key of Object.keys(owner)) {
      slots.push([owner, key]);
      if (typeof owner[key] === 'object' && owner[key]) collect(owner[key]);
    }
  };
  collect(root);
  for (let edits = 1 + random(3); edits--;) {
    const [[owner, key], [other, otherKey]] = [
      slots[random(slots.length)],
      slots[random(slots.length)],
    ];
    const copy = JSON.parse(JSON.stringify(other[otherKey] ?? null));
    const reference = { $ref: `${1 + random(4)}` };
    if (random(3) || Array.isArray(owner))
      owner[key] = [copy, reference, reference, null, {}, []][random(6)];
    else
      owner[['$id', '$type', '$value', '$values', otherKey][random(5)]] = random(2)
        ? copy
        : reference.$ref;
  }
  return root.wire;
}
