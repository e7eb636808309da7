// Writes the API's types from the service's OpenAPI document. They are not committed.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import openapiTS, { astToString } from 'openapi-typescript';

// The document has "nullable" only for NSwag. OpenAPI 3.1 gives it no meaning, but this generator would allow a null.
const withoutNullable = (key, value) => (key === 'nullable' ? undefined : value);
const document = JSON.parse(readFileSync('../../../docs/openapi.json', 'utf8'), withoutNullable);

// A request may leave out a field that has a default.
const types = await openapiTS(document, { defaultNonNullable: false });
mkdirSync('generated', { recursive: true });
writeFileSync('generated/api.d.ts', astToString(types));
