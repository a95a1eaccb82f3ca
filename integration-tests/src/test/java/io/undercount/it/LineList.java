package io.undercount.it;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Made-up patients in SIVEP-Gripe's layout, with as many columns as the real file. All meet the definition of SARI. */
final class LineList {
    private static final String HEADER =
            "SG_UF_NOT;DT_SIN_PRI;DT_DIGITA;FEBRE;TOSSE;GARGANTA;DISPNEIA;SATURACAO;DESC_RESP;HOSPITAL;EVOLUCAO;PCR_SARS2;CLASSI_FIN;CRITERIO";
    private static final List<String> STATES =
            List.of("AC AL AM AP BA CE DF ES GO MA MG MS MT PA PB PE PI PR RJ RN RO RR RS SC SE SP TO".split(" "));
    private static final DateTimeFormatter DAY = DateTimeFormatter.ofPattern("dd/MM/uuuu");
    private static final int OTHER_COLUMNS = 150;

    private LineList() {}

    /** Returns how many patients it took to fill the bytes. */
    static long write(Path file, long bytes) throws IOException {
        Random random = new Random(1);
        String others = ";\"9\";;\"ABCDE\"".repeat(OTHER_COLUMNS / 3);
        long patients = 0;
        try (Writer out = Files.newBufferedWriter(file)) {
            out.write(HEADER
                    + IntStream.range(0, OTHER_COLUMNS)
                            .mapToObj(i -> ";OTHER_" + i)
                            .collect(Collectors.joining()) + "\n");
            for (long written = 0; written < bytes; patients++) {
                LocalDate onset = LocalDate.of(2020, 1, 1).plusDays(random.nextInt(700));
                String row = STATES.get(random.nextInt(STATES.size())) + ";" + DAY.format(onset) + ";"
                        + DAY.format(onset.plusDays(random.nextInt(90))) + ";1;1;2;1;2;2;1;" + random.nextInt(1, 3)
                        + (random.nextBoolean() ? ";1;5;1" : ";;4;1") + others + "\n";
                out.write(row);
                written += row.length();
            }
        }
        return patients;
    }
}
