import 'reflect-metadata';
import { type INestApplication, Module } from '@nestjs/common';
import { type AbstractHttpAdapter, NestFactory } from '@nestjs/core';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { jsonFormat } from 'knotwork';
import { completeDocument, KnotworkModule } from 'knotwork/nest';
import { xml } from 'knotwork/xml';
import { DataSource, In } from 'typeorm';
import { serializer } from './codecs.js';
import { AuthorsController, BooksController } from './controllers.js';
import { Author, Book } from './entities.js';

async function openDatabase(): Promise<DataSource> {
  const db = new DataSource({ type: 'sqljs', entities: [Author, Book], synchronize: true });
  const { manager } = await db.initialize();
  const author = await manager.save(Author, { name: 'Ada', email: 'ada@example.com' });
  const added = new Date('2026-01-31T12:00:00Z');
  await manager.save(Book, [
    { title: 'Knots', price: '19.90', added, author },
    { title: 'Bends', price: '7.50', added, author },
  ]);
  return db;
}

@Module({ providers: [{ provide: DataSource, useFactory: openDatabase }], exports: [DataSource] })
class DatabaseModule {}

@Module({
  imports: [
    DatabaseModule,
    KnotworkModule.forRootAsync({
      imports: [DatabaseModule],
      inject: [DataSource],
      useFactory: ({ manager }: DataSource) => ({
        serializer,
        formats: [jsonFormat, xml],
        context: { authors: (ids: number[]) => manager.findBy(Author, { id: In(ids) }) },
      }),
    }),
  ],
  controllers: [BooksController, AuthorsController],
})
class LibraryModule {}

/** The application on either platform, with Swagger UI under /docs. */
export async function createApp(platform: AbstractHttpAdapter): Promise<INestApplication> {
  const app = await NestFactory.create(LibraryModule, platform, { logger: ['error', 'warn'] });
  const about = new DocumentBuilder().setTitle('Library').setVersion('1').build();
  const document = completeDocument(app, SwaggerModule.createDocument(app, about));
  SwaggerModule.setup('docs', app, document, { swaggerOptions: { validatorUrl: null } });
  return app;
}
