import assert from 'node:assert/strict';
import * as k from 'knotwork';
import { Encode, KnotworkModule } from 'knotwork/nest';
import { Controller, Get, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';

class Clock {
  now() {
    return { at: new Date(0), secret: 1 };
  }
}
const method = [Clock.prototype, 'now', Object.getOwnPropertyDescriptor(Clock.prototype, 'now')];
Encode(k.object({ at: k.dateOnly }))(...method);
Get()(...method);
Controller()(Clock);

class Root {}
const imports = [KnotworkModule.forRoot({ serializer: k.createSerializer() })];
Module({ imports, controllers: [Clock] })(Root);

const app = await NestFactory.create(Root, { logger: false });
await app.listen(0, '127.0.0.1');
assert.equal(await (await fetch(await app.getUrl())).text(), '{"at":"1970-01-01"}');
await app.close();
