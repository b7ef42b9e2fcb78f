import type { INestApplicationContext } from '@nestjs/common';
import type { EncodeOptions } from '../../index.js';
import { createOpenApi, type OpenApi } from '../openapi/index.js';
import { Exchanges } from './exchange.js';
import { ROUTE, type Route, type Use } from './routes.js';

interface Operation {
  [ROUTE]?: () => Route;
  parameters?: object[];
  requestBody?: object;
  responses?: Record<string, { description?: string; content?: object }>;
}

/**
 * Fills in a document of `SwaggerModule.createDocument` with what the decorators read and write, and
 * makes it one of OpenAPI 3.1. What `@nestjs/swagger`'s own decorators say of a route is kept.
 */
export function completeDocument<
  D extends { openapi: string; paths: object; components?: { schemas?: object } },
>(app: INestApplicationContext, document: D): D {
  const { serializer, formats, references = 'none' } = app.get(Exchanges).options;
  const schemas = document.components?.schemas ?? {};
  const api = createOpenApi(serializer, { formats, references, taken: Object.keys(schemas) });
  const paths = Object.values(document.paths) as Record<string, Operation>[];
  for (const operation of paths.flatMap((path) => Object.values(path))) {
    const route = operation[ROUTE]?.();
    delete operation[ROUTE];
    if (route) complete(operation, route, api);
  }
  if (document.openapi.startsWith('3.0')) document.openapi = '3.1.0';
  document.components = {
    ...document.components,
    schemas: { ...schemas, ...api.components().schemas },
  };
  return document;
}

function complete(operation: Operation, route: Route, api: OpenApi): void {
  const { body, patch, query, response } = route;
  const parameters = (operation.parameters ??= []);
  const responses = (operation.responses ??= {});
  if (body) operation.requestBody ??= api.requestBody(body.type, viewOf(body));
  if (patch) operation.requestBody ??= api.patchBody(patch.type, viewOf(patch));
  if (query) parameters.push(...api.parameters(query.type, viewOf(query)));
  if (response) {
    const { type, expand = [], allow, maxDepth, references } = response;
    const options = { ...viewOf(response), expand: [...expand, ...(allow ?? [])] };
    if (allow) parameters.push(api.expandParameter({ ...viewOf(response), type, allow, maxDepth }));
    const status = Object.keys(responses).find((code) => code.startsWith('2')) ?? '200';
    const { description, content } = responses[status] ?? {};
    if (!content && status !== '204' && status !== '205') {
      const stated = { ...(references && { references }), description: description || undefined };
      responses[status] = {
        ...responses[status],
        ...api.response(type, { ...options, ...stated }),
      };
    }
  }
  responses.default ??= api.problem();
}

/** A view that depends on the request is not known here, so the fields that every view has are shown. */
function viewOf({ view }: Use): Pick<EncodeOptions, 'view'> {
  return { view: typeof view === 'function' ? undefined : view };
}
