package io.undercount.topology.internal.store;

import io.undercount.analysis.ledger.Chunk;
import io.undercount.analysis.ledger.Subject;
import io.undercount.avro.Load;
import io.undercount.avro.LoadState;
import io.undercount.topology.internal.LargeValues;
import io.undercount.topology.internal.SubjectMessage;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;

/** Reads the reports of all partitions, from copies of the changelogs of their stores. */
public record StoredReports(KeyValues reports, KeyValues loads) {
    public static final List<String> STORES = List.of(ReportStore.NAME, LoadStore.NAME);

    public Chunk unpacked(String key) {
        return ReportStore.chunk(reports, key);
    }

    /** A chunk of a region, under all its names. */
    public Chunk unpacked(List<String> names, String chunk) {
        Chunk all = new Chunk();
        names.forEach(name -> all.addAll(unpacked(Subject.region(name).key() + chunk)));
        return all;
    }

    public List<String> chunks(String prefix) {
        return reports.keys(prefix);
    }

    public List<String> regions() {
        return subjects(reports, Subject.Kind.REGION + "/").stream()
                .map(Subject::name)
                .toList();
    }

    public List<Subject> subjects() {
        return subjects(reports, "");
    }

    static List<Subject> subjects(KeyValues store, String kind) {
        List<Subject> subjects = new ArrayList<>();
        for (List<String> next = store.keys(kind, "", 1); !next.isEmpty(); ) {
            String subject = SubjectMessage.subjectKey(next.get(0));
            subjects.add(Subject.of(subject));
            next = store.keys(kind, subject + Character.toString(Character.MAX_CODE_POINT), 1);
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

    /** The reports of a chunk that belong to no load. */
    public Chunk direct(String chunk) {
        String key = LoadStore.sourceKey(chunk, "");
        return loads.record(key) == null ? ReportStore.chunk(reports, chunk) : ReportStore.chunk(loads, key);
    }

    /** What these loads reported. A load that is left out counts with what it sent, and repeats nothing. */
    public LoadChains chains(Collection<Load> all) {
        return new LoadChains(
                loads,
                all.stream()
                        .filter(load -> load.getState() == LoadState.LOADED || load.getState() == LoadState.UNDONE)
                        .map(LoadChains.Link::of)
                        .toList());
    }
}
