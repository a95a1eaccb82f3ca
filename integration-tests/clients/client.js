// Sends SARI reports and reads alerts, with kafkajs and Confluent's registry client.
//   node client.js BROKER REGISTRY_URL REGION < reports.json
// Prints the first active under-reporting alert of REGION.
import { readFileSync } from 'node:fs';
import registryClient from '@confluentinc/schemaregistry';
import { Kafka, logLevel, Partitioners } from 'kafkajs';

const { AvroDeserializer, AvroSerializer, SchemaRegistryClient, SerdeType } = registryClient;
const [broker, registryUrl, region] = process.argv.slice(2);
const registry = new SchemaRegistryClient({ baseURLs: [registryUrl] });
const kafka = new Kafka({ brokers: [broker], logLevel: logLevel.NOTHING });

const topic = 'undercount.in.sari';
const serializer = new AvroSerializer(registry, SerdeType.VALUE, { useLatestVersion: true });
const messages = [];
for (const report of JSON.parse(readFileSync(0, 'utf8'))) {
  messages.push({ value: await serializer.serialize(topic, report) });
}
const producer = kafka.producer({ createPartitioner: Partitioners.DefaultPartitioner });
await producer.connect();
await producer.send({ topic, messages });
await producer.disconnect();

// kafkajs reads only committed records by default, which is what alerts need.
const deserializer = new AvroDeserializer(registry, SerdeType.VALUE, {});
const consumer = kafka.consumer({ groupId: `alerts-${process.pid}`, maxWaitTimeInMs: 200 });
await consumer.connect();
await consumer.subscribe({ topic: 'undercount.alerts', fromBeginning: true });
await consumer.run({
  eachMessage: async ({ topic, message }) => {
    const alert = await deserializer.deserialize(topic, message.value);
    if (alert.region === region && alert.rule === 'SARI_UNDER_REPORTING' && alert.state === 'ACTIVE') {
      console.log(JSON.stringify(alert));
      process.exit(0);
    }
  },
});
