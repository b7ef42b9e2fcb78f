/* A library of books on NestJS and TypeORM. Usage: npm run example:nest [-- fastify] */
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { createApp } from './app.js';

const app = await createApp(
  process.argv[2] === 'fastify' ? new FastifyAdapter() : new ExpressAdapter(),
);
await app.listen(process.env.PORT ?? 3000, '127.0.0.1');
const url = await app.getUrl();
const json = `-H 'content-type: application/json'`;

console.log(`Swagger UI is at ${url}/docs. Or try:

curl '${url}/books?author=1&expand=author'
curl '${url}/books/1?expand=author.books' -H 'accept: application/xml'
curl ${url}/books ${json} -d '{"title":"Hitches","price":12.50,"author":1}'
curl ${url}/books/1 ${json} -X PATCH -d '{"title":"More knots"}'`);
