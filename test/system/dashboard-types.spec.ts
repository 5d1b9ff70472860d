import openapiTS, { astToString } from 'openapi-typescript';
import { format, resolveConfig } from 'prettier';
import { expect, it } from 'vitest';
import { packagePath } from '@libs/cellfree';
import { Cluster } from '../support/cluster.js';

const FILE = packagePath('apps', 'dashboard', 'src', 'replies.generated.ts');
const HEADER = `// Generated from the server's OpenAPI document. Do not edit. To write it again, run
// npm test -- test/system/dashboard-types.spec.ts --update

`;

/** The replies that the dashboard reads. The map's is the same as the plot's. */
const REPLIES = {
  Status: 'get /v1/sweeps/{id}',
  StatusPage: 'get /v1/sweeps',
  Table: 'get /v1/sweeps/{id}/table',
  Picture: 'get /v1/sweeps/{id}/plot',
  Sheet: 'get /v1/sweeps/{id}/parameters',
  InfeasibleDrop: 'get /v1/sweeps/{id}/infeasible',
  Size: 'post /v1/plans',
  Workers: 'get /v1/workers',
  Catalogue: 'get /v1/catalogue',
};

/** Descriptions would double the file, and make it stale with each new wording. */
const withoutDescriptions = (key, value) =>
  key === 'description' && typeof value === 'string' ? undefined : value;

it("the dashboard's types are those of the server's OpenAPI document", async () => {
  const { api } = await (await Cluster.start()).server();
  const document = await api.text('/docs-json');
  const { openapi, info, paths, components } = JSON.parse(document, withoutDescriptions);
  const schemaOf = (route) => {
    const [method, path] = route.split(' ');
    return paths[path][method].responses[200].content['application/json'].schema;
  };
  const schemas = Object.fromEntries(
    Object.entries(REPLIES).map(([name, route]) => [name, schemaOf(route)]),
  );
  expect(schemaOf('get /v1/sweeps/{id}/map')).toEqual(schemas.Picture);
  const page = schemas.StatusPage.properties.items;
  expect(page.items).toEqual(schemas.Status);
  page.items = { $ref: '#/components/schemas/Status' };
  schemas.Problem = components.responses.Problem.content['application/problem+json'].schema;

  const types = await openapiTS(
    { openapi, info, components: { schemas } },
    { rootTypes: true, rootTypesNoSchemaPrefix: true },
  );
  const style = { ...(await resolveConfig(FILE)), filepath: FILE };
  await expect(await format(HEADER + astToString(types), style)).toMatchFileSnapshot(FILE);
});
