import type { Server } from 'node:http';
import {
  type DynamicModule,
  type FactoryProvider,
  Inject,
  type ModuleMetadata,
  type OnModuleInit,
} from '@nestjs/common';
import { APP_FILTER, HttpAdapterHost } from '@nestjs/core';
import { admitFormats, keepBodies } from './bodies.js';
import { Exchanges, type KnotworkOptions } from './exchange.js';
import { ProblemFilter } from './filter.js';

/** Options that other providers go into, such as the repositories behind lookups. */
export interface KnotworkAsyncOptions extends Pick<ModuleMetadata, 'imports'> {
  readonly inject?: FactoryProvider['inject'];
  readonly useFactory: (...injected: never[]) => KnotworkOptions | Promise<KnotworkOptions>;
}

/** Import it once, in the root module. The decorators then work in every controller. */
export class KnotworkModule {
  static forRoot(options: KnotworkOptions): DynamicModule {
    return KnotworkModule.forRootAsync({ useFactory: () => options });
  }

  static forRootAsync({ imports, inject, useFactory }: KnotworkAsyncOptions): DynamicModule {
    return {
      module: KnotworkModule,
      global: true,
      imports,
      providers: [
        {
          provide: Exchanges,
          inject,
          useFactory: async (...injected: never[]) => new Exchanges(await useFactory(...injected)),
        },
        {
          provide: APP_FILTER,
          inject: [Exchanges, HttpAdapterHost],
          useFactory: (exchanges: Exchanges, adapters: HttpAdapterHost) =>
            new ProblemFilter(exchanges, adapters),
        },
        BodyAccess,
      ],
      exports: [Exchanges],
    };
  }
}

/** Makes the bytes of bodies reach the decorators. */
class BodyAccess implements OnModuleInit {
  constructor(
    readonly exchanges: Exchanges,
    readonly adapters: HttpAdapterHost,
  ) {}

  onModuleInit(): void {
    const { service } = this.exchanges;
    const { httpAdapter } = this.adapters;
    // An application that serves no HTTP has none.
    if (!httpAdapter) return;
    keepBodies(httpAdapter.getHttpServer() as Server, service.limit());
    if (httpAdapter.getType() === 'fastify') admitFormats(httpAdapter.getInstance(), service);
  }
}
Inject(Exchanges)(BodyAccess, undefined, 0);
Inject(HttpAdapterHost)(BodyAccess, undefined, 1);
