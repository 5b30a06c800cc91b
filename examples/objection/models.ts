// The application's own classes. Nothing here knows of Backdesk.
import { hash } from 'bcryptjs';
import { Model, type QueryBuilder, type RelationMappings } from 'objection';

const BCRYPT_ROUNDS = 10;

class Stamped extends Model {
  declare createdAt: string;
  declare updatedAt: string;

  override $beforeInsert(): void | Promise<void> {
    this.createdAt = this.updatedAt = new Date().toISOString();
  }

  override $beforeUpdate(): void | Promise<void> {
    this.updatedAt = new Date().toISOString();
  }
}

export class Author extends Stamped {
  static override tableName = 'authors';

  static override jsonSchema = {
    type: 'object',
    required: ['name', 'email', 'password'],
    properties: {
      name: { type: 'string', minLength: 2 },
      email: { type: 'string', format: 'email' },
      password: { type: 'string', minLength: 8 },
      role: { type: 'string', enum: ['writer', 'editor'], default: 'writer' },
    },
  };

  static override relationMappings = (): RelationMappings => ({
    articles: {
      relation: Model.HasManyRelation,
      modelClass: Article,
      join: { from: 'authors.id', to: 'articles.writtenBy' },
    },
  });

  declare password?: string;
  declare passwordHash: string;

  override async $beforeInsert(): Promise<void> {
    await super.$beforeInsert();
    await this.#hashPassword();
  }

  override async $beforeUpdate(): Promise<void> {
    await super.$beforeUpdate();
    await this.#hashPassword();
  }

  async #hashPassword(): Promise<void> {
    if (this.password) this.passwordHash = await hash(this.password, BCRYPT_ROUNDS);
    delete this.password;
  }
}

export class Article extends Stamped {
  static override tableName = 'articles';

  static override jsonSchema = {
    type: 'object',
    required: ['title', 'writtenBy'],
    properties: { title: { type: 'string', minLength: 1, maxLength: 80 }, writtenBy: { type: 'integer' } },
  };

  static override relationMappings = (): RelationMappings => ({
    author: {
      relation: Model.BelongsToOneRelation,
      modelClass: Author,
      join: { from: 'articles.writtenBy', to: 'authors.id' },
    },
    topics: {
      relation: Model.ManyToManyRelation,
      modelClass: Topic,
      join: {
        from: 'articles.id',
        through: { from: 'articleTopics.article', to: 'articleTopics.topic' },
        to: 'topics.id',
      },
    },
  });

  static override modifiers = {
    published: (query: QueryBuilder<Article>) => query.whereNotNull('publishedOn'),
  };

  declare title: string;
  declare permalink: string;
  declare publishedOn: string | null;

  override async $beforeInsert(): Promise<void> {
    await super.$beforeInsert();
    this.permalink = `/${this.title.toLowerCase().replace(/\W+/g, '-')}`;
  }
}

export class Topic extends Model {
  static override tableName = 'topics';
}
