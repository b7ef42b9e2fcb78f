import * as k from 'knotwork';
import type { JacksonClassOptions, JacksonOptions } from 'knotwork/dialects';

export class Vehicle {
  plate?: string = 'K1';
}
export class Van extends Vehicle {
  load = 3;
}
export class Bus extends Vehicle {
  seats = 40;
}
export class Shelf {
  label = 'A';
  jars: Jar[] = [];
}
export class Jar {
  spice = 'cumin';
  shelf: Shelf | null = null;
}

export const fleet = k
  .createSerializer()
  .register(
    k.entity(Vehicle, { name: 'Vehicle', fields: { plate: k.optional(k.string) } }),
    k.entity(Van, { name: 'Van', fields: { load: k.integer } }),
    k.entity(Bus, { name: 'Bus', fields: { seats: k.integer } }),
    k.entity(Shelf, { name: 'Shelf', fields: { label: k.string, jars: k.array(Jar) } }),
    k.entity(Jar, { name: 'Jar', fields: { spice: k.string, shelf: k.nullable(Shelf) } }),
  );

/** The options for vehicles with these annotations, and no ids. */
export const vehicles = (given: JacksonClassOptions): JacksonOptions => ({
  ids: 'none',
  types: { Van: 'van', Bus: 'bus' },
  classes: { Vehicle: given },
});

export const PANTRY: JacksonOptions = {
  ids: 'none',
  classes: { Jar: { fields: { shelf: { backReference: 'jars' } } } },
};

export function pantry(): Shelf {
  const shelf = new Shelf();
  shelf.jars.push(Object.assign(new Jar(), { shelf }));
  return shelf;
}
