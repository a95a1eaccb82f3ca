package io.undercount.topology.internal.store;

import io.undercount.analysis.ledger.Chunk;
import io.undercount.analysis.ledger.Subject;
import io.undercount.analysis.ledger.Unpacker;
import io.undercount.schemas.Keys;
import io.undercount.topology.internal.LargeValues;
import io.undercount.topology.internal.SubjectMessage;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Reads the reports of all partitions, from copies of the changelogs of their stores. */
public record StoredReports(KeyValues reports, KeyValues loads) {
    public static final List<String> STORES = List.of(ReportStore.NAME, LoadStore.NAME);

    /** What one load reported of a chunk. The load is empty for the reports that belong to none. */
    public record Source(String load, boolean inForce, Chunk reports) {}

    public Chunk unpacked(String key) {
        return ReportStore.chunk(reports, key);
    }

    public List<String> chunks(String prefix) {
        return reports.keys(prefix);
    }

    public List<String> regions() {
        return subjects(reports, "", Subject.Kind.REGION + "/").stream()
                .map(Subject::name)
                .toList();
    }

    public List<Subject> subjects() {
        return subjects(reports, "", "");
    }

    public List<Subject> subjectsOf(String load) {
        return subjects(loads, LoadStore.REPORTS + Keys.prefix(load), "");
    }

    /** Visits the keys of the chunks that a load has reported of, in order, until the visitor returns false. */
    public void scanChunksOf(String load, Predicate<String> visitor) {
        String prefix = LoadStore.REPORTS + Keys.prefix(load);
        loads.scan(prefix, "", (key, value) -> LargeValues.isPart(key) || visitor.test(key.substring(prefix.length())));
    }

    private static List<Subject> subjects(KeyValues store, String before, String kind) {
        List<Subject> subjects = new ArrayList<>();
        for (List<String> next = store.keys(before + kind, "", 1); !next.isEmpty(); ) {
            String subject = SubjectMessage.subjectKey(next.get(0).substring(before.length()));
            subjects.add(Subject.of(subject));
            next = store.keys(before + kind, before + subject + Character.toString(Character.MAX_CODE_POINT), 1);
        }
        return subjects;
    }

    /** Visits the keys, with a prefix, of the chunks that have reports or had them before an undo. A key may come twice. */
    public void forEachChunk(String prefix, Consumer<String> visitor) {
        reports.scan(prefix, "", (key, value) -> {
            if (!LargeValues.isPart(key)) {
                visitor.accept(key);
            }
            return true;
        });
        loads.scan(LoadStore.SOURCES + prefix, "", (key, value) -> {
            if (key.charAt(key.length() - 1) == LoadStore.OF) {
                visitor.accept(key.substring(LoadStore.SOURCES.length(), key.length() - 1));
            }
            return true;
        });
    }

    public List<Source> sourcesOf(String chunk) {
        String prefix = LoadStore.SOURCES + chunk + LoadStore.OF;
        List<String> keys = loads.keys(prefix);
        if (keys.isEmpty()) {
            return List.of(new Source("", true, ReportStore.chunk(reports, chunk)));
        }
        return keys.stream()
                .map(key -> key.substring(prefix.length()))
                .map(load -> load.isEmpty()
                        ? new Source(load, true, ReportStore.chunk(loads, prefix))
                        : new Source(
                                load,
                                isInForce(prefix + load),
                                ReportStore.chunk(loads, LoadStore.reportsKey(load, chunk))))
                .toList();
    }

    private boolean isInForce(String key) {
        byte[] mark = loads.get(key);
        return mark != null && Unpacker.versioned(mark).flag();
    }
}
