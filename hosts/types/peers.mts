/* The entry points that build on another library, whose own declarations are not ours to check. */
import * as t from 'io-ts';
import * as k from 'knotwork';
import { deriveCodecs } from 'knotwork/class-transformer';
import { pgType } from 'knotwork/drizzle';
import { createExpress } from 'knotwork/express';
import { createFastify } from 'knotwork/fastify';
import { fromIoTs, toIoTs } from 'knotwork/io-ts';
import { completeDocument, DecodeBody, Encode, KnotworkModule } from 'knotwork/nest';
import { typeormColumn } from 'knotwork/typeorm';

const serializer = k.createSerializer();
export const derive = (options: Parameters<typeof deriveCodecs>[1]) => deriveCodecs({}, options);
export const drizzle = pgType(serializer, k.date);
export const express = createExpress(serializer);
export const fastify = createFastify(serializer);
export const codecs = [fromIoTs(t.string), toIoTs(serializer, k.date)] as const;
export const nest = [KnotworkModule.forRoot({ serializer }), DecodeBody(k.date), Encode(k.date)];
export const swagger = (app: Parameters<typeof completeDocument>[0]) =>
  completeDocument(app, { openapi: '3.0.0', paths: {} });
export const typeorm = typeormColumn(serializer, k.date, { dialect: 'postgres' });
