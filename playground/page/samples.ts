/** Payloads to try, by the names under which the page lists them. The page opens with the first. */
export const SAMPLES: Record<string, string> = {
  'A shop, in JSON': `{
  "$id": "1", "$type": "Customer",
  "name": "Ada",
  "orders": [
    {
      "$type": "Order", "number": 1001,
      "customer": { "$ref": "1" },
      "product": {
        "$id": "2", "$type": "Product",
        "name": "Rope", "cents": 1250
      }
    },
    {
      "$type": "Order", "number": 1002,
      "customer": { "$ref": "1" },
      "product": { "$ref": "2" },
      "gift": { "$type": "Card", "text": "For Bo" }
    }
  ]
}`,
  'A team, in XML': `<Team xmlns:k="urn:knotwork" k:id="1" k:type="Team">
  <name>Core</name>
  <members k:type="array">
    <Member k:id="2" k:type="Member">
      <name>Ada</name>
      <team k:ref="1"/>
    </Member>
    <Member k:type="Member">
      <name>Bo</name>
      <mentor k:ref="2"/>
      <team k:ref="1"/>
    </Member>
  </members>
</Team>`,
  'Built-in types': `{
  "title": "Spring sale",
  "starts": { "$type": "Date", "$value": "2026-03-01T09:00:00.000Z" },
  "tags": { "$type": "Set", "$values": ["rope", "twine"] },
  "views": { "$type": "bigint", "$value": "9007199254740993" },
  "offer": { "product": "Rope", "price": 19.90 }
}`,
  'JSON with issues': `{
  "$id": "1", "$type": "Customer",
  "since": { "$type": "Date", "$value": "last May" },
  "orders": [
    { "$id": "2", "number": 1001 },
    { "$id": "2", "number": 1002 }
  ],
  "points": { "$type": "bigint", "$value": "many" }
}`,
  'JSOG, from Jackson': `{
  "@id": "1",
  "name": "Ada",
  "friend": {
    "@id": "2",
    "name": "Bo",
    "friend": { "@ref": "1" }
  }
}`,
  'DataContract, from .NET': `<Employee z:Id="i1"
    xmlns="http://schemas.datacontract.org/2004/07/Staff"
    xmlns:z="http://schemas.microsoft.com/2003/10/Serialization/">
  <Department z:Id="i2">
    <Head z:Ref="i1"/>
    <Name>Research</Name>
  </Department>
  <Name>Ada</Name>
</Employee>`,
  'XStream, from Java': `<author>
  <name>Ada</name>
  <book>
    <title>Notes</title>
    <author reference="../.."/>
  </book>
</author>`,
};
