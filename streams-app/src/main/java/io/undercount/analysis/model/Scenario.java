package io.undercount.analysis.model;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.undercount.analysis.ledger.Names;
import io.undercount.epi.model.Calibration;
import io.undercount.epi.model.Network;
import io.undercount.epi.model.Network.Shared;
import io.undercount.epi.model.Parameter;
import io.undercount.settings.BadSettingException;
import io.undercount.settings.Section;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A scenario file, read and checked. docs/models.md describes it. */
public final class Scenario {
    public static final List<String> BUILT_IN = List.of("wuhan-2020", "wuhan-2020-published");
    static final int MOST_DAYS = 1_000;

    /** For each shared parameter: the least and the most that are possible, and the default range. */
    private static final Map<Shared, double[]> SHARED = Map.of(
            Shared.TRAVELLERS_PER_POINT, new double[] {0, 1e9, 1, 1},
            Shared.EXPOSURE_TO_DIAGNOSIS_DAYS, new double[] {0.5, 365, 4, 16},
            Shared.FIXED_DELAY_SHARE, new double[] {0, 0.99, 0, 0.9},
            Shared.DESTINATION_SHARE, new double[] {0, 1, 0, 1},
            Shared.CRITICAL_DAYS, new double[] {0.5, 365, 12, 12},
            Shared.RECOVERY_DAYS, new double[] {0.5, 365, 20, 20},
            Shared.TRANSMISSION_PROBABILITY, new double[] {0, 1, 0.01, 0.01},
            Shared.TREATED_CONTACTS, new double[] {0, 1000, 0, 0});

    final String name;
    final String text;
    final LocalDate start;
    final LocalDate lockdown;
    final @Nullable LocalDate end;
    final int stepsPerDay;
    final Calibration.Plan plan;
    final List<Parameter> parameters = new ArrayList<>();

    /** Without their reports. */
    final List<Network.Region> regions = new ArrayList<>();

    final int origin;
    final int trusted;
    boolean seededAtLockdown;

    /** Throws a {@link BadSettingException} that names {@code file} and the key. */
    public Scenario(String name, String file, String text) {
        this.name = name;
        this.text = text;
        Section root = Section.parse(file, text)
                .allowing(List.of(
                        "start",
                        "lockdown",
                        "end",
                        "origin",
                        "trusted",
                        "regions",
                        "parameters",
                        "runs",
                        "tolerance",
                        "seed",
                        "steps_per_day"));
        start = root.get("start").date();
        lockdown = after(root.get("lockdown"), start);
        end = root.get("end").isGiven() ? after(root.get("end"), lockdown) : null;
        stepsPerDay = (int) number(root.get("steps_per_day"), 1, 256, 4);
        plan = new Calibration.Plan(
                (int) number(root.get("runs"), 1, 10_000_000, 10_000),
                number(root.get("tolerance"), 0.001, 10, 0.1),
                (long) number(root.get("seed"), 0, 1e15, 1));
        addShared(root.get("parameters"));
        String originName = Names.of(root.get("origin").text());
        root.get("regions").items().forEach(region -> addRegion(region, originName));
        origin = indexOf(root.get("origin"));
        trusted = indexOf(root.get("trusted"));
        if (origin == trusted) {
            throw root.get("trusted")
                    .mistake("must be another region than the origin, or nothing would be missed there");
        }
    }

    /** A built-in one by its name, or else a file. */
    public static Scenario load(String name, String source) {
        try (InputStream in = BUILT_IN.contains(source)
                ? requireNonNull(Scenario.class.getResourceAsStream(source + ".yml"))
                : new FileInputStream(source)) {
            return new Scenario(name, source, new String(in.readNBytes(1 << 20), UTF_8));
        } catch (IOException e) {
            throw new BadSettingException(source + " is neither a file that can be read nor a built-in scenario: "
                    + String.join(", ", BUILT_IN));
        }
    }

    public String name() {
        return name;
    }

    public List<String> regionNames() {
        return regions.stream().map(Network.Region::name).toList();
    }

    private LocalDate after(Section date, LocalDate earlier) {
        if (!date.date().isAfter(earlier) || dayOf(date.date()) >= MOST_DAYS) {
            throw date.mistake("must lie after " + earlier + ", and within " + MOST_DAYS + " days of the start");
        }
        return date.date();
    }

    int dayOf(LocalDate date) {
        return (int) ChronoUnit.DAYS.between(start, date);
    }

    private static double number(Section given, double least, double most, double fallback) {
        return given.isGiven() ? given.number(least, most) : fallback;
    }

    private int indexOf(Section region) {
        int index = regionNames().indexOf(Names.of(region.text()));
        if (index < 0) {
            throw region.mistake(
                    "is " + region.text() + ", which is not among the regions: " + String.join(", ", regionNames()));
        }
        return index;
    }

    private void addShared(Section given) {
        Function<Shared, String> key = shared -> shared.name().toLowerCase(Locale.ROOT);
        given.allowing(Stream.of(Shared.values()).map(key).toList());
        Map<Shared, Parameter> shared = new EnumMap<>(Shared.class);
        for (Shared each : Shared.values()) {
            double[] rule = requireNonNull(SHARED.get(each));
            Section value = given.get(key.apply(each));
            shared.put(
                    each,
                    value.isGiven()
                            ? parameter(key.apply(each), value, rule[0], rule[1])
                            : new Parameter(key.apply(each), rule[2], rule[3]));
        }
        parameters.addAll(shared.values());
        if (requireNonNull(shared.get(Shared.RECOVERY_DAYS)).low()
                < requireNonNull(shared.get(Shared.CRITICAL_DAYS)).high()) {
            throw given.get("recovery_days").mistake("must be at least critical_days, which it includes");
        }
    }

    private static Parameter parameter(String name, Section given, double least, double most) {
        List<Section> ends = given.isList() ? given.items() : List.of(given, given);
        if (ends.size() != 2 || ends.get(0).number(least, most) > ends.get(1).number(least, most)) {
            throw given.mistake("must be a number, or a range such as [2, 5] with its lower end first");
        }
        return new Parameter(name, ends.get(0).number(least, most), ends.get(1).number(least, most));
    }

    private int add(Parameter parameter) {
        parameters.add(parameter);
        return parameters.size() - 1;
    }

    private int addOrZero(String name, Section given, double most) {
        return add(given.isGiven() ? parameter(name, given, 0, most) : new Parameter(name, 0, 0));
    }

    private void addRegion(Section given, String originName) {
        given.allowing(List.of("name", "population", "exposed", "exposed_at_lockdown", "contacts", "mortality"));
        String region = Names.of(given.get("name").text());
        if (regionNames().contains(region)) {
            throw given.get("name").mistake("comes twice");
        }
        double population = given.get("population").number(1, 1e11);
        Section atLockdown = given.get("exposed_at_lockdown");
        boolean isOrigin = region.equals(originName);
        if (isOrigin ? atLockdown.isGiven() == given.get("exposed").isGiven() : atLockdown.isGiven()) {
            throw given.mistake(
                    isOrigin
                            ? "needs either exposed or exposed_at_lockdown"
                            : "has exposed_at_lockdown, which only the origin may have");
        }
        seededAtLockdown |= atLockdown.isGiven();
        int exposed =
                addOrZero("exposed in " + region, atLockdown.isGiven() ? atLockdown : given.get("exposed"), population);
        int mortality = addOrZero("mortality in " + region, given.get("mortality"), 1);
        regions.add(new Network.Region(
                region,
                population,
                new double[0],
                exposed,
                mortality,
                contacts(given.get("contacts"), "contacts in " + region)));
    }

    /** One value; or one before the lockdown and one after; or values on some dates. */
    private Network.Contacts contacts(Section given, String title) {
        if (given.keys().isEmpty()) {
            return new Network.Contacts(new double[1], new int[] {add(parameter(title, given, 0, 1000))});
        }
        boolean step = given.keys().contains("before") || given.keys().contains("after");
        if (step) {
            given.allowing(List.of("before", "after"));
        }
        List<String> keys = step
                ? List.of("before", "after")
                : given.keys().stream().sorted().toList();
        return new Network.Contacts(
                keys.stream()
                        .mapToDouble(key -> dayOf(step ? lockdown : given.dateOf(key)))
                        .toArray(),
                keys.stream()
                        .mapToInt(key -> add(parameter(title + (step ? " " : " on ") + key, given.get(key), 0, 1000)))
                        .toArray());
    }
}
