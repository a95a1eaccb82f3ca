openapi: 3.0.3
info:
  title: Undercount
  version: "1"
  description: >-
    How far an epidemic's official counts fall short. A service with no credentials configured asks for none.
    Otherwise a route needs the role read, unless it says something else. The embedded registry, at /registry, follows
    Confluent's REST API.
security:
  - bearer: []
  - key: []
  - cookie: []

# What undercounts has beside those.
x-periods:
  - {name: by, in: query, description: "The length of a period. Without it, months, or with a date, one period.", schema: {type: string, enum: [month, quarter, year, season]}}
  - {name: since, in: query, description: The first day., schema: {type: string, format: date}}
  - {name: until, in: query, description: The last day., schema: {type: string, format: date}}

# The operation of each kind of result, which also gets a filter for each field.
x-kind:
  operationId: listRECORD
  tags: [results]
  parameters:
    - {name: format, in: query, schema: {type: string, enum: [json, csv, xlsx], default: json}}
    - {name: fields, in: query, description: "The fields to give, with commas between them.", schema: {type: string}}
    - {name: language, in: query, description: Of reasons and summaries., schema: {type: string, enum: [en, pt, es], default: en}}
    - {$ref: "#/components/parameters/AsOf"}
    - {name: limit, in: query, description: "Without it, CSV and xlsx have all rows.", schema: {type: integer, minimum: 1, maximum: 50000, default: 5000}}
    - {name: after, in: query, description: Taken from the Link header., schema: {type: string}}
  responses:
    "200":
      description: Rows in the order of their keys. In CSV, a text that could be a formula starts with an apostrophe.
      headers:
        Link: {description: The next page if there is one., schema: {type: string}}
      content:
        application/json: {schema: {type: array, items: {$ref: "#/components/schemas/RECORD"}}}
        text/csv: {schema: {type: string}}
        application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {schema: {type: string, format: binary}}
    default: {$ref: "#/components/responses/Problem"}

paths:
  /api/v1/feeds/{feed}:
    post:
      operationId: upload
      tags: [feeds]
      summary: Takes a file as one load, and answers once Kafka has all of it. Needs the role feed.
      parameters:
        - {name: feed, in: path, required: true, schema: {type: string, enum: [cases, hcw, sari, signals, travel]}}
        - {name: name, in: query, description: What rejects call the file., schema: {type: string}}
        - {name: dry-run, in: query, description: Only say what was recognised., schema: {type: boolean}}
        - {name: preview, in: query, description: Give the receipt and change nothing., schema: {type: boolean}}
        - {name: keep-plan, in: query, description: Read later files with this header in the same way., schema: {type: boolean}}
        - {name: kept-plan, in: query, description: Whether to read by a kept plan., schema: {type: boolean, default: true}}
        - {name: Idempotency-Key, in: header, description: A request that repeats it gets the first receipt., schema: {type: string}}
        - name: options
          in: query
          description: The options of reading, such as calendar=iso or column.region=NAME.
          schema: {type: object, additionalProperties: {type: string}}
      requestBody:
        required: true
        description: CSV, TSV, xlsx, JSON, JSON Lines or an Avro container, plain or gzipped.
        content:
          application/octet-stream: {schema: {type: string, format: binary}}
      responses:
        "200":
          description: What was recognised, and the first 100 rejects. Unless it is a dry run, it also has the fields of a Load.
          content:
            application/json: {schema: {$ref: "#/components/schemas/Receipt"}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/feeds/{feed}/plan:
    post:
      operationId: plan
      tags: [feeds]
      summary: Shows how a file would be read, with its questions and choices. It takes what the upload takes, and changes nothing. Needs the role feed.
      parameters:
        - {name: feed, in: path, required: true, schema: {type: string, enum: [any, cases, hcw, sari, signals, travel]}}
      requestBody:
        required: true
        content:
          application/octet-stream: {schema: {type: string, format: binary}}
      responses:
        "200": {description: "The sheets, columns, rows, options, questions and notes. If there is no question, also a summary, the first reports and a curve."}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/feeds/plans:
    get:
      operationId: keptPlans
      tags: [feeds]
      summary: The kept plans that the caller's files would be read by. Needs the role feed.
      responses:
        "200": {description: The caller's own come first.}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/feeds/loads:
    get:
      operationId: searchLoads
      tags: [loads]
      summary: Loads, newest first. Needs any role; a key that may only feed sees its own.
      parameters:
        - {name: search, in: query, description: "Part of a file's name, a sender, a feed, a state, an id or a new region.", schema: {type: string}}
        - {name: before, in: query, description: The last load_id of the page before., schema: {type: string}}
        - {name: limit, in: query, schema: {type: integer, default: 20, maximum: 1000}}
        - {name: idempotency_key, in: query, description: The caller's load with this key., schema: {type: string}}
      responses:
        "200": {description: "A page, as loads and more."}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/loads/{id}/changes:
    get:
      operationId: changesOfLoad
      tags: [loads]
      summary: Each value that a load changed, in order. Needs the role read, or to be its sender.
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}}
        - {name: offset, in: query, schema: {type: integer, default: 0}}
        - {name: limit, in: query, schema: {type: integer, default: 20, maximum: 1000}}
        - {name: format, in: query, description: CSV has all rows., schema: {type: string, enum: [json, csv]}}
      responses:
        "200": {description: "A page, as rows and more."}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/loads/{id}/rejected:
    get:
      operationId: rejectedOfLoad
      tags: [loads]
      summary: Each row of a load that was rejected, in order. Needs the role read, or to be its sender.
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}}
        - {name: offset, in: query, schema: {type: integer, default: 0}}
        - {name: limit, in: query, schema: {type: integer, default: 20, maximum: 1000}}
        - {name: format, in: query, description: CSV has all rows., schema: {type: string, enum: [json, csv]}}
      responses:
        "200": {description: "A page, as rows and more."}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/loads:
    post:
      operationId: load
      tags: [loads]
      summary: Takes a file that the command line has read. Other senders use the upload. Needs the role feed.
      parameters:
        - {name: preview, in: query, description: Give the receipt and change nothing., schema: {type: boolean}}
      requestBody:
        required: true
        content:
          application/octet-stream: {schema: {type: string, format: binary}}
      responses:
        "200": {$ref: "#/components/responses/Load"}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/loads/{id}/undo:
    post:
      operationId: undo
      tags: [loads]
      summary: Takes a load back. Needs the role manage, or feed for the caller's own loads.
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}}
      responses:
        "200": {$ref: "#/components/responses/Load"}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/erase:
    post:
      operationId: erase
      tags: [loads]
      summary: Erases one region or one worker's case, for good. Needs the role manage.
      parameters:
        - {name: region, in: query, schema: {type: string}}
        - {name: case_id, in: query, schema: {type: string}}
        - {name: truncate_inputs, in: query, description: Also empty the input topics of all regions., schema: {type: boolean}}
      responses:
        "200":
          description: The names that had reports, the number of cases, and of origins with travel to the region.
          content:
            application/json:
              example: {regions: [Nort], cases: 0, origins: 0}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/erasures:
    get:
      operationId: erasures
      tags: [loads]
      summary: The regions and cases that have been erased, oldest first. Needs the role manage.
      responses:
        "200":
          description: Each has a region or a case_id, when it was last erased, and by whom.
          content:
            application/json:
              example: [{region: Nort, at: "2025-06-16T08:00:00Z", by: duty}]
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/reports:
    get:
      operationId: valueHistory
      tags: [loads]
      summary: Each value that was reported for one region or one worker's case, when, and by which load.
      parameters:
        - {name: region, in: query, schema: {type: string}}
        - {name: case_id, in: query, schema: {type: string}}
        - {name: period, in: query, description: A week or a day., schema: {type: string}, example: 2020-W05}
      responses:
        "200":
          description: A value's state is STANDS, OUTRANKED or UNDONE. One that came straight from Kafka has no load. A sender's loads that repeat a value share a row.
          content:
            application/json:
              example:
                - {region: North, feed: sari, measure: cases, period: 2020-W05, total: 80, state: STANDS,
                   reported_at: "2020-02-10T09:00:00Z", last_reported_at: "2020-02-10T09:00:00Z",
                   load_id: 20200210-090000412-4f9a, loaded_at: "2020-02-10T09:00:00.412Z", by: north, source: sari.csv,
                   loads: 1, last_load_id: 20200210-090000412-4f9a, by_name: null}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/export/reports:
    get:
      operationId: exportReports
      tags: [results]
      summary: Every value that has been reported and not undone, as an export holds them. Needs the role manage.
      parameters:
        - {$ref: "#/components/parameters/AsOf"}
      responses:
        "200":
          description: A row for each value.
          content:
            text/csv: {schema: {type: string}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/export/provenance:
    get:
      operationId: exportProvenance
      tags: [results]
      summary: The version, the settings that results depend on, and the digest of those and the reports. Needs the role manage.
      parameters:
        - {$ref: "#/components/parameters/AsOf"}
      responses:
        "200":
          description: The digest is the one that bulletins and exports carry.
          content:
            application/json:
              example: {version: 0.1.0, settings: {sari.pathogen: covid19}, digest: 9f86d081884c7d65}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/feeds:
    get:
      operationId: feedStatus
      tags: [feeds]
      summary: When each feed last had a record, and the latest rejects and loads.
      responses:
        "200":
          description: A feed that has never had one has null.
          content:
            application/json:
              example:
                feeds: [{feed: sari, last_received: "2020-05-28T09:00:00Z"}]
                latest_rejects: [{at: "2020-05-28T09:00:00Z", place: "sari.csv:7", reason: total is negative}]
                latest_loads: []
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/sync:
    post:
      operationId: sync
      tags: [feeds]
      summary: Waits until the results reflect every report that Kafka has now. Needs any role.
      parameters:
        - {name: fits, in: query, description: Wait for model fits too., schema: {type: boolean, default: true}}
      responses:
        "204": {description: They do. After two minutes the answer is 503; ask again.}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/overview:
    get:
      operationId: overview
      tags: [results]
      summary: A row for each region, with the chief fields of its latest episodes and of its lag.
      responses:
        "200":
          description: A part that a region lacks is left out.
          content:
            application/json:
              example:
                - region: A
                  weekly: [cases]
                  daily: true
                  cases: {start_week: 2020-W11, end_week: 2020-W16, status: UNDER_REPORTED, cum_confirmed: 300,
                          missing: 900, live_rate: 3, rate_low: 2.7, rate_high: 3.3}
                  lag: {lag_days: 9, lag_low: 8, lag_high: 10, allowance_days: 0}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/situation:
    get:
      operationId: situation
      tags: [results]
      summary: The overview as figures, which are each region's latest weeks, their total, and the active alerts.
      parameters:
        - {name: measure, in: query, schema: {type: string, enum: [cases, deaths]}}
        - {name: age_group, in: query, schema: {type: string}}
        - {name: pathogen, in: query, schema: {type: string}}
        - {name: region, in: query, schema: {type: array, items: {type: string}}}
        - {$ref: "#/components/parameters/AsOf"}
      responses:
        "200":
          description: What is not known is left out. An alert also has its news, acknowledgement and mute.
          content:
            application/json:
              example:
                week: 2020-W16
                measure: cases
                regions: [{region: A, week: 2020-W16, count: 300, expected: 100, level: VERY_HIGH, trend: STEADY}]
                alerts: []
                mutes: []
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/briefing:
    get:
      operationId: briefing
      tags: [results]
      summary: "The overview, in the words of the bulletin."
      parameters:
        - {name: measure, in: query, description: "cases or deaths.", schema: {type: string}}
        - {name: age_group, in: query, description: "All ages by default.", schema: {type: string}}
        - {name: pathogen, in: query, description: "All causes by default.", schema: {type: string}}
        - {name: q, in: query, description: "A text to search for.", schema: {type: string}}
        - {name: rule, in: query, description: "Only with an alert of this rule.", schema: {type: string}}
        - {name: severity, in: query, description: "Only with an alert this severe, or worse.", schema: {type: string}}
        - {name: limit, in: query, description: "50 by default.", schema: {type: string}}
        - {name: sort, in: query, description: "A column of the table, with a minus to reverse it.", schema: {type: string}}
        - {$ref: "#/components/parameters/AsOf"}
      responses:
        "200": {description: "It is worded for the dashboard, and its layout may change."}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/story:
    get:
      operationId: story
      tags: [results]
      summary: "One region over a period."
      parameters:
        - {name: region, in: query, required: true, description: "Its name or code.", schema: {type: string}}
        - {name: measure, in: query, description: "cases or deaths.", schema: {type: string}}
        - {name: age_group, in: query, description: "All ages by default.", schema: {type: string}}
        - {name: pathogen, in: query, description: "All causes by default.", schema: {type: string}}
        - {name: since, in: query, description: "The first day.", schema: {type: string}}
        - {name: until, in: query, description: "The last day.", schema: {type: string}}
        - {$ref: "#/components/parameters/AsOf"}
      responses:
        "200": {description: "It is worded for the dashboard, and its layout may change."}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/alerts/board:
    get:
      operationId: alertBoard
      tags: [alerts]
      summary: "Alerts with their notes and mutes, the current ones first."
      parameters:
        - {name: measure, in: query, description: "cases or deaths.", schema: {type: string}}
        - {name: age_group, in: query, description: "All ages by default.", schema: {type: string}}
        - {name: pathogen, in: query, description: "All causes by default.", schema: {type: string}}
        - {name: q, in: query, description: "A text to search for.", schema: {type: string}}
        - {name: rule, in: query, description: "Only with an alert of this rule.", schema: {type: string}}
        - {name: severity, in: query, description: "Only with an alert this severe, or worse.", schema: {type: string}}
        - {name: limit, in: query, description: "50 by default.", schema: {type: string}}
        - {name: show, in: query, description: "active, open, ended or all.", schema: {type: string}}
        - {$ref: "#/components/parameters/AsOf"}
      responses:
        "200": {description: "It is worded for the dashboard, and its layout may change."}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/alerts/explanation:
    get:
      operationId: explanation
      tags: [alerts]
      summary: "Why an alert was raised, as undercount explain gives it, and its history."
      parameters:
        - {name: alert_id, in: query, required: true, description: "The alert.", schema: {type: string}}
        - {$ref: "#/components/parameters/AsOf"}
      responses:
        "200": {description: "The alert, with explanation, figures, weeks and history."}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/map:
    get:
      operationId: map
      tags: [results]
      summary: The regions' outlines, as SVG paths.
      responses:
        "200":
          description: There are no shapes unless two regions have outlines.
          content:
            application/json:
              example: {width: 1000, height: 800, shapes: [{region: A, path: M0 0l9 0 0 9z, x: 6, y: 3}]}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/bulletin:
    get:
      operationId: bulletin
      tags: [results]
      summary: A week's bulletin.
      parameters:
        - {name: week, in: query, description: The latest by default., schema: {type: string}, example: 2020-W16}
        - {name: language, in: query, schema: {type: string, enum: [en, pt, es]}}
        - {name: measure, in: query, schema: {type: string, enum: [cases, deaths]}}
        - {name: age_group, in: query, schema: {type: string}}
        - {name: pathogen, in: query, schema: {type: string}}
        - {name: hide_below, in: query, description: It can only raise the service's own threshold., schema: {type: integer}}
        - {$ref: "#/components/parameters/AsOf"}
      responses:
        "200":
          description: One HTML file that needs nothing else.
          content:
            text/html: {schema: {type: string}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/alerts/acknowledge:
    post:
      operationId: acknowledge
      tags: [alerts]
      summary: Acknowledges an alert, until it becomes more severe. A long note can be the body, as text/plain. Needs the role manage.
      parameters:
        - {name: severity, in: query, description: "The one that was seen. If the alert is now worse or has ended, the answer is 409.", schema: {type: string}}
        - {name: alert_id, in: query, required: true, schema: {type: string}}
        - {name: note, in: query, schema: {type: string, maxLength: 1000}}
      responses:
        "200":
          description: The acknowledgement.
          content:
            application/json: {schema: {$ref: "#/components/schemas/Acknowledgement"}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/alerts/mute:
    post:
      operationId: mute
      tags: [alerts]
      summary: Keeps a region's alerts from webhooks, unless they become more severe. Needs the role manage.
      parameters:
        - {name: region, in: query, required: true, schema: {type: string}}
        - {name: rule, in: query, description: All rules by default., schema: {type: string}}
        - {name: until, in: query, required: true, description: The last day in UTC., schema: {type: string, format: date}}
        - {name: note, in: query, schema: {type: string, maxLength: 1000}}
      responses:
        "200":
          description: The mute.
          content:
            application/json: {schema: {$ref: "#/components/schemas/Mute"}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/alerts/unmute:
    post:
      operationId: unmute
      tags: [alerts]
      summary: Lifts a mute, or all of a region's if no rule is given. Needs the role manage.
      parameters:
        - {name: region, in: query, required: true, schema: {type: string}}
        - {name: rule, in: query, schema: {type: string}}
      responses:
        "200":
          description: The mutes that were lifted.
          content:
            application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Mute"}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/alerts/stream:
    get:
      operationId: followAlerts
      tags: [alerts]
      summary: Alerts as server-sent events. It takes the filters of /api/v1/alerts.
      parameters:
        - {name: Last-Event-ID, in: header, description: Resume after this event., schema: {type: string}}
        - name: after
          in: query
          description: The same, or start for every message there has been. With neither, the stream starts now.
          schema: {type: string}
      responses:
        "200":
          description: An event named alert holds an Alert as JSON. One named position only gives an id.
          content:
            text/event-stream: {schema: {type: string}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/alerts/history:
    get:
      operationId: alertHistory
      tags: [alerts]
      summary: Every message of one region's alerts.
      parameters:
        - {name: region, in: query, required: true, schema: {type: string}}
      responses:
        "200":
          description: Each alert's messages, in order.
          content:
            application/json:
              schema:
                type: array
                items:
                  allOf:
                    - {$ref: "#/components/schemas/Alert"}
                    - {type: object, properties: {sent_at: {type: string, format: date-time}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/v1/session:
    get:
      operationId: whoAmI
      tags: [access]
      summary: Who the credentials belong to. Needs no role.
      responses:
        "200": {$ref: "#/components/responses/Caller"}
        default: {$ref: "#/components/responses/Problem"}
    post:
      operationId: logIn
      tags: [access]
      summary: Puts the credentials in a cookie. Needs no role.
      responses:
        "200": {$ref: "#/components/responses/Caller"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: logOut
      tags: [access]
      summary: Clears the cookie.
      security: []
      responses:
        "204": {description: Done.}
  /prometheus:
    get:
      operationId: metrics
      tags: [operations]
      summary: Metrics in Prometheus's text format.
      responses:
        "200": {description: This instance's metrics.}
        default: {$ref: "#/components/responses/Problem"}
  /health:
    get:
      operationId: health
      tags: [operations]
      summary: Liveness and readiness together.
      security: []
      responses: {"200": {description: Up.}, "503": {description: Down.}}
  /health/liveness:
    get:
      operationId: liveness
      tags: [operations]
      summary: Down once Kafka Streams has failed for good.
      security: []
      responses: {"200": {description: Up.}, "503": {description: Down.}}
  /health/readiness:
    get:
      operationId: readiness
      tags: [operations]
      summary: Down while stores or results are restored, Kafka or the registry does not answer, the results trail, or analysis has stalled.
      security: []
      responses: {"200": {description: Up.}, "503": {description: Down.}}

components:
  parameters:
    AsOf: {name: as_of, in: query, description: What was known by the end of this day in UTC., schema: {type: string, format: date}}
  securitySchemes:
    bearer: {type: http, scheme: bearer, description: An API key or a JWT.}
    key: {type: apiKey, in: header, name: X-API-Key}
    cookie: {type: apiKey, in: cookie, name: undercount}
  responses:
    Problem:
      description: An RFC 9457 problem. After a 503 or a 429, try again.
      content:
        application/problem+json:
          schema:
            type: object
            properties: {type: {type: string}, title: {type: string}, status: {type: integer}, detail: {type: string}}
    Load:
      description: The load as it now stands.
      content:
        application/json: {schema: {$ref: "#/components/schemas/Load"}}
    Caller:
      description: The caller. Its regions are null if it is held to none.
      content:
        application/json:
          schema:
            type: object
            properties:
              name: {type: string}
              roles: {type: array, items: {type: string, enum: [read, feed, manage]}}
              regions: {type: array, nullable: true, items: {type: string}}
              parents: {type: array, nullable: true, items: {type: string}}
              open: {type: boolean, description: True if the service asks for no credentials.}
  schemas:
    Receipt:
      type: object
      properties:
        file: {type: string}
        layout: {type: string}
        form: {type: string}
        columns: {type: string}
        regions: {type: integer}
        from: {type: string, nullable: true}
        to: {type: string, nullable: true}
        accepted: {type: integer}
        skipped: {type: integer}
        rejected: {type: integer}
        notes: {type: string}
        rejects:
          type: array
          items: {type: object, properties: {place: {type: string}, reason: {type: string}}}
