package io.undercount.api.internal.situation;

import static java.util.Objects.requireNonNullElse;

import io.undercount.analysis.Analysis;
import io.undercount.api.view.ResultView;
import io.undercount.avro.Alert;
import io.undercount.geography.internal.Gazetteer;
import io.undercount.geography.internal.Geography;
import io.undercount.output.internal.Provenance;
import io.undercount.output.internal.SmallCounts;
import io.undercount.schemas.Catalogue;
import io.undercount.settings.Settings;
import io.undercount.situation.internal.AlertChanges;
import io.undercount.situation.internal.AlertOrder;
import io.undercount.situation.internal.Briefing;
import io.undercount.situation.internal.Briefings;
import io.undercount.situation.internal.EarlierReports;
import io.undercount.situation.internal.Frame;
import io.undercount.situation.internal.Request;
import io.undercount.situation.internal.Results;
import io.undercount.situation.internal.Wording;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The service's briefings. Every page and the bulletin start from one of these, so they cannot disagree. */
public final class Overviews {
    private static final int KEPT = 4;

    /** Analysing more regions again would hold up the page. */
    private static final int MAX_ANALYSED_AGAIN = 300;

    final AlertBoard board;
    final ResultView view;
    final Analysis analysis;
    final Settings settings;
    private final PastResults past;
    private final Geography geography;
    private final Memo<Overview> overviews = new Memo<>(KEPT);
    private final Memo<List<Alert>> earlier = new Memo<>(KEPT);
    private final Memo<Provenance> provenance = new Memo<>(1);

    /** The briefing is empty if no region has the counts that were asked for. */
    public record Overview(
            Briefings briefings,
            Briefings.Survey survey,
            Optional<Briefing> briefing,
            List<Alert> active,
            Wording words,
            @Nullable LocalDate asOf) {
        Results results() {
            return briefings.statuses().results();
        }

        Map<String, AlertChanges.Change> news() {
            return briefing.map(Briefing::changes).map(AlertChanges::byId).orElse(Map.of());
        }
    }

    public Overviews(ResultView view, PastResults past, Analysis analysis, Geography geography, Settings settings) {
        this.view = view;
        this.past = past;
        this.analysis = analysis;
        this.geography = geography;
        this.settings = settings;
        board = new AlertBoard(view);
    }

    public Gazetteer gazetteer() {
        return geography.of(view.results().regions());
    }

    public Overview of(Request request, @Nullable LocalDate asOf) {
        Object version = asOf == null
                ? List.of(view.versions().ofAll(), Instant.now().truncatedTo(ChronoUnit.HOURS))
                : view.versions().ofReports();
        return overviews.get(Arrays.asList(request, asOf), version, () -> {
            Briefings briefings = new Briefings(settings, geography, past.statusesOn(asOf));
            return overview(briefings, briefings.survey(request), asOf, alert -> true, frame -> before(frame, asOf));
        });
    }

    /** Of some regions alone, with their own latest week. */
    public Overview of(Request request, @Nullable LocalDate asOf, List<String> regions) {
        Briefings briefings = new Briefings(settings, geography, past.statusesOn(asOf));
        return overview(
                briefings,
                briefings.survey(request, regions),
                asOf,
                alert -> regions.contains(alert.getRegion()),
                frame -> Optional.empty());
    }

    private Overview overview(
            Briefings briefings,
            Briefings.Survey survey,
            @Nullable LocalDate asOf,
            Predicate<Alert> wanted,
            Function<Frame, Optional<List<Alert>>> before) {
        List<Alert> active = (asOf == null
                        ? board.active()
                        : briefings.statuses().results().all(Catalogue.ALERTS, ""))
                .stream().filter(AlertOrder::isActive).filter(wanted).toList();
        return new Overview(
                briefings,
                survey,
                survey.situation().reportedWeek().map(week -> briefings.of(survey, week, active, before)),
                active,
                new Wording(Locale.UK, SmallCounts.SHOWN, survey.situation().gazetteer(), settings),
                asOf);
    }

    /** The journal knows what was active a week ago. For a past date, or data that it did not have then, the reports tell. */
    private Optional<List<Alert>> before(Frame frame, @Nullable LocalDate asOf) {
        Optional<List<Alert>> recorded = asOf == null ? board.activeAWeekAgo() : Optional.empty();
        if (recorded.isPresent() || (asOf == null && view.results().regions().size() > MAX_ANALYSED_AGAIN)) {
            return recorded;
        }
        return Optional.of(earlier.get(
                Arrays.asList(frame.week(), asOf),
                view.versions().ofReports(),
                () -> EarlierReports.alertsBefore(
                        analysis,
                        past.reportsOn(asOf),
                        frame,
                        requireNonNullElse(asOf, LocalDate.now(ZoneOffset.UTC)))));
    }

    public Provenance provenance(@Nullable LocalDate asOf) {
        return provenance.get(
                Collections.singletonList(asOf),
                view.versions().ofReports(),
                () -> Provenance.of(analysis, past.reportsOn(asOf)));
    }
}
