package io.undercount.api.view;

import io.undercount.analysis.internal.engine.Reports;
import io.undercount.analysis.ledger.Chunk;
import io.undercount.analysis.ledger.Subject;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Keys;
import io.undercount.schemas.ResultKind;
import io.undercount.situation.internal.Results;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;

/** The view, as overviews and bulletins read it. */
record ViewResults(ResultView view, ViewStore store) implements Results, Reports {
    @Override
    public <V extends SpecificRecord> void scan(ResultKind<V> kind, String prefix, String after, Predicate<V> visitor) {
        view.scan(kind, prefix, after, visitor);
    }

    @Override
    public <V extends SpecificRecord> List<V> last(ResultKind<V> kind, String prefix, int most) {
        return store.last(kind.topic().name(), prefix, most).entrySet().stream()
                .flatMap(row -> view.decode(kind, row.getKey(), row.getValue()).stream())
                .toList();
    }

    @Override
    public <V extends SpecificRecord> List<String> partsAfter(ResultKind<V> kind, String prefix) {
        return store.partsAfter(kind.topic().name(), prefix);
    }

    @Override
    public List<String> regions() {
        return Stream.of(Catalogue.SARI_WEEKS, Catalogue.INVENTORIES)
                .flatMap(kind -> view.firstFields(kind).stream())
                .distinct()
                .sorted(Comparator.comparing(Keys::prefix, Keys.ORDER))
                .toList();
    }

    @Override
    public Reports reports() {
        return this;
    }

    @Override
    public Collection<Subject> subjects() {
        return view.reports().subjects();
    }

    @Override
    public List<String> chunksOf(Subject subject) {
        return view.reports().chunks(subject.key()).stream()
                .map(key -> key.substring(subject.key().length()))
                .toList();
    }

    @Override
    public Chunk chunk(Subject subject, String name) {
        return view.reports().unpacked(subject.key() + name);
    }
}
