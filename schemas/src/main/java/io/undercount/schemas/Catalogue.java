package io.undercount.schemas;

import static java.util.Objects.requireNonNull;

import io.undercount.avro.Acknowledgement;
import io.undercount.avro.Alert;
import io.undercount.avro.Ascertainment;
import io.undercount.avro.CurveFit;
import io.undercount.avro.DailyReport;
import io.undercount.avro.Forecast;
import io.undercount.avro.HcwCase;
import io.undercount.avro.Inventory;
import io.undercount.avro.Lag;
import io.undercount.avro.Load;
import io.undercount.avro.ModelDay;
import io.undercount.avro.ModelEstimate;
import io.undercount.avro.Mute;
import io.undercount.avro.PathogenWeek;
import io.undercount.avro.Rejected;
import io.undercount.avro.SariEstimate;
import io.undercount.avro.SariReport;
import io.undercount.avro.SariWeek;
import io.undercount.avro.Season;
import io.undercount.avro.SignalReport;
import io.undercount.avro.SpatialCorrelation;
import io.undercount.avro.SpatialLag;
import io.undercount.avro.TravelReport;
import io.undercount.avro.Undercount;
import io.undercount.schemas.Topic.Retention;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;

/** Every public topic, with its types. */
public final class Catalogue {

    public static final Topic<SariReport> SARI = input("sari", SariReport.class);

    public static final Topic<DailyReport> CASES = input("cases", DailyReport.class);
    public static final Topic<DailyReport> HCW = input("hcw", DailyReport.class);
    public static final Topic<HcwCase> HCW_CASES = input("hcw-cases", HcwCase.class);

    public static final Topic<TravelReport> TRAVEL = input("travel", TravelReport.class);
    public static final Topic<SignalReport> SIGNALS = input("signals", SignalReport.class);
    public static final List<Topic<?>> INPUTS = List.of(SARI, CASES, HCW, HCW_CASES, TRAVEL, SIGNALS);

    public static final ResultKind<Undercount> UNDERCOUNTS = table(
            "undercounts",
            Undercount.class,
            row -> Keys.of(row.getRegion(), row.getOutcome(), row.getPathogen(), row.getAgeGroup(), row.getPeriod()));

    public static final ResultKind<SariWeek> SARI_WEEKS =
            table("sari-weeks", SariWeek.class, row -> Keys.of(row.getRegion(), row.getMeasure(), row.getWeek()));

    public static final ResultKind<SariEstimate> SARI_ESTIMATES = table(
            "sari-estimates",
            SariEstimate.class,
            row -> Keys.of(row.getRegion(), row.getMeasure(), row.getStartWeek()));

    public static final ResultKind<SariWeek> SARI_AGE_WEEKS = table(
            "sari-age-weeks",
            SariWeek.class,
            row -> Keys.of(row.getRegion(), row.getMeasure(), row.getAgeGroup(), row.getWeek()));
    public static final ResultKind<SariEstimate> SARI_AGE_ESTIMATES = table(
            "sari-age-estimates",
            SariEstimate.class,
            row -> Keys.of(row.getRegion(), row.getMeasure(), row.getAgeGroup(), row.getStartWeek()));
    public static final ResultKind<PathogenWeek> PATHOGEN_WEEKS = table(
            "pathogen-weeks",
            PathogenWeek.class,
            row -> Keys.of(row.getRegion(), row.getMeasure(), row.getAgeGroup(), row.getPathogen(), row.getWeek()));
    public static final ResultKind<Season> SEASONS = table(
            "seasons",
            Season.class,
            row -> Keys.of(row.getRegion(), row.getMeasure(), row.getAgeGroup(), row.getPathogen(), row.getSeason()));

    /** A series' rows are keyed by their places, from 0 for the horizon -3, so each week's replace the last. */
    public static final ResultKind<Forecast> FORECASTS = table(
            "forecasts",
            Forecast.class,
            row -> Keys.of(
                    row.getRegion(), row.getMeasure(), row.getAgeGroup(), row.getPathogen(), row.getHorizon() + 3));

    public static final ResultKind<Ascertainment> ASCERTAINMENT =
            table("ascertainment", Ascertainment.class, row -> Keys.of(row.getRegion(), row.getDate()));
    public static final ResultKind<Inventory> INVENTORIES =
            table("inventories", Inventory.class, row -> Keys.of(row.getRegion(), row.getFeed(), row.getDate()));

    public static final ResultKind<CurveFit> CURVE_FITS =
            table("curve-fits", CurveFit.class, row -> Keys.of(row.getRegion(), row.getFeed(), row.getDistribution()));

    public static final ResultKind<Lag> LAGS = table("lags", Lag.class, row -> Keys.prefix(row.getRegion()));

    public static final ResultKind<SpatialCorrelation> SPATIAL_CORRELATIONS =
            table("spatial-correlations", SpatialCorrelation.class, row -> Keys.of(row.getParent(), row.getDate()));

    public static final ResultKind<SpatialLag> SPATIAL_LAGS = table(
            "spatial-lags",
            SpatialLag.class,
            row -> Keys.of(row.getParent(), String.format(Locale.ROOT, "%02d", row.getLagDays())));

    public static final ResultKind<ModelEstimate> MODEL_ESTIMATES =
            table("model-estimates", ModelEstimate.class, row -> Keys.of(row.getScenario(), row.getQuantity()));
    public static final ResultKind<ModelDay> MODEL_DAYS =
            table("model-days", ModelDay.class, row -> Keys.of(row.getScenario(), row.getRegion(), row.getDate()));
    public static final ResultKind<Alert> ALERTS = log("alerts", Alert.class, Alert::getAlertId);

    /** Marks an alert's message that a new release or new settings caused, and that is no reason to page anyone. */
    public static final String RESTATED_HEADER = "undercount-restated";

    public static final ResultKind<Rejected> REJECTED = log("rejected", Rejected.class, Rejected::getPlace);

    public static final List<ResultKind<?>> KINDS = List.of(
            UNDERCOUNTS,
            SARI_WEEKS,
            SARI_ESTIMATES,
            SARI_AGE_WEEKS,
            SARI_AGE_ESTIMATES,
            PATHOGEN_WEEKS,
            SEASONS,
            FORECASTS,
            ASCERTAINMENT,
            INVENTORIES,
            CURVE_FITS,
            LAGS,
            SPATIAL_CORRELATIONS,
            SPATIAL_LAGS,
            MODEL_ESTIMATES,
            MODEL_DAYS,
            ALERTS,
            REJECTED);

    /** A message is also the event itself: it is what puts a load in force, or undoes it. */
    public static final ResultKind<Load> LOADS = new ResultKind<>(
            "loads", new Topic<>("undercount.loads", Load.class, Retention.COMPACTED), Load::getLoadId, false);

    public static final ResultKind<Acknowledgement> ACKNOWLEDGEMENTS = new ResultKind<>(
            "acknowledgements",
            new Topic<>("undercount.acknowledgements", Acknowledgement.class, Retention.COMPACTED),
            Acknowledgement::getAlertId,
            false);

    public static final ResultKind<Mute> MUTES =
            table("mutes", Mute.class, row -> Keys.of(row.getRegion(), row.getRule()));

    /** Marks a report with the id of its load. Without it, a report takes effect at once. */
    public static final String LOAD_HEADER = "undercount-load";

    /** Marks the last message of an alert whose region has been erased. */
    public static final String ERASED_HEADER = "undercount-erased";

    /** The {@link #KINDS}, which follow from the reports, and then the service's own records. */
    public static final List<ResultKind<?>> SERVED = Stream.<ResultKind<?>>concat(
                    KINDS.stream(), Stream.of(LOADS, ACKNOWLEDGEMENTS, MUTES))
            .toList();

    public static final List<Topic<?>> TOPICS = Stream.<Topic<?>>concat(
                    INPUTS.stream(), SERVED.stream().map(ResultKind::topic))
            .toList();

    private static final Map<Topic<?>, Feed> FEEDS = Map.of(
            SARI,
            Feed.SARI,
            CASES,
            Feed.CASES,
            HCW,
            Feed.HCW,
            HCW_CASES,
            Feed.HCW,
            TRAVEL,
            Feed.TRAVEL,
            SIGNALS,
            Feed.SIGNALS);
    private static final Map<String, Topic<?>> BY_NAME =
            TOPICS.stream().collect(Collectors.toMap(Topic::name, topic -> topic));

    private Catalogue() {}

    public static Optional<ResultKind<?>> kind(String name) {
        return SERVED.stream().filter(kind -> kind.name().equals(name)).findFirst();
    }

    public static Optional<Topic<?>> topic(String name) {
        return Optional.ofNullable(BY_NAME.get(name));
    }

    /** The feed that an input topic belongs to. */
    public static Feed feedOf(Topic<?> input) {
        return requireNonNull(FEEDS.get(input));
    }

    private static <V extends SpecificRecord> Topic<V> input(String name, Class<V> type) {
        return new Topic<>("undercount.in." + name, type, Retention.FOREVER);
    }

    private static <V extends SpecificRecord> ResultKind<V> table(String name, Class<V> type, Function<V, String> key) {
        return new ResultKind<>(name, new Topic<>("undercount." + name, type, Retention.COMPACTED), key, true);
    }

    private static <V extends SpecificRecord> ResultKind<V> log(String name, Class<V> type, Function<V, String> key) {
        return new ResultKind<>(name, new Topic<>("undercount." + name, type, Retention.FOREVER), key, false);
    }
}
