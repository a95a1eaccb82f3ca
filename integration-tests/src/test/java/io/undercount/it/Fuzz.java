package io.undercount.it;

import static java.util.Objects.requireNonNull;

import io.undercount.analysis.Analysis;
import io.undercount.avro.DailyReport;
import io.undercount.connectors.Document;
import io.undercount.connectors.ReadOptions;
import io.undercount.connectors.Reading;
import io.undercount.connectors.ReportReader;
import io.undercount.connectors.ReportSink;
import io.undercount.connectors.UnreadableInputException;
import io.undercount.schemas.BadReportException;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Feed;
import io.undercount.schemas.Report;
import io.undercount.schemas.ReportRules;
import io.undercount.schemas.Topic;
import io.undercount.schemas.serde.AvroBinary;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.io.DatumReader;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.SerializationException;

/** Jazzer's targets. Whatever the bytes, the only exception is the one that names what is wrong with them. */
public final class Fuzz {
    private static final Instant NOW = Instant.parse("2026-01-01T00:00:00Z");

    private Fuzz() {}

    /** The first byte picks the feed. */
    public static final class Readers {
        public static void fuzzerTestOneInput(byte[] input) {
            if (input.length == 0) {
                return;
            }
            Document document = Document.of("f", Arrays.copyOfRange(input, 1, input.length));
            try (Reading reading = ReportReader.read(document, Feed.values()[input[0] & 3], ReadOptions.NONE, NOW)) {
                reading.replay(NOW, ReportSink.of(Analysis::file, row -> {}));
            } catch (UnreadableInputException refused) {
                requireNonNull(refused.getMessage());
            }
        }
    }

    /** The bytes after the wire format's header, under each input's schema. */
    public static final class Serde {
        private static final Map<Topic<?>, DatumReader<? extends SpecificRecord>> READERS = Catalogue.INPUTS.stream()
                .collect(Collectors.toMap(topic -> topic, topic -> AvroBinary.reader(topic.schema(), topic.type())));

        public static void fuzzerTestOneInput(byte[] input) {
            READERS.forEach((topic, reader) -> {
                try {
                    SpecificRecord report = AvroBinary.decode(reader, input, 0);
                    ReportRules.check(report, NOW);
                    Analysis.file(new Report(topic, report));
                } catch (SerializationException | BadReportException refused) {
                    requireNonNull(refused.getMessage());
                }
            });
        }
    }

    /** Writes a small sound file of each form into a folder, for the fuzzer to start from. */
    public static void main(String[] args) throws IOException {
        List<String> texts = List.of(
                "0region;date;new_cases;days\nSão;14/03/2021;1.234,0;1\nB;3 Jan 21 10:00 PM;(7);2\n",
                "0[{\"region\":\"A\",\"date\":44269,\"new_cases\":1.5e1,\"x\":{\"y\":[1]}}]",
                "0Province/State,Country/Region,1/22/20,1/23/20\n,A,1,2\n",
                "1id,date,province,city,county\n1,2020-01-20,P,A,E\n",
                "2region,week,measure,total,reported_at\nA,2020-W03,cases,5,2020-05-28T14:00:00+01:00\n",
                "2SG_UF_NOT;DT_SIN_PRI;DT_DIGITA;FEBRE;TOSSE;DISPNEIA;HOSPITAL;EVOLUCAO\nSP;01/03/2020;22/03/2020;1;1;1;1;2\n",
                "2Year,Week,From,To,Land,Sex,Age,n cases,days\n2020,53,27/12/2020,02/01/2021,A,m,0-4,1,4\n2021,0,27/12/2020,02/01/2021,A,f,5+,2,3\n2021,1,03/01/2021,09/01/2021,A,f,5+,2,7\n",
                "2state,week,indicator,value\nA,2024-W05,SARI cases,30\nA,2024-W05,RSV detections,4\n",
                "2Week,,2020-W01,2020-W02\n,Persons,,\n,0-64,1,1\n,Regions,,\nX,N,1,2\n",
                "0date,Total,Ab,Cd\n2023-12-31T23:00:00Z,3,1,2\n2024-01-01T23:00:00Z,4,2,2\n",
                "2{\"headers\":[\"pe\",\"ou\",\"value\"],\"rows\":[[\"2021WedW1\",\"A\",1]],\"metaData\":{\"dimensions\":{\"pe\":[\"2021W2\"]},\"pager\":{\"page\":1}}}",
                "0{\"result\":{\"fields\":[{\"id\":1}],\"records\":[{\"region\":\"A\",\"date\":20210305,\"cases\":1}],\"total\":1}}",
                "3date,origin,destination,index\n2020-01-01,A,B,2.495\n");
        for (int i = 0; i < texts.size(); i++) {
            Files.writeString(Path.of(args[0], "text-" + i), texts.get(i));
        }
        try (OutputStream file = Files.newOutputStream(Path.of(args[0], "avro"));
                DataFileWriter<DailyReport> out = new DataFileWriter<>(new SpecificDatumWriter<>(DailyReport.class))) {
            file.write('0');
            out.create(DailyReport.getClassSchema(), file).append(Catalogue.CASES.blank());
        }
        try (OutputStream file = Files.newOutputStream(Path.of(args[0], "xlsx"))) {
            file.write('0');
            try (org.dhatim.fastexcel.Workbook book = new org.dhatim.fastexcel.Workbook(file, "seed", "1.0")) {
                book.newWorksheet("a").value(0, 0, "region");
            }
        }
    }
}
