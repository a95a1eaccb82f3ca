asyncapi: 3.0.0
info:
  title: Undercount's topics
  version: "1"
  description: >-
    Keys are plain strings, and those of reports are ignored. A value is a zero byte, a four-byte schema id and Avro
    binary; its subject in the registry is the topic's name with -value after it. Read results with
    isolation.level=read_committed.
defaultContentType: application/octet-stream
