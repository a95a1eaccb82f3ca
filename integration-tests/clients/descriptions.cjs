// Validates the OpenAPI and AsyncAPI files, and prints their paths and topics.
const {readFileSync} = require('fs');
const SwaggerParser = require('@apidevtools/swagger-parser');
const {Parser} = require('@asyncapi/parser');
const {AvroSchemaParser} = require('@asyncapi/avro-schema-parser');

async function main([openApi, asyncApi]) {
  console.log(Object.keys((await SwaggerParser.validate(openApi)).paths).join('\n'));
  const {document, diagnostics} = await new Parser({schemaParsers: [AvroSchemaParser()]}).parse(readFileSync(asyncApi, 'utf8'));
  if (!document) throw new Error(JSON.stringify(diagnostics, null, 1));
  console.log(document.channels().all().map(channel => channel.address()).join('\n'));
}

main(process.argv.slice(2));
