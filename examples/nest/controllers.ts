import {
  Controller,
  Get,
  Inject,
  NotFoundException,
  Param,
  ParseIntPipe,
  Patch,
  Post,
} from '@nestjs/common';
import { ApiParam } from '@nestjs/swagger';
import type * as k from 'knotwork';
import {
  type ApplyPatch,
  DecodeBody,
  DecodePatch,
  DecodeQuery,
  Encode,
  Expand,
} from 'knotwork/nest';
import { typeormRelations } from 'knotwork/typeorm';
import { DataSource, In } from 'typeorm';
import { Books, Search } from './codecs.js';
import { Author, Book } from './entities.js';

const edit = { view: 'edit' };
const ById = ApiParam({ name: 'id', type: 'integer' });

@Controller('books')
export class BooksController {
  constructor(@Inject(DataSource) private readonly db: DataSource) {}

  @Get()
  @Encode(Books, { allow: ['author'] })
  list(@DecodeQuery(Search) search: k.Infer<typeof Search>, @Expand() expand: string[]) {
    return this.db.manager.find(Book, {
      where: search.author.length ? { authorId: In(search.author) } : {},
      relations: typeormRelations(expand),
      order: { id: 'ASC' },
      take: search.limit,
    });
  }

  @Get(':id')
  @ById
  @Encode(Book, { allow: ['author.books'] })
  async get(@Param('id', ParseIntPipe) id: number, @Expand() expand: string[] = []) {
    const relations = typeormRelations(expand);
    return found(await this.db.manager.findOne(Book, { where: { id }, relations }));
  }

  @Post()
  @Encode(Book)
  create(@DecodeBody(Book, edit) book: Book) {
    return this.db.manager.save(book);
  }

  @Patch(':id')
  @ById
  @Encode(Book)
  async update(
    @Param('id', ParseIntPipe) id: number,
    @DecodePatch(Book, edit) patch: ApplyPatch<Book>,
  ) {
    return this.db.manager.save(await patch(await this.get(id)));
  }
}

@Controller('authors')
export class AuthorsController {
  constructor(@Inject(DataSource) private readonly db: DataSource) {}

  @Get(':id')
  @ById
  @Encode(Author, { allow: ['books'] })
  async get(@Param('id', ParseIntPipe) id: number, @Expand() expand: string[]) {
    const relations = typeormRelations(expand);
    return found(await this.db.manager.findOne(Author, { where: { id }, relations }));
  }

  @Post()
  @Encode(Author)
  create(@DecodeBody(Author, edit) author: Author) {
    return this.db.manager.save(author);
  }
}

function found<T>(row: T | null): T {
  if (!row) throw new NotFoundException('There is no such record');
  return row;
}
