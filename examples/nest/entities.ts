import { Column, Entity, ManyToOne, OneToMany, PrimaryGeneratedColumn } from 'typeorm';

@Entity()
export class Author {
  @PrimaryGeneratedColumn() id!: number;
  @Column('text') name!: string;
  @Column('text', { nullable: true }) email!: string | null;
  @OneToMany(() => Book, (book) => book.author) books!: Book[];
}

@Entity()
export class Book {
  @PrimaryGeneratedColumn() id!: number;
  @Column('text') title!: string;
  @Column('text') price!: string;
  @Column('datetime') added: Date = new Date();
  @Column('integer') authorId!: number;
  @ManyToOne(() => Author, (author) => author.books, { nullable: false }) author!: Author;
}
